import type { Circuit } from '../../circuit/circuit.js';
import { lowestOne } from '../../math/bits.js';
import { GoodMachine } from '../../sim/sequential/good-machine.js';
import { INJECTION_WORDS, LANES, NODE_RAILS, RAIL, railLayoutOf } from '../../sim/sequential/rail-kernel.js';
import type { SequentialSetup, Step } from '../../sim/sequential/sequence.js';
import { UNKNOWN } from '../../sim/sequential/sequence.js';
import type { RailSites } from './rail-sites.js';
import { writeInjections } from './rail-sites.js';
import type { TimeRegion } from './time-lanes.js';
import { MOST_CHANGES, timeRegions } from './time-lanes.js';

/** Where a faulty circuit's state differs from the good one's: four times each such flip-flop, plus its value. */
export type StateDifference = number[];

// These mirror ../../sim/assembly/fault-groups.ts.
const GROUP_WORDS = 12;
const [INJECTIONS, DIFFERENCES, DETECTIONS, SPOILED] = [RAIL, RAIL + 1, RAIL + 3, RAIL + 4];
const VALUE_WORDS = 12;

const GROUP_INJECTION_WORDS = (LANES + 1) * INJECTION_WORDS;
const MOST_GROUPS = 128;
const MOST_DIFFERENCE_WORDS = 2 ** 24;

type List = 'differences' | 'spoiled';
type Region = List | TimeRegion | 'groups' | 'injections' | 'detections' | 'queue' | 'undo' | 'rules';

/** Runs faulty circuits beside the good one, 128 to a group and a clock at a time. */
export class FaultGroups {
  readonly good: GoodMachine<Region>;
  /** The most faults in one `run`. */
  readonly capacity: number;
  private readonly differenceWords: number;

  constructor(
    circuit: Circuit,
    private readonly sites: RailSites,
    setup: SequentialSetup,
    private readonly spoiled: Map<number, number[]>,
  ) {
    const { nodes, firstOutput, firstStore, firstFlipFlop } = railLayoutOf(circuit);
    this.differenceWords = VALUE_WORDS * circuit.flipFlops.length;
    const fitting = Math.ceil(MOST_DIFFERENCE_WORDS / (this.differenceWords + 1));
    const groups = Math.min(MOST_GROUPS, fitting, Math.ceil((sites.node.length + 1) / LANES));
    this.capacity = groups * LANES;
    this.good = new GoodMachine(circuit, setup, {
      groups: groups * GROUP_WORDS,
      injections: groups * GROUP_INJECTION_WORDS,
      differences: groups * this.differenceWords,
      spoiled: spoiled.size > 0 ? groups * this.differenceWords : 0,
      detections: groups * LANES,
      queue: 2 * Math.ceil(nodes / 64),
      undo: VALUE_WORDS * (MOST_CHANGES + nodes + circuit.flipFlops.length),
      rules: nodes - firstOutput,
      ...timeRegions(circuit, sites.node.length),
    });
    const { code, regions } = this.good.kernel;
    const { queue, undo, rules } = regions;
    rules.set(setup.observedFrom ?? circuit.outputs.map(() => 1));
    setup.cleared.forEach((flipFlop) => (rules[circuit.outputs.length + flipFlop] = 1));
    code.attachSequential(queue.byteOffset, undo.byteOffset, rules.byteOffset, firstOutput, firstStore, firstFlipFlop);
  }

  /**
   * Applies the steps to the good circuit and the `faults`, which rise by node, and brings their `differences` up to
   * date. Returns the pattern that detects each, or 0, where the first step is pattern `first`.
   */
  run(faults: Int32Array, differences: Map<number, StateDifference>, steps: Step[], first: number): Int32Array {
    const { code, regions } = this.good.kernel;
    const groups = Math.ceil(faults.length / LANES);
    const membersOf = (group: number): Int32Array => faults.subarray(group * LANES, (group + 1) * LANES);
    const before = this.good.state;
    regions.detections.fill(0);
    for (let group = 0; group < groups; group++) {
      this.load(group, membersOf(group));
      const states = Array.from(membersOf(group), (fault) => differences.get(fault));
      this.loadList(group, 'differences', states, before);
    }
    faults.forEach((fault) => differences.delete(fault));
    steps.forEach((step, index) => {
      const pattern = step === 'reset' ? 0 : first + index;
      this.good.apply(step, () => code.clockGroups(regions.groups.byteOffset, groups, pattern));
    });
    const after = this.good.state;
    for (let group = 0; group < groups; group++) {
      this.saveState(group, membersOf(group), differences, after);
    }
    return regions.detections.subarray(0, faults.length);
  }

  private load(group: number, members: Int32Array): void {
    const { injections, detections } = this.good.kernel.regions;
    const record = this.recordOf(group).fill(0);
    const list = injections.subarray(group * GROUP_INJECTION_WORDS);
    writeInjections(list, this.sites, members);
    members.forEach((_, lane) => (record[lane >> 5] |= 1 << (lane & 31)));
    record[INJECTIONS] = list.byteOffset;
    record[DETECTIONS] = detections.byteOffset + 4 * group * LANES;
    if (this.spoiled.size > 0) {
      const states = Array.from(members, (fault) => this.spoiled.get(fault)?.map((flipFlop) => 4 * flipFlop + UNKNOWN));
      this.loadList(group, 'spoiled', states, new Uint8Array(this.differenceWords / VALUE_WORDS));
    }
  }

  /** Turns each lane's difference from the `good` state into a list of flip-flops with their rails. */
  private loadList(group: number, list: List, states: (StateDifference | undefined)[], good: Uint8Array): void {
    const values = this.valuesOf(group, list);
    const places = new Map<number, number>();
    states.forEach((state, lane) => {
      for (const difference of state ?? []) {
        const flipFlop = difference >> 2;
        let at = places.get(flipFlop);
        if (at === undefined) {
          at = places.size * VALUE_WORDS;
          places.set(flipFlop, at);
          values.fill(-Number(good[flipFlop] === 1), at, at + RAIL);
          values.fill(-Number(good[flipFlop] === 0), at + RAIL, at + NODE_RAILS);
          values[at + NODE_RAILS] = this.good.kernel.layout.firstFlipFlop + flipFlop;
        }
        const flips = (value: number): number => Number((good[flipFlop] === value) !== ((difference & 3) === value));
        values[at + (lane >> 5)] ^= flips(1) << (lane & 31);
        values[at + RAIL + (lane >> 5)] ^= flips(0) << (lane & 31);
      }
    });
    const bounds = [values.byteOffset, values.byteOffset + 4 * places.size * VALUE_WORDS];
    this.recordOf(group).set(bounds, list === 'spoiled' ? SPOILED : DIFFERENCES);
  }

  private saveState(group: number, members: Int32Array, states: Map<number, StateDifference>, good: Uint8Array): void {
    const record = this.recordOf(group);
    const values = this.valuesOf(group, 'differences');
    for (let at = 0; 4 * at < record[DIFFERENCES + 1] - record[DIFFERENCES]; at += VALUE_WORDS) {
      const flipFlop = values[at + NODE_RAILS] - this.good.kernel.layout.firstFlipFlop;
      for (let word = 0; word < RAIL; word++) {
        const [ones, zeros] = [values[at + word], values[at + RAIL + word]];
        const differing = good[flipFlop] === UNKNOWN ? ones | zeros : ~(good[flipFlop] ? ones : zeros);
        for (let lanes = differing & record[word]; lanes !== 0; lanes &= lanes - 1) {
          const lane = lowestOne(lanes);
          const fault = members[32 * word + lane];
          const value = ((ones | zeros) >> lane) & 1 ? (ones >> lane) & 1 : UNKNOWN;
          const state = states.get(fault) ?? [];
          state.push(4 * flipFlop + value);
          states.set(fault, state);
        }
      }
    }
  }

  private recordOf(group: number): Int32Array {
    return this.good.kernel.regions.groups.subarray(group * GROUP_WORDS, (group + 1) * GROUP_WORDS);
  }

  private valuesOf(group: number, list: List): Int32Array {
    return this.good.kernel.regions[list].subarray(group * this.differenceWords);
  }
}
