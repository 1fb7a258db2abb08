import type { ClockTrace, PhaseActivity } from './activity.js';
import type { Buckets } from './activity-share.js';
import { MOST_BUCKETS, MOST_TRACED_CLOCKS } from './activity-share.js';

/** Keeps the histograms, peaks and traces of a test's clocks, which may come in any order. */
export class ClockTally {
  readonly shift: PhaseActivity;
  readonly capture: PhaseActivity;
  readonly buckets: Buckets;
  readonly clockTrace: ClockTrace;

  /** The test has `clocks` counted clocks, one after the other from `firstClock` on. */
  constructor(fullWeight: number, patterns: number, firstClock: number, clocks: number) {
    this.shift = { clocks: 0, weight: 0, histogram: new Float64Array(fullWeight + 1) };
    this.capture = { clocks: 0, weight: 0, histogram: new Float64Array(fullWeight + 1) };
    const patternsPerBucket = Math.ceil(patterns / MOST_BUCKETS);
    const count = Math.ceil(patterns / patternsPerBucket);
    this.buckets = {
      patternsPerBucket,
      peak: new Uint32Array(count),
      weight: new Float64Array(count),
      clocks: new Float64Array(count),
    };
    this.clockTrace = { firstClock, weights: new Uint32Array(Math.min(clocks, MOST_TRACED_CLOCKS)) };
  }

  add(phase: PhaseActivity, pattern: number, clock: number, weight: number): void {
    const { buckets, clockTrace } = this;
    phase.clocks++;
    phase.weight += weight;
    phase.histogram[weight]++;
    if (!phase.peak || weight > phase.peak.weight || (weight === phase.peak.weight && clock < phase.peak.clock)) {
      phase.peak = { weight, pattern, clock };
    }
    const bucket = Math.floor((pattern - 1) / buckets.patternsPerBucket);
    buckets.peak[bucket] = Math.max(buckets.peak[bucket], weight);
    buckets.weight[bucket] += weight;
    buckets.clocks[bucket]++;
    if (clock - clockTrace.firstClock < clockTrace.weights.length) {
      clockTrace.weights[clock - clockTrace.firstClock] = weight;
    }
  }
}
