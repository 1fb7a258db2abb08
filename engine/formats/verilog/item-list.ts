import { nameAt, packNames, type NameList } from '../../circuit/name-list.js';
import { NameTable } from '../../circuit/name-table.js';
import { PlaceList } from '../../circuit/place-list.js';
import { IntList } from '../../math/int-list.js';
import type { NetTable } from './net-table.js';
import type { Connection, Expression, Instance, Item } from './syntax.js';

/** Stands for a connection's missing name or value. */
const NONE = -1;

const NAMES_PER_BATCH = 1024;

/** The words of a packed instance. Two for each connection follow: the port's name and the value. */
enum Field {
  Type,
  IsPrimitive,
  Connections,
  Count,
}

/**
 * The items of a module, in order. A flat netlist has millions of instances, which as objects would take most of the
 * memory and, through the garbage collector, most of the time. So plain ones are packed, and unpacked when asked for.
 */
export class ItemList {
  /** The number of a packed instance, or the complement of a position in `others`. */
  private readonly entries = new IntList();
  private readonly others: Item[] = [];
  /** The names of the packed instances: full batches, and then the rest. */
  private readonly batches: NameList[] = [];
  private names: string[] = [];
  private readonly places = new PlaceList();
  private readonly starts = new IntList();
  private readonly words = new IntList();
  /** The names of types and ports. */
  private readonly labels = new NameTable();
  /** Connected values that are more than a net's name. */
  private readonly expressions: Expression[] = [];

  constructor(
    private readonly nets: NetTable,
    items: Iterable<Item> = [],
  ) {
    for (const item of items) {
      this.push(item);
    }
  }

  get length(): number {
    return this.entries.length;
  }

  push(item: Item): void {
    this.entries.push(isPlainInstance(item) ? this.pack(item) : ~(this.others.push(item) - 1));
  }

  /** Changing what this returns may have no effect on the list. */
  at(index: number): Item {
    const entry = this.entries.values[index];
    return entry >= 0 ? this.unpack(entry) : this.others[~entry];
  }

  toArray(): Item[] {
    return Array.from({ length: this.length }, (_, index) => this.at(index));
  }

  private pack({ kind, type, name, connections, at }: Instance): number {
    const { words, labels } = this;
    this.starts.push(words.length);
    this.places.push(at);
    words.push(labels.intern(type));
    words.push(kind === 'primitive' ? 1 : 0);
    words.push(connections.length);
    for (const connection of connections) {
      words.push(connection.name === undefined ? NONE : labels.intern(connection.name));
      words.push(this.packValue(connection.value));
    }
    if (this.names.push(name) === NAMES_PER_BATCH) {
      this.batches.push(packNames(this.names));
      this.names = [];
    }
    return this.starts.length - 1;
  }

  private nameOf(instance: number): string {
    const batch = Math.floor(instance / NAMES_PER_BATCH);
    const index = instance % NAMES_PER_BATCH;
    return batch < this.batches.length ? nameAt(this.batches[batch], index) : this.names[index];
  }

  /** A net's index, or below `NONE` a position in `expressions`. */
  private packValue(value: Expression | undefined): number {
    if (!value) {
      return NONE;
    }
    return value.kind === 'name' ? this.nets.indexOf(value.name) : NONE - this.expressions.push(value);
  }

  private unpack(instance: number): Instance {
    const { values } = this.words;
    const { names: labels } = this.labels;
    const start = this.starts.values[instance];
    const connections = new Array<Connection>(values[start + Field.Connections]);
    for (let index = 0, word = start + Field.Count; index < connections.length; index++, word += 2) {
      const name = values[word] === NONE ? undefined : labels[values[word]];
      connections[index] = { name, value: this.unpackValue(values[word + 1]) };
    }
    return {
      kind: values[start + Field.IsPrimitive] ? 'primitive' : 'instance',
      type: labels[values[start + Field.Type]],
      name: this.nameOf(instance),
      range: undefined,
      parameters: [],
      connections,
      at: this.places.at(instance),
      attributes: '',
    };
  }

  private unpackValue(word: number): Expression | undefined {
    if (word > NONE) {
      return { kind: 'name', name: this.nets.nameAt(word), index: word };
    }
    return word === NONE ? undefined : this.expressions[NONE - word - 1];
  }
}

function isPlainInstance(item: Item): item is Instance {
  const isInstance = item.kind === 'instance' || item.kind === 'primitive';
  return isInstance && item.parameters.length === 0 && !item.range && !item.attributes;
}
