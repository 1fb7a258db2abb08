import type { Activity, ChainActivity, PhaseActivity } from './activity.js';
import { peakOf } from './activity.js';

/** The activity of some of a test's clocks, as plain data. All its sums are whole numbers, so they add in any order. */
export interface ActivityShare extends Omit<Activity, 'patternTrace' | 'seconds'> {
  buckets: Buckets;
  /** Of a sample: the part of `netToggles` that falls on launch and capture clocks. */
  captureToggles?: Float64Array;
}

/** The heaviest clock, the sum of weights and the number of clocks in each bucket of the pattern trace. */
export interface Buckets {
  patternsPerBucket: number;
  peak: Uint32Array;
  weight: Float64Array;
  clocks: Float64Array;
}

export const MOST_BUCKETS = 16_384;
export const MOST_TRACED_CLOCKS = 2 ** 20;

/** Puts together shares, at least one, that between them cover each clock of a test once. `seconds` is left at 0. */
export function mergeActivity(shares: ActivityShare[]): Activity {
  const { buckets, ...activity } = shares.reduce(addActivity);
  const average = Float32Array.from(buckets.weight, (weight, bucket) => weight / Math.max(buckets.clocks[bucket], 1));
  const patternTrace = { patternsPerBucket: buckets.patternsPerBucket, peak: buckets.peak, average };
  return { ...activity, patternTrace, seconds: 0 };
}

export function addActivity(a: ActivityShare, b: ActivityShare): ActivityShare {
  return {
    fullWeight: a.fullWeight,
    shift: addPhases(a.shift, b.shift),
    capture: addPhases(a.capture, b.capture),
    toggles: a.toggles + b.toggles,
    netToggles: addEach(a.netToggles, b.netToggles),
    ...(a.captureToggles && b.captureToggles && { captureToggles: addEach(a.captureToggles, b.captureToggles) }),
    netOnes: addEach(a.netOnes, b.netOnes),
    generator: {
      transitions: a.generator.transitions + b.generator.transitions,
      steps: a.generator.steps + b.generator.steps,
    },
    chains: a.chains.map((chain, index) => addChains(chain, b.chains[index])),
    buckets: {
      patternsPerBucket: a.buckets.patternsPerBucket,
      peak: a.buckets.peak.map((peak, bucket) => Math.max(peak, b.buckets.peak[bucket])),
      weight: addEach(a.buckets.weight, b.buckets.weight),
      clocks: addEach(a.buckets.clocks, b.buckets.clocks),
    },
    clockTrace: {
      firstClock: a.clockTrace.firstClock,
      weights: a.clockTrace.weights.map((weight, clock) => weight + b.clockTrace.weights[clock]),
    },
  };
}

function addPhases(a: PhaseActivity, b: PhaseActivity): PhaseActivity {
  const peak = peakOf([a, b]);
  const histogram = addEach(a.histogram, b.histogram);
  return { clocks: a.clocks + b.clocks, weight: a.weight + b.weight, histogram, ...(peak && { peak }) };
}

function addChains(a: ChainActivity, b: ChainActivity): ChainActivity {
  return {
    scanIn: a.scanIn + b.scanIn,
    scanOut: a.scanOut + b.scanOut,
    weightedIn: a.weightedIn + b.weightedIn,
    weightedOut: a.weightedOut + b.weightedOut,
    toggles: a.toggles + b.toggles,
  };
}

function addEach(a: Float64Array, b: Float64Array): Float64Array {
  const sums = new Float64Array(a.length);
  for (let index = 0; index < sums.length; index++) {
    sums[index] = a[index] + b[index];
  }
  return sums;
}
