/** An at-speed test is simulated in the clocks that reach the circuit. This turns them into rated clocks. */
import type { Activity, ClockTrace, PhaseActivity } from '../power/activity.js';
import { MOST_TRACED_CLOCKS } from '../power/activity-share.js';
import type { ScanLayout } from '../sim/stimulus.js';
import { clocksPerPattern } from '../sim/stimulus.js';

interface Timing {
  layout?: ScanLayout;
  patterns: number;
}

/** The rated clock on which the circuit gets its `pulse`-th edge. */
export function ratedClock({ layout, patterns }: Timing, pulse: number): number {
  if (!layout?.atSpeed) {
    return pulse;
  }
  const captures = Math.min(patterns, Math.max(0, Math.floor((pulse - layout.shifts) / clocksPerPattern(layout))));
  return captures + (pulse - captures) * layout.atSpeed.divider;
}

/** The clocks between are idle, so no figure changes. */
export function inRatedClocks(activity: Activity, timing: Timing): Activity {
  if (!timing.layout?.atSpeed) {
    return activity;
  }
  const renumbered = ({ peak, ...phase }: PhaseActivity): PhaseActivity => ({
    ...phase,
    peak: peak && { ...peak, clock: ratedClock(timing, peak.clock) },
  });
  const { shift, capture, clockTrace } = activity;
  return {
    ...activity,
    shift: renumbered(shift),
    capture: renumbered(capture),
    clockTrace: spread(clockTrace, timing),
  };
}

function spread(trace: ClockTrace, timing: Timing): ClockTrace {
  const clockOf = (index: number): number => ratedClock(timing, trace.firstClock + index);
  const firstClock = clockOf(0);
  const weights = new Uint32Array(Math.min(clockOf(trace.weights.length - 1) - firstClock + 1, MOST_TRACED_CLOCKS));
  for (let index = 0; clockOf(index) - firstClock < weights.length; index++) {
    weights[clockOf(index) - firstClock] = trace.weights[index];
  }
  return { firstClock, weights };
}
