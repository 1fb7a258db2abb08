import type { Circuit } from '../../circuit/circuit.js';
import type { GoodMachine } from '../../sim/sequential/good-machine.js';
import { INJECTION_WORDS, LANES, NODE_RAILS, RAIL, railLayoutOf } from '../../sim/sequential/rail-kernel.js';
import type { Step } from '../../sim/sequential/sequence.js';
import type { RailSites } from './rail-sites.js';

export type TimeRegion = 'clocks' | 'trace' | 'goodSinks' | 'touched' | 'oneInjection' | 'followed';

/** What `TimeLanes` says of a fault that it cannot follow to the end. */
export const UNSETTLED = -1;

/** The changes of nodes after which a fault is cheaper in a group. */
export const MOST_CHANGES = 1000;

export function timeRegions(circuit: Circuit, faults: number): Record<TimeRegion, number> {
  const { nodes, firstOutput } = railLayoutOf(circuit);
  return {
    clocks: 3 * RAIL,
    trace: NODE_RAILS * (circuit.inputs.length + circuit.flipFlops.length),
    goodSinks: NODE_RAILS * (nodes - firstOutput),
    touched: MOST_CHANGES + nodes,
    oneInjection: INJECTION_WORDS,
    followed: faults,
  };
}

/**
 * Simulates one fault at a time on up to 128 clocks at once. That settles the many faults which disturb the state seldom
 * and briefly, for far less than stepping them through every clock.
 */
export class TimeLanes {
  constructor(
    private readonly good: GoodMachine<TimeRegion>,
    private readonly sites: RailSites,
  ) {
    const { clocks, oneInjection, goodSinks, touched } = good.kernel.regions;
    good.kernel.code.attachTimeLanes(
      clocks.byteOffset,
      oneInjection.byteOffset,
      goodSinks.byteOffset,
      touched.byteOffset,
    );
  }

  /**
   * Takes the good machine through the steps, of which the first is pattern `first`. The faults start in the good state,
   * and none can spoil a reset. For each it gives the pattern that detects it, 0 if it ends in the good state, or `UNSETTLED`.
   */
  follow(faults: Int32Array, steps: Step[], first: number): Int32Array {
    const { good, sites } = this;
    const { code, regions, rails, layout } = good.kernel;
    const { trace, followed } = regions;
    steps.forEach((step, lane) =>
      good.apply(step, () => code.keepLane(trace.byteOffset, trace.length / NODE_RAILS, lane)),
    );
    const { state } = good;
    rails.set(trace, layout.firstInput * NODE_RAILS);
    good.kernel.settle();
    regions.goodSinks.set(rails.subarray(layout.firstOutput * NODE_RAILS));
    this.markClocks(steps);
    for (let index = 0; index < faults.length; index++) {
      const fault = faults[index];
      followed[index] = 8 * sites.node[fault] + 2 * sites.spot[fault] + 1 - sites.value[fault];
    }
    code.followFaults(followed.byteOffset, faults.length, first, MOST_CHANGES);
    good.state = state;
    return followed.subarray(0, faults.length);
  }

  /** Fills the `Clocks` of assembly/time-lanes.ts. */
  private markClocks(steps: Step[]): void {
    const clocks = this.good.kernel.regions.clocks.fill(0);
    const isClock = (lane: number): boolean => lane >= 0 && steps[lane] !== 'reset';
    for (let lane = 0; lane < Math.min(LANES, steps.length); lane++) {
      const flags = isClock(lane) ? [true, isClock(lane - 1), lane === steps.length - 1] : [];
      flags.forEach((flag, rail) => (clocks[rail * RAIL + (lane >> 5)] |= Number(flag) << (lane & 31)));
    }
  }
}
