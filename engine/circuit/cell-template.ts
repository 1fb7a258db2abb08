import { evaluate, pinsRead, settingsOf, type CellType, type Logic } from './cell.js';
import { Driver } from './circuit.js';

/**
 * A cell type as gates. Signals are numbered: the pins, then the state, then the gates. Every input pin is read at most
 * once, through a buffer where the logic needs it more often, so that it is one load and one fault site.
 */
export interface CellTemplate {
  gates: TemplateGate[];
  /** The signal of the storage's `next`. */
  next?: number;
  /** The cell is one AND, OR, XOR, buffer or the complement of one. */
  plain: boolean;
}

export interface TemplateGate {
  driver: Driver;
  fanins: number[];
  /** The output pin that the gate drives. */
  pin?: number;
}

const templates = new WeakMap<CellType, CellTemplate>();

export function templateOf(type: CellType): CellTemplate {
  let template = templates.get(type);
  if (!template) {
    template = plainTemplate(type) ?? new Compiler(type).compile();
    templates.set(type, template);
  }
  return template;
}

/** The area of the smallest two-input NAND, which is one gate equivalent. */
export function nandAreaOf(types: readonly CellType[]): number | undefined {
  const nands = types.filter((type) => type.pins.length === 3 && plainTemplate(type)?.gates[0].driver === Driver.Nand);
  return nands.flatMap(({ area }) => area ?? []).sort((a, b) => a - b)[0];
}

/** Each gate's output from the number of ones among its inputs. */
const PLAIN_GATES: [Driver, (ones: number, count: number) => boolean][] = [
  [Driver.Buf, (ones, count) => count === 1 && ones === 1],
  [Driver.Not, (ones, count) => count === 1 && ones === 0],
  [Driver.And, (ones, count) => ones === count],
  [Driver.Nand, (ones, count) => ones < count],
  [Driver.Or, (ones) => ones > 0],
  [Driver.Nor, (ones) => ones === 0],
  [Driver.Xor, (ones) => ones % 2 === 1],
  [Driver.Xnor, (ones) => ones % 2 === 0],
];

/** Goes by the truth table, as libraries spell one gate in many ways. */
function plainTemplate(type: CellType): CellTemplate | undefined {
  const outputs = type.pins.filter((pin) => pin.direction === 'output');
  const logic = outputs[0]?.logic;
  if (type.storage || outputs.length !== 1 || !logic || outputs[0].enable) {
    return undefined;
  }
  const fanins = pinsRead(logic).sort((a, b) => a - b);
  if (fanins.length === 0 || fanins.length > 10) {
    return undefined;
  }
  const rows = settingsOf(fanins).map((setting) => ({
    ones: fanins.filter((pin) => (setting >> pin) & 1).length,
    value: evaluate(logic, setting) === 1,
  }));
  if (rows.every((row) => row.value === rows[0].value)) {
    return undefined;
  }
  const match = PLAIN_GATES.find(([, gate]) => rows.every((row) => gate(row.ones, fanins.length) === row.value));
  return match && { gates: [{ driver: match[0], fanins, pin: type.pins.indexOf(outputs[0]) }], plain: true };
}

const DRIVERS = {
  and: [Driver.And, Driver.Nand],
  or: [Driver.Or, Driver.Nor],
  xor: [Driver.Xor, Driver.Xnor],
};

class Compiler {
  private readonly gates: TemplateGate[] = [];
  private readonly shared = new Map<string, number>();
  private buffered = new Set<number>();

  constructor(private readonly type: CellType) {}

  compile(): CellTemplate {
    // A first pass shows which pins are read more than once.
    this.compileAll();
    const reads = this.gates.flatMap((gate) => gate.fanins).filter((signal) => signal < this.type.pins.length);
    this.buffered = new Set(reads.filter((pin, index) => reads.indexOf(pin) !== index));
    this.gates.length = 0;
    this.shared.clear();
    return { next: this.compileAll(), gates: this.gates, plain: false };
  }

  private compileAll(): number | undefined {
    this.type.pins.forEach(({ logic }, pin) => {
      if (logic) {
        this.add({ ...this.gateFor(logic), pin });
      }
    });
    return this.type.storage && this.add(this.gateFor(this.type.storage.next));
  }

  private gateFor(logic: Logic): TemplateGate {
    const inverted = logic.op === 'not';
    const body = logic.op === 'not' ? logic.operand : logic;
    if (body.op === 'constant') {
      return { driver: (body.value === 1) === inverted ? Driver.Zero : Driver.One, fanins: [] };
    }
    if ('operands' in body) {
      const fanins = body.operands.map((operand) => this.signalOf(operand));
      return { driver: DRIVERS[body.op][Number(inverted)], fanins };
    }
    return { driver: inverted ? Driver.Not : Driver.Buf, fanins: [this.signalOf(body)] };
  }

  private signalOf(logic: Logic): number {
    if (logic.op === 'state') {
      return this.type.pins.length;
    }
    if (logic.op === 'pin' && !this.buffered.has(logic.pin)) {
      return logic.pin;
    }
    const gate = logic.op === 'pin' ? { driver: Driver.Buf, fanins: [logic.pin] } : this.gateFor(logic);
    const key = `${gate.driver} ${gate.fanins.join()}`;
    const signal = this.shared.get(key) ?? this.add(gate);
    this.shared.set(key, signal);
    return signal;
  }

  private add(gate: TemplateGate): number {
    return this.type.pins.length + this.gates.push(gate);
  }
}
