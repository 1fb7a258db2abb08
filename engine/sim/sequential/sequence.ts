import type { Bit } from '../../circuit/circuit.js';

/** The third value, beside 0 and 1. In a vector it is a bit that nobody cares about. */
export const UNKNOWN = 2;

/** A value for each of the circuit's `inputs`. */
export type Vector = Uint8Array;

/**
 * One clock of a test without scan. A reset is simulated from the unknown state with its other inputs unknown, and no
 * output is observed on it. What follows a reset therefore does not depend on what came before, nor on whether the
 * reset is synchronous.
 */
export type Step = Vector | 'reset';

export type Start = 'reset' | 'unknown';

/** How a test without scan begins and what it observes. Plain data. */
export interface SequentialSetup {
  /** With `reset`, a reset comes before the first pattern. */
  start: Start;
  /** The inputs during a reset: the CUT's resets active, its constraints kept and the rest unknown. */
  resetVector: Vector;
  /** The flip-flops that a test-only clear sets to 0 on a reset, as indexes into `flipFlops`. */
  cleared: number[];
  /** For each output, the first pattern at which it is observed, counted from 1. All from the first, if left out. */
  observedFrom?: number[];
  recorded?: Recorded[];
  /** The clocks of the hardware before the first pattern. */
  setUpClocks?: number;
}

/** The responses of an output that no netlist gives, from pattern `from` on. It is observed on just those. */
export interface Recorded {
  output: number;
  from: number;
  values: Uint8Array;
}

/** The `observedFrom` of an output that is masked throughout. */
export const NEVER = 2 ** 31 - 1;

/** The clocks before the first pattern. */
export function resetClocks(setup: SequentialSetup | undefined): number {
  return setup?.setUpClocks ?? 0;
}

/** The first pattern at which an output is observed, and the first at which it no longer is. */
export function windowOf({ observedFrom, recorded }: SequentialSetup, output: number): { from: number; until: number } {
  const from = observedFrom?.[output] ?? 1;
  const length = recorded?.find((column) => column.output === output)?.values.length;
  return { from, until: length === undefined ? NEVER : from + length };
}

export function recordedAt({ from, values }: Recorded, pattern: number): number {
  return values[pattern - from] ?? UNKNOWN;
}

export function isKnown(value: number): value is Bit {
  return value !== UNKNOWN;
}

export function vectorText(vector: Vector): string {
  return Array.from(vector, (value) => '01x'[value]).join('');
}

/** From the characters `0`, `1` and `X`. */
export function parseVector(text: string): Vector {
  return Uint8Array.from(text, (letter) => (letter === 'X' ? UNKNOWN : Number(letter)));
}
