import { indexOfLargest } from '../../math/lists.js';
import type { Vector } from '../../sim/sequential/sequence.js';
import { UNKNOWN } from '../../sim/sequential/sequence.js';

/** An HMMP moves from state to state. An IMP draws each state afresh. */
export type ModelKind = 'hmmp' | 'imp';

/** A random process that puts out vectors, with the counts that its training sequences left in it. */
export interface Model {
  kind: ModelKind;
  states: ModelState[];
  /** Of the sequences in all, and of those that begin in each state. */
  sequences: number;
  starts: number[];
}

export interface ModelState {
  /** For each column: `0`, `1`, `*` where no vector cared, or `#` where both values were needed. */
  pattern: string;
  visits: number;
  /** How often each state came next, and how often a sequence ended here. */
  next: number[];
  ends: number;
}

/** For each column, how many of a state's vectors had a 0 there, and how many a 1. */
export interface Tally {
  zeros: Int32Array;
  ones: Int32Array;
}

export function patternOf({ zeros, ones }: Tally): string {
  return Array.from(zeros, (count, column) => '*01#'[Number(count > 0) + 2 * Number(ones[column] > 0)]).join('');
}

export function addVector({ zeros, ones }: Tally, vector: Vector): void {
  vector.forEach((value, column) => {
    if (value !== UNKNOWN) {
      const counts = value === 1 ? ones : zeros;
      counts[column]++;
    }
  });
}

/**
 * The weights of the next state, for a generator that runs without stopping: the end of a sequence leads to the start
 * of another. An HMMP has a row for each state, and an IMP a single one.
 */
export function transitionsOf({ kind, states, starts, sequences }: Model): number[][] {
  if (kind === 'imp') {
    return [states.map(({ visits }) => visits)];
  }
  return states.map(({ next, ends }) => next.map((count, state) => count + (ends * starts[state]) / sequences));
}

/** Shares `slots` among the weights so that the likelihood is highest. Each weight above 0 gets one, if there are enough. */
export function roundWeights(weights: number[], slots: number): number[] {
  const shares = weights.map(() => 0);
  const gain = (index: number): number =>
    shares[index] === 0 ? weights[index] * Number.MAX_SAFE_INTEGER : weights[index] * Math.log1p(1 / shares[index]);
  for (let slot = 0; slot < slots; slot++) {
    shares[indexOfLargest(weights.map((_, index) => gain(index)))]++;
  }
  return shares;
}
