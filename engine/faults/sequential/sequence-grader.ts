import type { Circuit } from '../../circuit/circuit.js';
import { LANES } from '../../sim/sequential/rail-kernel.js';
import type { SequentialSetup, Step } from '../../sim/sequential/sequence.js';
import type { FaultList } from '../stuck-at.js';
import type { StateDifference } from './fault-groups.js';
import { FaultGroups } from './fault-groups.js';
import type { RailSites } from './rail-sites.js';
import { railSitesOf } from './rail-sites.js';
import { spoiledClears } from './spoiled-clears.js';
import { TimeLanes, UNSETTLED } from './time-lanes.js';

/** Fewer clocks than this go through the groups alone. */
const WORTH_LANES = 24;

/**
 * Three-valued fault simulation of a test without scan, with fault dropping. A fault is detected when an observed output
 * is known in both the good and the faulty circuit, and differs.
 */
export class SequenceGrader {
  readonly sites: RailSites;
  /** No fault can keep a reset from setting every flip-flop. */
  private readonly isResetSure: boolean;
  private readonly groups: FaultGroups;
  private readonly byNode: Int32Array;
  private readonly differences = new Map<number, StateDifference>();
  private readonly timeLanes: TimeLanes;
  private live: Int32Array = new Int32Array();
  private applied = 0;

  /** `firstDetected` takes the pattern that detects each fault, counted from 1 and from the last `begin`. */
  constructor(
    circuit: Circuit,
    faults: FaultList,
    private readonly setup: SequentialSetup,
    readonly firstDetected: Int32Array = new Int32Array(faults.count),
  ) {
    this.sites = railSitesOf(circuit, faults);
    const spoiled = spoiledClears(circuit, faults, setup);
    this.isResetSure = setup.cleared.length === circuit.flipFlops.length && spoiled.size === 0;
    this.groups = new FaultGroups(circuit, this.sites, setup, spoiled);
    this.timeLanes = new TimeLanes(this.groups.good, this.sites);
    const { node } = this.sites;
    this.byNode = Int32Array.from(node.keys())
      .filter((fault) => node[fault] > 0)
      .sort((a, b) => node[a] - node[b] || a - b);
  }

  /** Starts a sequence, for the wanted faults whose `firstDetected` is still 0. */
  begin(isWanted: (fault: number) => boolean = () => true): this {
    this.live = select(this.byNode, (fault) => this.firstDetected[fault] === 0 && isWanted(fault));
    this.differences.clear();
    this.applied = 0;
    this.groups.good.begin();
    if (this.setup.start === 'reset' && !this.isResetSure) {
      this.stepThrough(this.live, ['reset'], this.groups.good.state);
    }
    return this;
  }

  /** Goes on with these steps. */
  apply(steps: Step[]): this {
    for (let done = 0; done < steps.length && this.live.length > 0; done += LANES) {
      const stretch = steps.slice(done, done + LANES);
      const { state } = this.groups.good;
      this.stepThrough(this.suitsTimeLanes(stretch) ? this.follow(stretch) : this.live, stretch, state);
      this.live = select(this.live, (fault) => this.firstDetected[fault] === 0);
      this.applied += stretch.length;
    }
    return this;
  }

  private suitsTimeLanes(steps: Step[]): boolean {
    const opensMask = this.setup.observedFrom?.some(
      (first) => first > this.applied + 1 && first <= this.applied + steps.length,
    );
    return steps.length >= WORTH_LANES && !opensMask && (this.isResetSure || !steps.includes('reset'));
  }

  /** Settles what it can of the faults that start in the good state, and returns all others. */
  private follow(steps: Step[]): Int32Array {
    const isLeft = new Uint8Array(this.firstDetected.length);
    this.differences.forEach((_, fault) => (isLeft[fault] = 1));
    const inStep = select(this.live, (fault) => isLeft[fault] === 0);
    const outcomes = this.timeLanes.follow(inStep, steps, this.applied + 1);
    for (let index = 0; index < inStep.length; index++) {
      isLeft[inStep[index]] = Number(outcomes[index] === UNSETTLED);
      this.firstDetected[inStep[index]] = Math.max(0, outcomes[index]);
    }
    return select(this.live, (fault) => isLeft[fault] === 1);
  }

  /** Runs the faults beside the good circuit, which starts in `state`. */
  private stepThrough(faults: Int32Array, steps: Step[], state: Uint8Array): void {
    const { groups } = this;
    for (let first = 0; first < faults.length; first += groups.capacity) {
      const batch = faults.subarray(first, first + groups.capacity);
      groups.good.state = state;
      const patterns = groups.run(batch, this.differences, steps, this.applied + 1);
      batch.forEach((fault, index) => (this.firstDetected[fault] = patterns[index]));
    }
  }
}

/** A typed array's own `filter` is several times slower. */
function select(faults: Int32Array, isKept: (fault: number) => boolean): Int32Array {
  const kept = new Int32Array(faults.length);
  let count = 0;
  for (let index = 0; index < faults.length; index++) {
    kept[count] = faults[index];
    count += Number(isKept(faults[index]));
  }
  return kept.subarray(0, count);
}

/** For each fault, the first of the steps that detects it, counted from 1; 0 if none does. */
export function gradeSteps(circuit: Circuit, faults: FaultList, setup: SequentialSetup, steps: Step[]): Int32Array {
  return new SequenceGrader(circuit, faults, setup).begin().apply(steps).firstDetected;
}
