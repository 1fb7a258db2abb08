import type { Circuit } from '../../engine/circuit/circuit.js';
import { Driver } from '../../engine/circuit/circuit.js';
import { scanCellsOf } from '../../engine/flow/chains.js';
import type { ItemEntry } from '../../language/vocabulary.js';

/** A circuit's signals by name. */
export class NetlistIndex {
  private readonly nets = new Map<string, number>();
  private readonly outputs: Set<string>;

  private constructor(readonly circuit: Circuit) {
    circuit.outputs.forEach(({ name, net }) => this.nets.set(name, net));
    circuit.names.forEach((name, net) => this.nets.set(name, net));
    this.outputs = new Set(circuit.outputs.map(({ name }) => name));
  }

  private static readonly known = new WeakMap<Circuit, NetlistIndex>();

  static of(circuit: Circuit): NetlistIndex {
    const index = NetlistIndex.known.get(circuit) ?? new NetlistIndex(circuit);
    NetlistIndex.known.set(circuit, index);
    return index;
  }

  /** An output's wrapper cell, `NAME_PO`, stands for the output's net. */
  netOf(name: string): number | undefined {
    return this.nets.get(name) ?? this.nets.get(name.replace(/(_PO)+$/, ''));
  }

  namesOf(kind: Required<ItemEntry>['names']): string[] {
    const { name, names, clocks, inputs } = this.circuit;
    if (kind === 'module') {
      return [name];
    }
    if (kind === 'net') {
      return names.filter((_, net) => !this.circuit.internal[net]);
    }
    if (kind === 'input') {
      return [...clocks, ...inputs].map((net) => names[net]);
    }
    return [...scanCellsOf(this.circuit).keys()];
  }

  /** `input`, `flip-flop`, `NAND gate, output` and the like. */
  roleOf(name: string): string {
    const net = this.netOf(name);
    if (net === undefined) {
      return 'module';
    }
    const driver = this.circuit.clocks.includes(net) ? 'clock' : describeDriver(this.circuit.drivers[net]);
    return this.outputs.has(name) ? `${driver}, output` : driver;
  }
}

function describeDriver(driver: Driver): string {
  const words: Partial<Record<Driver, string>> = {
    [Driver.Input]: 'input',
    [Driver.FlipFlop]: 'flip-flop',
    [Driver.Zero]: 'constant 0',
    [Driver.One]: 'constant 1',
  };
  return words[driver] ?? `${Driver[driver].toUpperCase()} gate`;
}
