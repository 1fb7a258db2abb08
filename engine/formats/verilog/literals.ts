import { refuse, type Place } from '../../circuit/problem.js';
import { quote } from '../text.js';
import { MOST_BUS_BITS, type Literal } from './syntax.js';

const BITS_PER_DIGIT: Record<string, number> = { b: 1, o: 3, h: 4 };

/** Nearly all of a netlist's numbers are small indexes, which can share their nodes. */
const INDEXES = new Map(Array.from({ length: 1024 }, (_, index) => [`${index}`, integerLiteral(BigInt(index))]));

export function parseNumber(written: string, at: () => Place): Literal {
  return INDEXES.get(written) ?? parseAnyNumber(written, at);
}

function parseAnyNumber(written: string, at: () => Place): Literal {
  const text = written.replace(/[_\s]/g, '').toLowerCase().replaceAll('?', 'z');
  const based = /^(\d*)'(s?)([bodh])(.*)$/.exec(text);
  if (!based) {
    return plainNumber(text, at);
  }
  const [, size, signed, base, digits] = based;
  const bits = digits.length > MOST_BUS_BITS ? undefined : digitBits(base, digits);
  const width = size === '' ? Math.max(32, bits?.length ?? 0) : Number(size);
  if (!bits || width < 1 || width > MOST_BUS_BITS) {
    refuse(at(), `${quote(written)} is no number: check its digits, and that it is 1 to ${MOST_BUS_BITS} bits wide.`);
  }
  const padded = bits.padStart(width, bits[0] === '1' ? '0' : bits[0]).slice(-width);
  return { kind: 'literal', bits: padded, signed: signed !== '', unsized: size === '' };
}

function plainNumber(text: string, at: () => Place): Literal {
  if (text.startsWith("'")) {
    // SystemVerilog's '1 fills any width, as a sign does.
    return { kind: 'literal', bits: text[1], signed: true, unsized: true };
  }
  if (!Number.isFinite(Number(text))) {
    refuse(at(), `${quote(text)} is too large. Write it in hexadecimal, with a width.`);
  }
  const isReal = /[.e]/.test(text);
  const literal = integerLiteral(BigInt(isReal ? Math.round(Number(text)) : text));
  return isReal ? { ...literal, text } : literal;
}

function digitBits(base: string, digits: string): string | undefined {
  if (base === 'd') {
    return /^\d+$/.test(digits) ? BigInt(digits).toString(2) : /^[xz]$/.exec(digits)?.[0];
  }
  const size = BITS_PER_DIGIT[base];
  const groups = [...digits].map((digit) =>
    digit === 'x' || digit === 'z' ? digit.repeat(size) : parseInt(digit, 16).toString(2).padStart(size, '0'),
  );
  return groups.every((group) => group.length === size) ? groups.join('') : undefined;
}

export function stringLiteral(text: string): Literal {
  const bytes = [...new TextEncoder().encode(text.slice(1, -1))].map((byte) => byte.toString(2).padStart(8, '0'));
  return { kind: 'literal', bits: bytes.join('') || '0', signed: false, text };
}

function integerLiteral(value: bigint): Literal {
  return literalOf(value, Math.max(32, value.toString(2).length + 1), true);
}

export function literalOf(value: bigint, width: number, signed: boolean): Literal {
  return { kind: 'literal', bits: BigInt.asUintN(width, value).toString(2).padStart(width, '0'), signed };
}

/** Unknown bits count as 0. */
export function valueOf({ bits }: Literal, signed: boolean): bigint {
  const value = BigInt(`0b${bits.replace(/[xz]/g, '0')}`);
  return signed ? BigInt.asIntN(bits.length, value) : value;
}

export function literalText({ bits, signed, text }: Literal): string {
  const literal: Literal = { kind: 'literal', bits, signed };
  const value = valueOf(literal, signed);
  if (text !== undefined || (signed && bits.length === 32)) {
    return text ?? `${value}`;
  }
  return `${bits.length}'${signed ? 's' : ''}d${valueOf(literal, false)}`;
}
