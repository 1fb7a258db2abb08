/** Simulating a test in portions, on machines that share nothing, and putting the results together. */
import type { Activity } from '../power/activity.js';
import { addActivity } from '../power/activity-share.js';
import { addStreams } from '../power/stream.js';
import type { Pace } from '../sim/pace.js';
import { addDroop } from '../supply/droop-share.js';
import type { Design } from './design.js';
import type { MaskingShare } from './masking.js';
import { addMasking, maskedIn, maskingShareOf } from './masking.js';
import type { Portion } from './portion.js';
import type { Grading } from './results.js';
import type { Crew, PowerShares } from './simulate.js';
import { activityOf, gradeDesign, gradingOf, measureShares } from './simulate.js';

/** What some portions of a test come to. Shard files store it, so a change of its shape is a change of their format. */
export interface TestShare extends PowerShares {
  grading: Pick<Grading, 'firstDetected' | 'signature'>;
  masking?: MaskingShare;
}

export interface PortionRequest {
  design: Design;
  findsMasked: boolean;
  portion: Portion;
}

/** Simulates one portion of a test. It reports to `pace`. */
export async function simulatePortion(
  { design, findsMasked, portion }: PortionRequest,
  team: Crew,
  pace: Pace,
): Promise<TestShare> {
  const crew: Crew = (kind, circuit, input, onProgress) => team(kind, circuit, { ...input, portion }, onProgress);
  const { firstDetected, signature } = await gradeDesign(design, crew, ({ fraction }) =>
    pace.report('Grading', fraction),
  );
  const onMasking = (fraction: number): void => pace.report('Finding masked faults', fraction);
  return {
    grading: { firstDetected, signature },
    masking: findsMasked ? await maskingShareOf(design, firstDetected, portion, crew, pace, onMasking) : undefined,
    ...(await measureShares(design, crew, (fraction) => pace.report('Measuring power', fraction))),
  };
}

export function addTestShares(a: TestShare, b: TestShare): TestShare {
  return {
    grading: {
      firstDetected: a.grading.firstDetected.map((pattern, fault) => earlier(pattern, b.grading.firstDetected[fault])),
      signature: a.grading.signature ^ b.grading.signature,
    },
    masking: a.masking && b.masking && addMasking(a.masking, b.masking),
    activity: addActivity(a.activity, b.activity),
    stream: a.stream && b.stream && addStreams(a.stream, b.stream),
    dissipation: a.dissipation && b.dissipation && addActivity(a.dissipation, b.dissipation),
    droop: a.droop && b.droop && addDroop(a.droop, b.droop),
  };
}

/** The results of a test, from the sum of all its portions. Nothing is simulated. */
export function resultsOfShare(design: Design, share: TestShare): { grading: Grading; activity: Activity } {
  const { firstDetected, signature } = share.grading;
  const grading = gradingOf(design.faultModel, firstDetected, signature, performance.now());
  return {
    grading: share.masking ? { ...grading, masked: maskedIn(design, grading, share.masking) } : grading,
    activity: activityOf(design, share),
  };
}

/** 0 stands for no pattern. */
function earlier(a: number, b: number): number {
  return a === 0 || b === 0 ? a + b : Math.min(a, b);
}
