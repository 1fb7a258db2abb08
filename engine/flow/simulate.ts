import type { Circuit } from '../circuit/circuit.js';
import { countDetected } from '../faults/detections.js';
import { newOpening } from '../faults/opening.js';
import type { FaultList } from '../faults/stuck-at.js';
import type { Compactor } from '../hardware/compactor.js';
import { range } from '../math/bits.js';
import type { ActivityShare } from '../power/activity-share.js';
import { addActivity, mergeActivity } from '../power/activity-share.js';
import type { Activity } from '../power/activity.js';
import { loadWeights } from '../power/capacitance.js';
import type { PowerSample } from '../power/sample.js';
import { extrapolate } from '../power/sample.js';
import type { StreamCounts } from '../power/stream.js';
import { addStreams } from '../power/stream.js';
import { resetClocks } from '../sim/sequential/sequence.js';
import type { DroopShare } from '../supply/droop-share.js';
import { addDroop, droopOf } from '../supply/droop-share.js';
import type { Design } from './design.js';
import { inRatedClocks } from './pacing.js';
import type { CurvePoint, Grading } from './results.js';
import { withStalls } from './stalls.js';
import type { AppliedTest, JobKind, Jobs } from './work.js';
import { startWork } from './work.js';

/** Runs a job to its end on one or more threads, and gives their shares. It calls `onProgress` now and then. */
export type Crew = <Kind extends JobKind>(
  kind: Kind,
  circuit: Circuit,
  input: Jobs[Kind]['input'],
  onProgress?: (fraction: number) => void,
) => Promise<Jobs[Kind]['share'][]>;

/** The crew that is just the calling thread. */
export const ALONE: Crew = (kind, circuit, input) => {
  const work = startWork(kind, circuit, input);
  range(work.blocks).forEach((block) => work.run(block));
  return Promise.resolve([work.share()]);
};

export interface GradingProgress {
  fraction: number;
  patterns: number;
  detected: number;
  total: number;
}

export interface GradingRequest extends AppliedTest {
  circuit: Circuit;
  faultModel: string;
  faults: FaultList;
  /** Without one the signature is 0. */
  compactor?: Compactor;
}

export function appliedTestOf({ generator, topoff, layout, nonScan, patterns }: Design): AppliedTest {
  const continuation = topoff && { after: topoff.after, patterns: topoff.patterns };
  return { source: { generator }, continuation, layout, nonScan, patterns };
}

export function gradeDesign(
  design: Design,
  crew = ALONE,
  onProgress?: (progress: GradingProgress) => void,
): Promise<Grading> {
  const { circuit, faultModel, faults, compactor } = design;
  return gradePatterns({ ...appliedTestOf(design), circuit, faultModel, faults, compactor }, crew, onProgress);
}

export async function gradePatterns(
  { circuit, faultModel, ...job }: GradingRequest,
  crew = ALONE,
  onProgress?: (progress: GradingProgress) => void,
): Promise<Grading> {
  const started = performance.now();
  const total = job.faults.count;
  const shared = new Int32Array(new SharedArrayBuffer(total * Int32Array.BYTES_PER_ELEMENT));
  const parts = await crew('grade', circuit, { ...job, firstDetected: shared, opening: newOpening() }, (fraction) => {
    onProgress?.({ fraction, patterns: Math.floor(fraction * job.patterns), detected: countDetected(shared), total });
  });
  const signature = parts.reduce((sum, part) => sum ^ part);
  return gradingOf(faultModel, new Int32Array(shared), signature, started);
}

/** `started` is when grading began, by `performance.now()`. */
export function gradingOf(model: string, firstDetected: Int32Array, signature: bigint, started: number): Grading {
  const curve = curveOf(firstDetected);
  return {
    model,
    total: firstDetected.length,
    detected: curve.at(-1)?.detected ?? 0,
    firstDetected,
    curve,
    signature,
    seconds: (performance.now() - started) / 1000,
  };
}

/** Measures every clock, or only a `sample` of them. */
export async function measureDesign(
  design: Design,
  crew = ALONE,
  onProgress?: (fraction: number) => void,
  sample?: PowerSample,
): Promise<Activity> {
  const started = performance.now();
  const { circuit, layout, patterns } = design;
  const measured = activityOf(design, await measureShares(design, crew, onProgress, sample));
  const activity = sample && layout ? extrapolate(measured, { circuit, layout, patterns, sample }) : measured;
  return { ...activity, seconds: (performance.now() - started) / 1000 };
}

/** What the meters counted, each summed over the crew. */
export interface PowerShares {
  activity: ActivityShare;
  stream?: StreamCounts;
  /** With each net weighed by its capacitance. */
  dissipation?: ActivityShare;
  droop?: DroopShare;
}

export async function measureShares(
  design: Design,
  crew: Crew,
  onProgress?: (fraction: number) => void,
  sample?: PowerSample,
): Promise<PowerShares> {
  const { circuit, supply, chip } = design;
  const test = appliedTestOf(design);
  const passes = 1 + [supply, chip].filter(Boolean).length;
  const reportOn = (pass: number) => (fraction: number) => onProgress?.((pass + fraction) / passes);
  const measure = async (pass: number, weights?: Int32Array): Promise<ActivityShare> =>
    (await crew('power', circuit, { ...test, weights, sample }, reportOn(pass))).reduce(addActivity);
  return {
    activity: await measure(0),
    stream: design.nonScan ? undefined : (await crew('stream', circuit, { ...test, sample })).reduce(addStreams),
    dissipation: supply && (await measure(1, loadWeights(circuit, supply).weights)),
    droop: chip && (await crew('droop', circuit, { ...test, chip }, reportOn(passes - 1))).reduce(addDroop),
  };
}

/** From shares that cover the whole test, which it may change. `seconds` is left at 0. */
export function activityOf(design: Design, shares: PowerShares): Activity {
  const { circuit, supply, chip } = design;
  const activity = onTestClocks(shares.activity, design);
  if (shares.stream) {
    activity.stream = shares.stream;
  }
  if (supply && shares.dissipation) {
    const { shift, capture } = onTestClocks(shares.dissipation, design);
    activity.dissipation = { shift, capture, milliwatts: loadWeights(circuit, supply).milliwatts };
  }
  if (chip && shares.droop) {
    activity.droop = droopOf(circuit, chip, shares.droop);
  }
  return activity;
}

function onTestClocks(share: ActivityShare, design: Design): Activity {
  const activity = withStalls(inRatedClocks(mergeActivity([share]), design), design.topoff?.stalls);
  return delayClocks(activity, resetClocks(design.nonScan));
}

/** The meter numbers clocks from the first pattern on. */
function delayClocks(activity: Activity, clocks: number): Activity {
  activity.clockTrace.firstClock += clocks;
  [activity.shift.peak, activity.capture.peak].forEach((peak) => {
    if (peak) {
      peak.clock += clocks;
    }
  });
  return activity;
}

function curveOf(firstDetected: Int32Array): CurvePoint[] {
  const newlyDetected = new Map<number, number>();
  for (let fault = 0; fault < firstDetected.length; fault++) {
    const pattern = firstDetected[fault];
    if (pattern > 0) {
      newlyDetected.set(pattern, (newlyDetected.get(pattern) ?? 0) + 1);
    }
  }
  let detected = 0;
  return Array.from(Int32Array.from(newlyDetected.keys()).sort(), (patterns) => {
    detected += newlyDetected.get(patterns) ?? 0;
    return { patterns, detected };
  });
}
