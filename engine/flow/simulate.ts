import type { Circuit } from '../circuit/circuit.js';
import type { FaultList } from '../faults/stuck-at.js';
import type { Compactor } from '../hardware/compactor.js';
import { range } from '../math/bits.js';
import { mergeActivity } from '../power/activity-share.js';
import type { Activity } from '../power/activity.js';
import { loadWeights } from '../power/capacitance.js';
import { addStreams } from '../power/stream.js';
import { resetClocks } from '../sim/sequential/sequence.js';
import { mergeDroop } from '../supply/droop-share.js';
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
  const parts = await crew('grade', circuit, { ...job, firstDetected: shared }, (fraction) => {
    onProgress?.({ fraction, patterns: Math.floor(fraction * job.patterns), detected: countDetected(shared), total });
  });
  const signature = parts.reduce((sum, part) => sum ^ part);
  return gradingOf(faultModel, new Int32Array(shared), signature, started);
}

/** `started` is when grading began, by `performance.now()`. */
export function gradingOf(model: string, firstDetected: Int32Array, signature: bigint, started: number): Grading {
  return {
    model,
    total: firstDetected.length,
    detected: countDetected(firstDetected),
    firstDetected,
    curve: curveOf(firstDetected),
    signature,
    seconds: (performance.now() - started) / 1000,
  };
}

export async function measureDesign(
  design: Design,
  crew = ALONE,
  onProgress?: (fraction: number) => void,
): Promise<Activity> {
  const started = performance.now();
  const { circuit, supply, chip } = design;
  const passes = 1 + [supply, chip].filter(Boolean).length;
  const measure = async (pass: number, weights?: Int32Array): Promise<Activity> => {
    const report = (fraction: number): void => onProgress?.((pass + fraction) / passes);
    const shares = await crew('power', circuit, { ...appliedTestOf(design), weights }, report);
    const activity = withStalls(inRatedClocks(mergeActivity(shares), design), design.topoff?.stalls);
    return delayClocks(activity, resetClocks(design.nonScan));
  };
  const activity = await measure(0);
  if (!design.nonScan) {
    activity.stream = (await crew('stream', circuit, appliedTestOf(design))).reduce(addStreams);
  }
  if (supply) {
    const { weights, milliwatts } = loadWeights(circuit, supply);
    const { shift, capture } = await measure(1, weights);
    activity.dissipation = { shift, capture, milliwatts };
  }
  if (chip) {
    const report = (fraction: number): void => onProgress?.((passes - 1 + fraction) / passes);
    activity.droop = mergeDroop(
      circuit,
      chip,
      await crew('droop', circuit, { ...appliedTestOf(design), chip }, report),
    );
  }
  return { ...activity, seconds: (performance.now() - started) / 1000 };
}

/** The meter numbers clocks from the first pattern on. */
function delayClocks(activity: Activity, clocks: number): Activity {
  activity.clockTrace.firstClock += clocks;
  [activity.shift.peak, activity.capture.peak].forEach((peak) => peak && (peak.clock += clocks));
  return activity;
}

function countDetected(firstDetected: Int32Array): number {
  return firstDetected.reduce((count, pattern) => (pattern > 0 ? count + 1 : count), 0);
}

function curveOf(firstDetected: Int32Array): CurvePoint[] {
  const patterns = firstDetected.filter((pattern) => pattern > 0).sort();
  const curve: CurvePoint[] = [];
  patterns.forEach((pattern, index) => {
    if (patterns[index + 1] !== pattern) {
      curve.push({ patterns: pattern, detected: index + 1 });
    }
  });
  return curve;
}
