/** An IR estimate of the supply over a test's launch and capture clocks. Volts and picoseconds; patterns count from 1. */
export interface Droop {
  worst: number;
  /** The earliest pattern that droops so far. */
  worstPattern: number;
  columns: number;
  rows: number;
  /** The top one first. */
  tiers: TierDroop[];
  /** The worst droop of each pattern. Of a very long test these lists hold only the start. */
  byPattern: Float32Array;
  /** Absent in a scan test that is not at speed. */
  timing?: DroopTiming;
  /** The patterns that risk yield loss: they miss the clock under their own droop, or pass the supply's limit. */
  risky: number;
  riskyPatterns: number[];
  /** The constants that the estimate rests on, each as a spec would set it. */
  assumed: string[];
}

export interface TierDroop {
  /** The worst droop of each mesh node, row by row. */
  map: Float64Array;
  /** The mean weighted switching activity, in percent of all the tier's nets toggling. */
  switching: number;
}

export interface DroopTiming {
  period: number;
  /** The longest delay that any pattern sensitises, at the full voltage. */
  delay: number;
  /** The least slack of any pattern under its own droop. */
  slack: number;
  /** The patterns that would miss the clock if each met the worst droop of the test. */
  riskyAtWorst: number;
  delays: Float32Array;
  slacks: Float32Array;
}
