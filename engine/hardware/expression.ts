import { range } from '../math/bits.js';

/** Combinational logic over bit vectors, as plain data. Bit 0 is the least significant. */
export type Expression =
  | Signal
  | { kind: 'constant'; width: number; value: bigint; isCount: boolean }
  | { kind: 'slice'; width: number; of: Signal; low: number }
  /** The first part holds the lowest bits. */
  | { kind: 'concat'; width: number; parts: Expression[] }
  | { kind: 'repeat'; width: number; bit: Expression }
  | { kind: 'not' | 'increment'; width: number; of: Expression }
  | { kind: 'and' | 'or' | 'xor'; width: number; terms: Expression[] }
  | { kind: 'mux'; width: number; select: Expression; ifOne: Expression; ifZero: Expression }
  | { kind: 'equals' | 'less'; width: 1; left: Expression; right: Expression }
  | { kind: 'pick'; width: 1; from: Signal; index: Expression }
  | Rom;

/** The word at an address, or 0 past the last. It stands only as the whole value of a wire: see `BlockBuilder.rom`. */
export interface Rom {
  kind: 'rom';
  width: number;
  address: Signal;
  words: bigint[];
}

/** A wire, register or pin, by its name. Names are unique in the whole of the hardware. */
export interface Signal {
  kind: 'signal';
  name: string;
  width: number;
}

export const ZERO = constant(1, 0);
export const ONE = constant(1, 1);

export function signal(name: string, width = 1): Signal {
  return { kind: 'signal', name, width };
}

/** A number is a count, which Verilog shows in decimal. A bigint is a pattern of bits, shown in hexadecimal. */
export function constant(width: number, value: bigint | number): Expression {
  return { kind: 'constant', width, value: BigInt(value), isCount: typeof value === 'number' };
}

export function slice(of: Signal, low: number, width: number): Expression {
  if (low < 0 || low + width > of.width) {
    throw new Error(`${of.name} has no bits ${low + width - 1}:${low}.`);
  }
  return width === of.width ? of : { kind: 'slice', width, of, low };
}

export function bit(of: Signal, index: number): Expression {
  return slice(of, index, 1);
}

/** Lowest first. */
export function bitsOf(of: Signal): Expression[] {
  return range(of.width).map((index) => bit(of, index));
}

/** Joins vectors, the lowest first. Neighbouring bits of one signal become one slice again. */
export function concat(pieces: Expression[]): Expression {
  const parts: Expression[] = [];
  for (const piece of pieces) {
    const last = parts.at(-1);
    if (last?.kind === 'slice' && piece.kind === 'slice' && continues(last, piece)) {
      parts[parts.length - 1] = slice(last.of, last.low, last.width + piece.width);
    } else {
      parts.push(piece);
    }
  }
  const width = parts.reduce((sum, part) => sum + part.width, 0);
  return parts.length === 1 ? parts[0] : { kind: 'concat', width, parts };
}

/** With zeros above it. */
export function widened(value: Expression, width: number): Expression {
  return value.width === width ? value : concat([value, constant(width - value.width, 0)]);
}

export function repeat(bit: Expression, width: number): Expression {
  return width === 1 ? bit : { kind: 'repeat', width, bit };
}

export function not(of: Expression): Expression {
  return { kind: 'not', width: of.width, of };
}

export function and(...terms: Expression[]): Expression {
  return combine('and', terms);
}

export function or(...terms: Expression[]): Expression {
  return combine('or', terms);
}

export function xor(...terms: Expression[]): Expression {
  return combine('xor', terms);
}

export function mux(select: Expression, ifOne: Expression, ifZero: Expression): Expression {
  return { kind: 'mux', width: sameWidth([ifOne, ifZero]), select, ifOne, ifZero };
}

/** Bit by bit: `a` where it equals `b`, and `tieBreak` elsewhere. */
export function majority(a: Expression, b: Expression, tieBreak: Expression): Expression {
  return or(and(a, b), and(tieBreak, or(a, b)));
}

export function equals(left: Expression, right: Expression | number): Expression {
  return comparison('equals', left, right);
}

export function less(left: Expression, right: Expression | number): Expression {
  return comparison('less', left, right);
}

export function increment(of: Expression): Expression {
  return { kind: 'increment', width: of.width, of };
}

/** A multiplexer: bit `index` of `from`, which has a bit for every value of the index. */
export function pick(from: Signal, index: Expression): Expression {
  if (from.width !== 2 ** index.width) {
    throw new Error(`${from.name} does not fit an index of ${index.width} bits.`);
  }
  return { kind: 'pick', width: 1, from, index };
}

export function operandsOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case 'signal':
    case 'constant':
      return [];
    case 'slice':
    case 'not':
    case 'increment':
      return [expression.of];
    case 'concat':
      return expression.parts;
    case 'repeat':
      return [expression.bit];
    case 'and':
    case 'or':
    case 'xor':
      return expression.terms;
    case 'mux':
      return [expression.select, expression.ifOne, expression.ifZero];
    case 'equals':
    case 'less':
      return [expression.left, expression.right];
    case 'pick':
      return [expression.from, expression.index];
    case 'rom':
      return [expression.address];
  }
}

type Slice = Extract<Expression, { kind: 'slice' }>;

function continues(lower: Slice, upper: Slice): boolean {
  return lower.of.name === upper.of.name && lower.low + lower.width === upper.low;
}

function combine(kind: 'and' | 'or' | 'xor', terms: Expression[]): Expression {
  return terms.length === 1 ? terms[0] : { kind, width: sameWidth(terms), terms };
}

function comparison(kind: 'equals' | 'less', left: Expression, other: Expression | number): Expression {
  const right = typeof other === 'number' ? constant(left.width, other) : other;
  sameWidth([left, right]);
  return { kind, width: 1, left, right };
}

function sameWidth(operands: Expression[]): number {
  const { width } = operands[0];
  if (operands.some((operand) => operand.width !== width)) {
    throw new Error(`Operands of ${operands.map((operand) => operand.width).join(', ')} bits do not fit together.`);
  }
  return width;
}
