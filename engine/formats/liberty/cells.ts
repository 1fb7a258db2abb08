import {
  blackBoxType,
  MOST_PINS,
  not,
  type Bit,
  type CellType,
  type Control,
  type Logic,
  type Pin,
  type Storage,
} from '../../circuit/cell.js';
import { refuse, type Place } from '../../circuit/problem.js';
import type { LibraryCell } from '../verilog/definitions.js';
import { MOST_BUS_BITS } from '../verilog/syntax.js';
import { parseFunction } from './functions.js';
import type { Group } from './groups.js';

/** Makes sense of one `cell` group. What a test cannot model is refused at `usedAt`, the cell's instance. */
export function readCell(cell: Group, library: Group, usedAt: Place): LibraryCell {
  const supplies = groupsOf(cell, 'pg_pin').flatMap(({ names }) => names);
  const area = Number(cell.attributes.get('area'));
  const type = new CellReader(cell, library, usedAt).read();
  return { type: Number.isFinite(area) ? { ...type, area } : type, supplies, ordered: false };
}

function groupsOf(group: Group, ...kinds: string[]): Group[] {
  return group.groups.filter(({ kind }) => kinds.includes(kind));
}

interface PinGroup {
  name: string;
  direction: string;
  group: Group;
}

class CellReader {
  private readonly name: string;
  private readonly pins: PinGroup[];
  private readonly storage: Group | undefined;
  private expansions = 0;

  constructor(
    private readonly cell: Group,
    private readonly library: Group,
    private readonly usedAt: Place,
  ) {
    this.name = cell.names[0];
    this.pins = groupsOf(cell, 'pin', 'bus')
      .flatMap((group) => group.names.map((name) => ({ name, group, direction: directionOf(group) })))
      .filter(({ direction }) => direction !== 'internal');
    [this.storage] = groupsOf(cell, 'ff', 'latch');
  }

  read(): CellType {
    const { cell, name, pins } = this;
    const outputs = pins.filter(({ direction }) => direction !== 'input');
    const gating = cell.attributes.get('clock_gating_integrated_cell');
    if (gating && !gating.startsWith('none')) {
      return this.clockGate(gating);
    }
    if (groupsOf(cell, 'ff_bank', 'latch_bank', 'bundle').length > 0 || groupsOf(cell, 'ff', 'latch').length > 1) {
      this.refuse('it holds several bits');
    }
    if (!this.storage && groupsOf(cell, 'statetable').length > 0) {
      this.refuse('only a state table describes it');
    }
    if (outputs.some(({ direction }) => direction !== 'output')) {
      return outputs.some(({ group }) => group.attributes.has('function'))
        ? this.refuse('it has a bidirectional pin')
        : this.withoutLogic();
    }
    if (
      pins.some(({ group }) => group.kind === 'bus') ||
      outputs.some(({ group }) => !group.attributes.has('function'))
    ) {
      return this.blackBox();
    }
    if (pins.length > MOST_PINS) {
      this.refuse(`it has more than ${MOST_PINS} pins`);
    }
    return { name, pins: pins.map((pin) => this.pinOf(pin)), storage: this.storage && this.storageOf(this.storage) };
  }

  /** A bus keeper or an antenna diode: its one pin is an inout that computes nothing. */
  private withoutLogic(): CellType {
    if (this.pins.some(({ direction }) => direction === 'output')) {
      this.refuse('it has a bidirectional pin');
    }
    return { name: this.name, pins: [] };
  }

  private blackBox(): CellType {
    const types = [...groupsOf(this.cell, 'type'), ...groupsOf(this.library, 'type')];
    const ports = this.pins.map(({ name, direction, group }) => {
      const type = types.find(({ names }) => names[0] === group.attributes.get('bus_type'));
      const bound = (attribute: string): number => Number(type?.attributes.get(attribute));
      const width = group.kind === 'bus' ? bound('bit_width') || Math.abs(bound('bit_from') - bound('bit_to')) + 1 : 1;
      if (!(Number.isInteger(width) && width >= 1 && width <= MOST_BUS_BITS)) {
        refuse(group.at, `Bus ${name} has no usable width. Its bus_type must name a type group with a bit_width.`);
      }
      return { name, direction: direction === 'input' ? 'input' : 'output', width } as const;
    });
    return blackBoxType(this.name, { ports, parameters: [] });
  }

  private pinOf({ name, direction, group }: PinGroup): Pin {
    if (direction === 'input') {
      const capacitance = Number(
        group.attributes.get('capacitance') ?? this.library.attributes.get('default_input_pin_cap'),
      );
      return { name, direction, capacitance: capacitance * faradsPerUnit(this.library) || 0 };
    }
    const floats = group.attributes.has('three_state') ? this.control(group, 'three_state') : undefined;
    const enable: Control | undefined = floats && { pin: floats.pin, active: floats.active ? 0 : 1 };
    return { name, direction: 'output', logic: this.logic(group, 'function'), enable };
  }

  private storageOf(group: Group): Storage {
    const isFlipFlop = group.kind === 'ff';
    const [data, clock] = isFlipFlop ? ['next_state', 'clocked_on'] : ['data_in', 'enable'];
    if (!group.attributes.has(data) || !group.attributes.has(clock) || group.attributes.has(`${clock}_also`)) {
      this.refuse('it does not store one data input on one clock');
    }
    const reset = (attribute: string, value: Bit): Storage['resets'] =>
      group.attributes.has(attribute) ? [{ ...this.control(group, attribute), value }] : [];
    const resets = [...reset('clear', 0), ...reset('preset', 1)];
    const scanIn = groupsOf(this.cell, 'test_cell')
      .flatMap((test) => groupsOf(test, 'pin'))
      .find(({ attributes }) => attributes.get('signal_type')?.startsWith('test_scan_in'));
    return {
      kind: isFlipFlop ? 'flipFlop' : 'latch',
      next: this.logic(group, data),
      clock: this.control(group, clock),
      resets: group.attributes.get('clear_preset_var1') === 'H' ? resets.reverse() : resets,
      scanIn: scanIn && this.pins.findIndex(({ name }) => name === scanIn.names[0]),
    };
  }

  private clockGate(gating: string): CellType {
    const marked = (role: string): number[] =>
      [...this.pins.keys()].filter((pin) => this.pins[pin].group.attributes.get(`clock_gate_${role}_pin`) === 'true');
    const [[clock], [output]] = [marked('clock'), marked('out')];
    const enables = [...marked('enable'), ...marked('test')];
    const isKnown = /^latch_(pos|neg)edge(_precontrol)?$/.test(gating) && this.pins.length <= MOST_PINS;
    const inputs = [clock, ...enables].filter((pin) => this.pins[pin]?.direction === 'input');
    if (
      !isKnown ||
      output === undefined ||
      enables.length === 0 ||
      new Set(inputs).size !== enables.length + 1 ||
      inputs.includes(output)
    ) {
      this.refuse(`it is a clock gate of the kind ${gating}, not a latch with its controls in front`);
    }
    const pins = this.pins.map((pin, index): Pin =>
      index === output
        ? { name: pin.name, direction: 'output', logic: { op: 'state' } }
        : this.pinOf({ ...pin, direction: 'input' }),
    );
    const operands = enables.map((pin): Logic => ({ op: 'pin', pin }));
    const next: Logic = operands.length === 1 ? operands[0] : { op: 'or', operands };
    const active = gating.includes('posedge') ? 1 : 0;
    return { name: this.name, pins, storage: { kind: 'clockGate', next, clock: { pin: clock, active }, resets: [] } };
  }

  private control(group: Group, attribute: string): Control {
    const logic = this.logic(group, attribute);
    const bare = logic.op === 'not' ? logic.operand : logic;
    return bare.op === 'pin'
      ? { pin: bare.pin, active: bare === logic ? 1 : 0 }
      : this.refuse(`its ${attribute} is not a single pin`);
  }

  private logic(group: Group, attribute: string): Logic {
    return parseFunction(group.attributes.get(attribute) ?? '', group.at, (name) => this.resolve(name, group.at));
  }

  private resolve(name: string, at: Place): Logic {
    const variable = this.storage?.names.indexOf(name) ?? -1;
    if (variable >= 0) {
      return variable === 0 ? { op: 'state' } : not({ op: 'state' });
    }
    const pin = this.pins.findIndex((each) => each.name === name);
    if (this.pins[pin]?.direction === 'input') {
      return { op: 'pin', pin };
    }
    const supply = groupsOf(this.cell, 'pg_pin').find(({ names }) => names.includes(name));
    if (supply) {
      return { op: 'constant', value: supply.attributes.get('pg_type')?.endsWith('power') ? 1 : 0 };
    }
    const other = groupsOf(this.cell, 'pin').find(
      ({ names, attributes }) => names.includes(name) && attributes.has('function'),
    );
    if (!other || ++this.expansions > 8) {
      refuse(
        at,
        `A function of ${this.name} reads ${name}, which is neither an input nor its state. Correct the library.`,
      );
    }
    return this.logic(other, 'function');
  }

  private refuse(reason: string): never {
    const wayOut = `Map the design without it, or stand in for it: model ${this.name} from "FILE.v".`;
    refuse(this.usedAt, `A test cannot model cell ${this.name}: ${reason}. ${wayOut}`);
  }
}

/** A bus may leave its direction to its pins. */
function directionOf(group: Group): string {
  return group.attributes.get('direction') ?? group.groups[0]?.attributes.get('direction') ?? 'input';
}

function faradsPerUnit(library: Group): number {
  const [size, unit = 'pf'] = (library.attributes.get('capacitive_load_unit') ?? '1').split(',');
  return Number(size) * (unit.toLowerCase() === 'ff' ? 1e-15 : 1e-12);
}
