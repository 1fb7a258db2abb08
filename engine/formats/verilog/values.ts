import { addCell } from '../../circuit/add-cell.js';
import type { CircuitBuilder } from '../../circuit/builder.js';
import { TRI_STATES } from '../../circuit/built-in-cells.js';
import { Driver } from '../../circuit/circuit.js';
import { driveMux } from '../../circuit/cover.js';
import { refuse } from '../../circuit/problem.js';

/** One bit of an expression: a net, or logic that gets its gates only once it is known which net it drives. */
export type Value = number | Gate | Mux | Floating;

interface Gate {
  kind: 'gate';
  driver: Driver;
  fanins: Value[];
  net?: number;
}

interface Mux {
  kind: 'mux';
  select: Value;
  low: Value;
  high: Value;
  net?: number;
}

/** Shows `value` while `enable` is 1, and otherwise drives nothing. */
interface Floating {
  kind: 'floating';
  enable: Value;
  value: Value;
  net?: number;
}

export const ZERO: Value = { kind: 'gate', driver: Driver.Zero, fanins: [] };
export const ONE: Value = { kind: 'gate', driver: Driver.One, fanins: [] };
export const HIGH_IMPEDANCE: Value = { kind: 'floating', enable: ZERO, value: ZERO };

const COMPLEMENTS = new Map([
  [Driver.And, Driver.Nand],
  [Driver.Or, Driver.Nor],
  [Driver.Xor, Driver.Xnor],
]);

export function not(value: Value): Value {
  if (value === ZERO || value === ONE) {
    return value === ZERO ? ONE : ZERO;
  }
  if (typeof value !== 'number' && value.kind === 'gate') {
    const complement = COMPLEMENTS.get(value.driver);
    if (value.driver === Driver.Not || complement) {
      return complement ? { kind: 'gate', driver: complement, fanins: value.fanins } : value.fanins[0];
    }
  }
  return { kind: 'gate', driver: Driver.Not, fanins: [value] };
}

/** An AND, OR or XOR. Constants are folded away, as their gates would only add faults that no test detects. */
export function combine(driver: Driver, operands: Value[]): Value {
  const [neutral, other] = driver === Driver.And ? [ONE, ZERO] : [ZERO, ONE];
  const others = operands.filter((operand) => operand === other).length;
  if (others > 0 && driver !== Driver.Xor) {
    return other;
  }
  const fanins = operands.filter((operand) => operand !== neutral && operand !== other);
  const result: Value = fanins.length > 1 ? { kind: 'gate', driver, fanins } : (fanins[0] ?? neutral);
  return others % 2 === 1 ? not(result) : result;
}

export function mux(select: Value, low: Value, high: Value): Value {
  if (select === ZERO || select === ONE || low === high) {
    return select === ONE ? high : low;
  }
  if (isFloating(low) || isFloating(high)) {
    const [whenLow, whenHigh] = [low, high].map((value) => (isFloating(value) ? value : { enable: ONE, value }));
    const values = [whenLow, whenHigh].filter(({ enable }) => enable !== ZERO).map(({ value }) => value);
    const value = mux(select, values[0] ?? ZERO, values.at(-1) ?? ZERO);
    return { kind: 'floating', enable: mux(select, whenLow.enable, whenHigh.enable), value };
  }
  if (low === ZERO || low === ONE) {
    return low === ZERO ? combine(Driver.And, [select, high]) : combine(Driver.Or, [not(select), high]);
  }
  if (high === ZERO || high === ONE) {
    return high === ZERO ? combine(Driver.And, [not(select), low]) : combine(Driver.Or, [select, low]);
  }
  return { kind: 'mux', select, low, high };
}

function isFloating(value: Value): value is Floating {
  return typeof value !== 'number' && value.kind === 'floating';
}

/** Makes the gates of values. Those that drive no named net are called after `stem`. */
export class Wiring {
  private parts = 0;

  constructor(
    private readonly builder: CircuitBuilder,
    private readonly stem: string,
  ) {}

  netOf(value: Value): number {
    if (typeof value === 'number') {
      return value;
    }
    if (value === ZERO || value === ONE) {
      return this.builder.constant(value === ONE ? 1 : 0);
    }
    if (value.net !== undefined) {
      return value.net;
    }
    const net = this.builder.freshNet(`${this.stem}$${++this.parts}`);
    this.drive(net, value);
    return net;
  }

  drive(net: number, value: Value): void {
    const { builder } = this;
    if (typeof value === 'number' || value.net !== undefined) {
      builder.alias(net, this.netOf(value));
    } else if (value.kind === 'floating') {
      this.driveFloating(net, value);
    } else if (value.kind === 'mux') {
      driveMux(builder, net, this.operand(value.select), this.operand(value.low), this.operand(value.high));
      value.net = net;
    } else {
      builder.drive(
        net,
        value.driver,
        value.fanins.map((fanin) => this.operand(fanin)),
      );
      if (value.fanins.length > 0) {
        value.net = net;
      }
    }
  }

  private operand(value: Value): number {
    if (isFloating(value)) {
      refuse(this.builder.at, 'An operator reads z here, and its result is unknown. Use z only as a branch of ?:.');
    }
    return this.netOf(value);
  }

  private driveFloating(net: number, { enable, value }: Floating): void {
    if (enable === ZERO) {
      return;
    }
    const isActiveLow = typeof enable !== 'number' && enable.kind === 'gate' && enable.driver === Driver.Not;
    const nets = [this.operand(value), this.operand(isActiveLow ? not(enable) : enable), net];
    const name = `${this.builder.names[net]}$driver${this.builder.buses.get(net)?.length ?? 0}`;
    addCell(this.builder, name, TRI_STATES[isActiveLow ? 0 : 1], nets);
  }
}
