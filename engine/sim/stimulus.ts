import type { AtSpeed } from '../hardware/pacer.js';

/** Patterns are simulated in blocks, one pattern to each lane. */
export const BLOCK = 512;

/** The 32-bit words in a row. */
export const WORDS = BLOCK / 32;

/** Rows of one bit for each lane. Lane `l` of row `r` is bit `l % 32` of word `r * WORDS + (l >> 5)`. */
export type Planes = Int32Array;

/** The bits that a test applies. Any stretch can be asked for at any time, so threads can share a test. */
export interface Stimulus {
  /**
   * Fills `planes` so that lane `l` holds pattern `first + l`, counted from 0. Lanes past the end of the test may hold
   * anything.
   *
   * - Without a scan layout, row `i` is the `i`-th of the circuit's `patternInputs`.
   * - With one, row `shift * chains.length + chain` is the bit that enters `chain` on that shift of the load.
   */
  fill(first: number, planes: Planes): void;
}

/**
 * How a test-per-scan scheme reaches the circuit. The chains start as zeros. Each pattern takes `shifts` shift clocks
 * and one capture clock, and a last `shifts` clocks unload the last response while zeros enter.
 *
 * All chains shift on every shift clock, so the first bits of a load pass right through a shorter chain.
 */
export interface ScanLayout {
  /** The length of the longest chain, and one more under launch-on-shift. */
  shifts: number;
  atSpeed?: AtSpeed;
  /** The cells of each chain, from scan-in to scan-out. */
  chains: ScanCell[][];
  /** The circuit sees a load only once it is complete, and goes on seeing it until the next one is. */
  holdsOutputs?: boolean;
  /** The patterns, from 0 and in rising order, that get no launch or capture: every cell keeps what it was loaded with. */
  withheld?: number[];
}

/** A flip-flop both drives and captures. An input's wrapper cell only drives, and an output's only captures. */
export interface ScanCell {
  /** An index into `patternInputs`. An input that no cell drives stays at its `held` value. */
  drives?: number;
  /** An index into `patternOutputs`. A cell that captures nothing keeps its value on the capture clock. */
  captures?: number;
}

/** The clocks that the circuit gets from the start of one load to the start of the next. */
export function clocksPerPattern({ shifts, atSpeed }: Pick<ScanLayout, 'shifts' | 'atSpeed'>): number {
  return shifts + (atSpeed?.launch === 'capture' ? 2 : 1);
}

/** The stimulus row that the cell at `position` from scan-in holds once a load is complete. */
export function loadedRow({ shifts, chains }: ScanLayout, chain: number, position: number): number {
  return (shifts - 1 - position) * chains.length + chain;
}
