/** The registers that test hardware is made of: LFSRs and counters. */
import { indexBits } from '../math/bits.js';
import type { Lfsr } from '../math/lfsr.js';
import { feedbackOf, widthOf } from '../math/lfsr.js';
import { formatPolynomial } from '../math/polynomial.js';
import type { Expression, Signal } from './expression.js';
import { bit, bitsOf, concat, constant, equals, increment, mux, xor } from './expression.js';
import type { BlockBuilder } from './hardware.js';

/** The state one clock after `state`. */
export function lfsrStep(lfsr: Lfsr, state: Signal): Expression {
  return xorNetwork(state, feedbackOf(lfsr));
}

/** Bit i is the XOR of the bits `taps[i]` of `source`. */
export function xorNetwork(source: Signal, taps: number[][]): Expression {
  return concat(taps.map((bits) => xor(...bits.map((index) => bit(source, index)))));
}

/** C1 first, as papers write a register. */
export function cellsOf(state: Signal): Expression[] {
  return bitsOf(state).reverse();
}

export function describeLfsr(lfsr: Lfsr): string {
  return `${formatPolynomial(lfsr.polynomial)}, ${lfsr.form} form; C1 is bit ${widthOf(lfsr) - 1}`;
}

export interface Counter {
  count: Signal;
  /** High while the count is at its last value. */
  last: Signal;
}

export interface CounterOptions {
  modulus: number;
  clear: Expression;
  advance: Expression;
}

/** Counts from 0 to `modulus` − 1, and round again. */
export function buildCounter(block: BlockBuilder, name: string, { modulus, clear, advance }: CounterOptions): Counter {
  const width = Math.max(1, indexBits(modulus));
  const count = block.register(`${name}_count`, width);
  const last = block.wire(`last_${name}`, equals(count, modulus - 1));
  const zero = constant(width, 0);
  const next = modulus === 2 ** width ? increment(count) : mux(last, zero, increment(count));
  block.update(count, { when: clear, value: zero }, { when: advance, value: next });
  return { count, last };
}
