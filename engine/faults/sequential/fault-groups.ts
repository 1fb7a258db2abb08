import type { Circuit } from '../../circuit/circuit.js';
import { GoodMachine } from '../../sim/sequential/good-machine.js';
import { INJECTION_WORDS, LANES, NODE_RAILS, RAIL, railLayoutOf } from '../../sim/sequential/rail-kernel.js';
import type { SequentialSetup, Step } from '../../sim/sequential/sequence.js';
import { UNKNOWN } from '../../sim/sequential/sequence.js';
import type { RailSites } from './rail-sites.js';
import { writeInjections } from './rail-sites.js';

/** Where a faulty circuit's state differs from the good one's: four times each such flip-flop, plus its value. */
export type StateDifference = number[];

// These mirror ../../sim/assembly/fault-groups.ts.
const GROUP_WORDS = 8;
const [INJECTIONS, DIFFERENCES, DIFFERENCES_END, DETECTIONS] = [RAIL, RAIL + 1, RAIL + 2, RAIL + 3];
const VALUE_WORDS = 12;

const GROUP_INJECTION_WORDS = (LANES + 1) * INJECTION_WORDS;
const MOST_GROUPS = 128;
const MOST_DIFFERENCE_WORDS = 2 ** 24;

type Region = 'groups' | 'injections' | 'differences' | 'detections' | 'queue' | 'undo' | 'rules';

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
      detections: groups * LANES,
      queue: 2 * Math.ceil(nodes / 64),
      undo: VALUE_WORDS * (nodes + circuit.flipFlops.length),
      rules: nodes - firstOutput,
    });
    const { code, regions } = this.good.kernel;
    const { queue, undo, rules } = regions;
    rules.set(setup.observedFrom ?? circuit.outputs.map(() => 1));
    setup.cleared.forEach((flipFlop) => (rules[circuit.outputs.length + flipFlop] = 1));
    code.attachGroups(queue.byteOffset, undo.byteOffset, rules.byteOffset, firstOutput, firstStore, firstFlipFlop);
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
      this.loadState(group, membersOf(group), differences, before);
    }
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
  }

  private loadState(group: number, members: Int32Array, states: Map<number, StateDifference>, good: Uint8Array): void {
    const values = this.valuesOf(group);
    const places = new Map<number, number>();
    members.forEach((fault, lane) => {
      for (const difference of states.get(fault) ?? []) {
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
      states.delete(fault);
    });
    this.recordOf(group)[DIFFERENCES] = values.byteOffset;
    this.recordOf(group)[DIFFERENCES_END] = values.byteOffset + 4 * places.size * VALUE_WORDS;
  }

  private saveState(group: number, members: Int32Array, states: Map<number, StateDifference>, good: Uint8Array): void {
    const record = this.recordOf(group);
    const values = this.valuesOf(group);
    for (let at = 0; 4 * at < record[DIFFERENCES_END] - record[DIFFERENCES]; at += VALUE_WORDS) {
      const flipFlop = values[at + NODE_RAILS] - this.good.kernel.layout.firstFlipFlop;
      for (let word = 0; word < RAIL; word++) {
        const [ones, zeros] = [values[at + word], values[at + RAIL + word]];
        const differing = [~zeros, ~ones, ones | zeros][good[flipFlop]];
        for (let lanes = differing & record[word]; lanes !== 0; lanes &= lanes - 1) {
          const lane = 31 - Math.clz32(lanes & -lanes);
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

  private valuesOf(group: number): Int32Array {
    return this.good.kernel.regions.differences.subarray(group * this.differenceWords);
  }
}
