import type { Activity, ClockTrace, PhaseActivity } from '../power/activity.js';

/** Clocks on which a decoder works and all else stands still. */
export interface Stall {
  /** The clock that has to wait, numbered as if there were no stalls. */
  before: number;
  length: number;
}

export function stalledClocks(stalls: Stall[] = [], upTo = Infinity): number {
  return stalls.reduce((sum, { before, length }) => (before <= upTo ? sum + length : sum), 0);
}

/** Renumbers the clocks of an activity that was measured without the stalls. They are idle, so no figure changes. */
export function withStalls(activity: Activity, stalls: Stall[] = []): Activity {
  if (stalls.length === 0) {
    return activity;
  }
  const delayed = ({ peak, ...phase }: PhaseActivity): PhaseActivity => ({
    ...phase,
    peak: peak && { ...peak, clock: peak.clock + stalledClocks(stalls, peak.clock) },
  });
  const { shift, capture, clockTrace } = activity;
  return { ...activity, shift: delayed(shift), capture: delayed(capture), clockTrace: spread(clockTrace, stalls) };
}

function spread({ firstClock, weights }: ClockTrace, stalls: Stall[]): ClockTrace {
  const waits = new Map(stalls.map(({ before, length }) => [before, length]));
  const longer = new Uint32Array(weights.length + stalledClocks(stalls, firstClock + weights.length - 1));
  let delay = 0;
  weights.forEach((weight, index) => {
    delay += waits.get(firstClock + index) ?? 0;
    longer[index + delay] = weight;
  });
  return { firstClock, weights: longer };
}
