import type { Circuit } from '../../circuit/circuit.js';
import type { SequentialSetup, Step } from '../../sim/sequential/sequence.js';
import { UNKNOWN } from '../../sim/sequential/sequence.js';
import { writeLane } from '../../sim/sequential/steps.js';
import { BLOCK } from '../../sim/stimulus.js';
import { FaultSimulator } from '../fault-simulator.js';
import type { FaultList } from '../stuck-at.js';
import type { StateDifference } from './fault-groups.js';
import { FaultGroups } from './fault-groups.js';
import type { RailSites } from './rail-sites.js';
import { railSitesOf } from './rail-sites.js';
import { spoiledClears } from './spoiled-clears.js';

/** Most faults fall early, so the groups are formed anew after a stretch as long as all before it, but at least this. */
const SHORTEST_STRETCH = 16;
const WORTH_SCREENING = 64;

/**
 * Three-valued fault simulation of a test without scan, with fault dropping. A fault is detected when an observed output
 * is known in both the good and the faulty circuit, and differs.
 */
export class SequenceGrader {
  readonly sites: RailSites;
  /** No fault can keep a reset from setting every flip-flop. */
  readonly isResetSure: boolean;
  private readonly groups: FaultGroups;
  private readonly byNode: Int32Array;
  private readonly differences = new Map<number, StateDifference>();
  private logic?: FaultSimulator;
  private live: Int32Array = new Int32Array();
  private applied = 0;

  /** `firstDetected` takes the pattern that detects each fault, counted from 1 and from the last `begin`. */
  constructor(
    private readonly circuit: Circuit,
    private readonly faults: FaultList,
    private readonly setup: SequentialSetup,
    readonly firstDetected: Int32Array = new Int32Array(faults.count),
  ) {
    this.sites = railSitesOf(circuit, faults);
    const spoiled = spoiledClears(circuit, faults, setup);
    this.isResetSure = setup.cleared.length === circuit.flipFlops.length && spoiled.size === 0;
    this.groups = new FaultGroups(circuit, this.sites, setup, spoiled);
    const { node } = this.sites;
    this.byNode = Int32Array.from(node.keys())
      .filter((fault) => node[fault] > 0)
      .sort((a, b) => node[a] - node[b] || a - b);
  }

  /** Starts a sequence, for the faults whose `firstDetected` is still 0. */
  begin(): this {
    this.live = this.byNode.filter((fault) => this.firstDetected[fault] === 0);
    this.differences.clear();
    this.applied = 0;
    this.groups.good.begin();
    if (this.setup.start === 'reset' && !this.isResetSure) {
      this.simulate(this.live, ['reset']);
    }
    return this;
  }

  /** Goes on with these steps. */
  apply(steps: Step[]): this {
    for (let done = 0; done < steps.length && this.live.length > 0;) {
      const stretch = steps.slice(done, done + Math.min(BLOCK, Math.max(SHORTEST_STRETCH, this.applied)));
      this.simulate(stretch.length >= WORTH_SCREENING ? this.screen(stretch) : this.live, stretch);
      this.live = this.live.filter((fault) => this.firstDetected[fault] === 0);
      this.applied += stretch.length;
      done += stretch.length;
    }
    return this;
  }

  private simulate(faults: Int32Array, steps: Step[]): void {
    const { groups } = this;
    const { state } = groups.good;
    for (let first = 0; first === 0 || first < faults.length; first += groups.capacity) {
      const batch = faults.subarray(first, first + groups.capacity);
      groups.good.state = state;
      const patterns = groups.run(batch, this.differences, steps, this.applied + 1);
      batch.forEach((fault, index) => (this.firstDetected[fault] = patterns[index]));
    }
  }

  /**
   * Leaves out the faults that cannot matter in a stretch: they start in the good state, and under the good circuit's
   * inputs and states they reach no output and no flip-flop. That is found for all clocks at once, in two values.
   */
  private screen(steps: Step[]): Int32Array {
    this.logic ??= new FaultSimulator(this.circuit, this.faults, { fill: () => undefined });
    const { logic } = this;
    if (!this.trace(steps, logic.good.inputs)) {
      return this.live;
    }
    const inStep = this.live.filter((fault) => !this.differences.has(fault));
    const strays = new Uint8Array(this.faults.count);
    logic.good.respond();
    logic.live.set(inStep.sort());
    logic.detect(inStep.length, steps.length, (fault) => (strays[fault] = 1));
    return this.live.filter((fault) => strays[fault] === 1 || this.differences.has(fault));
  }

  /** Fills `planes` with the good inputs and state on each step, and tells whether two values are enough. */
  private trace(steps: Step[], planes: Int32Array): boolean {
    const { good } = this.groups;
    const start = good.state;
    planes.fill(0);
    const isKnown = steps.every((step, lane) => {
      const { state } = good;
      good.apply(step);
      if (step === 'reset') {
        return this.isResetSure;
      }
      writeLane(planes, 0, lane, step);
      writeLane(planes, step.length, lane, state);
      return !step.includes(UNKNOWN) && !state.includes(UNKNOWN);
    });
    good.state = start;
    return isKnown;
  }
}

/** For each fault, the first of the steps that detects it, counted from 1; 0 if none does. */
export function gradeSteps(circuit: Circuit, faults: FaultList, setup: SequentialSetup, steps: Step[]): Int32Array {
  return new SequenceGrader(circuit, faults, setup).begin().apply(steps).firstDetected;
}
