import { allOnes, bitOf, onesOf, parity, range, unit, vectorOf } from './bits.js';
import { factorize } from './factorize.js';
import { leastCommonMultiple } from './integers.js';
import { degreeOf, divide, reciprocal, Residues, tapsOf } from './polynomial.js';
import { orderOf, primitivity } from './primitive.js';
import { Random } from './random.js';

/**
 * A linear feedback shift register. Cells are C1..Cn and data moves from C1 towards Cn. A state is an n-bit number
 * whose most significant bit is C1. The polynomial 1 + Σ x^t has a tap at each t.
 *
 * - External form: C1 takes the XOR of the tapped cells.
 * - Internal form: C1 takes Cn, and Cn is also added into the cell after each other tap.
 */
export interface Lfsr {
  /** Bit t is the coefficient of x^t. The degree is the number of cells. */
  polynomial: bigint;
  form: LfsrForm;
  seed: bigint;
}

export type LfsrForm = 'external' | 'internal';

export const DEFAULT_WIDTH = 32;

export function widthOf(lfsr: Lfsr): number {
  return degreeOf(lfsr.polynomial);
}

/** A fixed mix of ones and zeros: a seed of nearly all zeros would start the test with poor patterns. */
export function defaultSeed(width: number): bigint {
  const cells = new Random(0xb157).bits(width);
  return (cells | unit(width - 1)) & ~1n;
}

/** For each bit of the next state, the bits of the present state whose XOR it is. */
export function feedbackOf(lfsr: Lfsr): number[][] {
  const width = widthOf(lfsr);
  const tappedBits = tapsOf(lfsr.polynomial).map((tap) => width - tap);
  const shifted = range(width - 1).map((bit) => [bit + 1]);
  if (lfsr.form === 'external') {
    return [...shifted, tappedBits];
  }
  const fedBack = shifted.map(([source]) => (tappedBits.includes(source) ? [source, 0] : [source]));
  return [...fedBack, [0]];
}

/** The function from a state to the next. */
export function stepper(lfsr: Lfsr): (state: bigint) => bigint {
  const width = widthOf(lfsr);
  const first = unit(width - 1);
  const tapped = reciprocal(lfsr.polynomial) & allOnes(width);
  if (lfsr.form === 'external') {
    return (state) => (parity(state & tapped) ? (state >> 1n) | first : state >> 1n);
  }
  const fedBack = first | (tapped >> 1n);
  return (state) => (state & 1n ? (state >> 1n) ^ fedBack : state >> 1n);
}

export function step(lfsr: Lfsr, state: bigint): bigint {
  return stepper(lfsr)(state);
}

/** The characteristic polynomial of one clock. In its residues x^k stands for k clocks. */
export function clockResidues(lfsr: Lfsr): Residues {
  return new Residues(lfsr.form === 'external' ? reciprocal(lfsr.polynomial) : lfsr.polynomial);
}

/** The sum of the states that follow `state` after k clocks, over the terms x^k of `clocks`. */
export function applyClocks(lfsr: Lfsr, clocks: bigint, state: bigint): bigint {
  const next = stepper(lfsr);
  let sum = 0n;
  for (const digit of clocks.toString(2)) {
    sum = digit === '1' ? next(sum) ^ state : next(sum);
  }
  return sum;
}

/** The state `clocks` clocks after `state`, in time that grows with the logarithm of `clocks`. */
export function jump(lfsr: Lfsr, state: bigint, clocks: bigint | number): bigint {
  return applyClocks(lfsr, clockResidues(lfsr).powerOfX(BigInt(clocks)), state);
}

/** The cells whose XOR equals now what the XOR of `cells` will be `clocks` later; both as masks of the state. */
export function lookAhead(lfsr: Lfsr, cells: bigint, clocks: bigint): bigint {
  const feedback = feedbackOf(lfsr).map(vectorOf);
  const oneClock = (mask: bigint): bigint => onesOf(mask).reduce((sum, bit) => sum ^ feedback[bit], 0n);
  const power = clockResidues(lfsr).powerOfX(clocks);
  let sum = 0n;
  for (let exponent = degreeOf(power); exponent >= 0; exponent--) {
    sum = oneClock(sum) ^ (bitOf(power, exponent) ? cells : 0n);
  }
  return sum;
}

/** The clocks until the seed comes back. Undefined where that cannot be proved. */
export function periodOf(lfsr: Lfsr): bigint | undefined {
  const verdict = primitivity(lfsr.polynomial);
  if (verdict === 'unproved') {
    return undefined;
  }
  if (verdict === 'primitive' && lfsr.seed !== 0n) {
    return allOnes(widthOf(lfsr));
  }
  const factors = factorsOfSequence(lfsr);
  let period = 1n;
  for (const factor of new Set(factors)) {
    const order = orderOf(factor);
    if (order === undefined) {
      return undefined;
    }
    const repeats = factors.filter((each) => each === factor).length;
    period = leastCommonMultiple(period, order << BigInt(Math.ceil(Math.log2(repeats))));
  }
  return period;
}

/** The factors of the least polynomial that the sequence from this seed obeys. */
function factorsOfSequence(lfsr: Lfsr): bigint[] {
  let least = clockResidues(lfsr).modulus;
  const needed: bigint[] = [];
  for (const factor of factorize(least)) {
    const without = divide(least, factor).quotient;
    if (applyClocks(lfsr, without, lfsr.seed) === 0n) {
      least = without;
    } else {
      needed.push(factor);
    }
  }
  return needed;
}

/** The seed and the states that follow it, `count` in all. */
export function firstStates(lfsr: Lfsr, count: number): bigint[] {
  const next = stepper(lfsr);
  const states = [lfsr.seed];
  while (states.length < count) {
    states.push(next(states[states.length - 1]));
  }
  return states;
}
