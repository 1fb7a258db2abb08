import type { Droop } from './droop.js';
import type { StreamCounts } from './stream.js';

/**
 * Switching activity of the CUT over every clock that shifts, launches or captures a pattern.
 *
 * A clock's weight is the sum of 1 + fan-out over the nets that toggle on it; `fullWeight` is 100%. Patterns and
 * clocks count from 1, and clock 1 is the first after the one that samples `bist_start`.
 */
export interface Activity {
  fullWeight: number;
  shift: PhaseActivity;
  capture: PhaseActivity;
  /** Transitions on the CUT's inputs and flip-flop outputs. */
  toggles: number;
  /** Transitions on each net of the circuit. */
  netToggles: Float64Array;
  /** For each net, the number of patterns under which it is 1. */
  netOnes: Float64Array;
  /** Transitions between successive bits on the generator's outputs, and how many such steps there are in all. */
  generator: { transitions: number; steps: number };
  chains: ChainActivity[];
  stream?: StreamCounts;
  patternTrace: PatternTrace;
  clockTrace: ClockTrace;
  /** Where the scheme has a supply; the first only with a frequency and a cell library. */
  dissipation?: Dissipation;
  droop?: Droop;
  /**
   * Present where only so many clocks were measured. Sums are then scaled up to the whole test, and peaks, histograms
   * and traces hold the measured clocks alone. `droop` is never sampled.
   */
  sampledClocks?: number;
  seconds: number;
}

export interface Phases {
  shift: PhaseActivity;
  capture: PhaseActivity;
}

/** The same clocks with each net weighed by its capacitance. */
export interface Dissipation extends Phases {
  /** The power of a clock of weight 1. */
  milliwatts: number;
}

export interface PhaseActivity {
  clocks: number;
  /** The sum of the clocks' weights. */
  weight: number;
  /** The earliest of the heaviest clocks. Missing where the phase has no clock. */
  peak?: Peak;
  /** `histogram[w]` clocks have weight `w`. */
  histogram: Float64Array;
}

export interface Peak {
  weight: number;
  /** The pattern being loaded or captured. The shifts of the last unload count to the last pattern. */
  pattern: number;
  clock: number;
}

export interface ChainActivity {
  /** Transitions between successive bits shifted in. */
  scanIn: number;
  /** Transitions on the output of the last cell. */
  scanOut: number;
  /** Transitions between neighbours in each load or response, each weighted by the cells that it travels through. */
  weightedIn: number;
  weightedOut: number;
  /** Transitions on the CUT inputs and flip-flops that this chain holds. */
  toggles: number;
}

/** The whole test in buckets of `patternsPerBucket` patterns, which is 1 unless the test is very long. */
export interface PatternTrace {
  patternsPerBucket: number;
  /** The weight of the heaviest clock in each bucket, and the mean weight of its clocks. */
  peak: Uint32Array;
  average: Float32Array;
}

/** The weight of each clock from `firstClock` on. Of a very long test it holds only the start. */
export interface ClockTrace {
  firstClock: number;
  weights: Uint32Array;
}

/** The figures of one phase, or of several together. */
export function peakOf(phases: PhaseActivity[]): Peak | undefined {
  const peaks = phases.flatMap((phase) => phase.peak ?? []);
  return peaks.sort((a, b) => b.weight - a.weight || a.clock - b.clock)[0];
}

export function averageWeight(phases: PhaseActivity[]): number | undefined {
  const clocks = phases.reduce((sum, phase) => sum + phase.clocks, 0);
  const weight = phases.reduce((sum, phase) => sum + phase.weight, 0);
  return clocks === 0 ? undefined : weight / clocks;
}

export function percentOfFull(activity: Activity, weight: number): number {
  return (100 * weight) / activity.fullWeight;
}
