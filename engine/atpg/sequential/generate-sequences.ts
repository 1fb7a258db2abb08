import type { Circuit } from '../../circuit/circuit.js';
import { undetectedIn } from '../../faults/detections.js';
import { SequenceGrader } from '../../faults/sequential/sequence-grader.js';
import { spoiledClears } from '../../faults/sequential/spoiled-clears.js';
import type { FaultList } from '../../faults/stuck-at.js';
import { range } from '../../math/bits.js';
import { Random } from '../../math/random.js';
import type { Pace } from '../../sim/pace.js';
import { UNHURRIED } from '../../sim/pace.js';
import type { SequentialSetup, Vector } from '../../sim/sequential/sequence.js';
import { UNKNOWN } from '../../sim/sequential/sequence.js';
import { withResetsHeld } from '../../sim/sequential/setup.js';
import { classifyFaults } from '../classify.js';
import { FaultClass } from '../fault-class.js';
import { hiddenByRepairs } from '../repaired-faults.js';
import { CircuitPairs, PAIRS } from './circuit-pairs.js';
import { relax } from './relax.js';
import { StateSearch } from './state-search.js';
import { TimeFrames } from './time-frames.js';

export interface SequenceOptions {
  /** Not 0 for the faults that need no test. */
  detected?: Int32Array;
  /** Scales every bound on the work. */
  effort?: number;
  pace?: Pace;
}

export interface SequenceTests {
  /** Each starts from a reset. Whatever its open bits are set to, it detects the faults that it is credited with. */
  sequences: Vector[][];
  /** A `FaultClass` for each fault. One that no sequence from reset can detect is redundant. */
  classes: Uint8Array;
}

const MOVES_PER_FAULT = 2 ** 23;
const LENGTHS = [1, 2, 4, 8, 16, 32];
const CONFLICTS_PER_FAULT = 300;

/** The work of each phase, in nodes computed. */
const STATE_WORK = 2e9;
const FRAME_WORK = 4e8;
const RANDOM_WORK = 1e9;

const RANDOM_LENGTH = 96;
const FRUITLESS_TRIALS = 100;
/** A random sequence favours each input's 1 by one of these, since long holds are what sequential circuits need. */
const BIASES = [0, 0.03, 0.5, 0.5, 0.97, 1];

/**
 * Sequential test generation from reset: short sequences with don't-cares. A search of the states decides what it can,
 * SAT on time frames takes circuits with many inputs and states, and biased random sequences go after what lies deeper.
 */
export async function generateSequences(
  circuit: Circuit,
  faults: FaultList,
  setup: SequentialSetup,
  options: SequenceOptions = {},
): Promise<SequenceTests> {
  const generation = new Generation(circuit, faults, setup, options);
  await generation.findRedundantLogic();
  await generation.searchStates();
  await generation.searchFrames();
  await generation.tryRandomSequences();
  return generation.compacted();
}

class Generation {
  private readonly sequences: Vector[][] = [];
  private readonly classes: Uint8Array;
  private readonly grader: SequenceGrader;
  /** Not 0 for the faults that are settled, one way or another. */
  private readonly settled: Int32Array;
  private readonly pairs: CircuitPairs;
  private readonly fixed: Vector;
  private readonly pace: Pace;
  private readonly effort: number;

  constructor(
    private readonly circuit: Circuit,
    private readonly faults: FaultList,
    setup: SequentialSetup,
    private readonly options: SequenceOptions,
  ) {
    const { held } = withResetsHeld(circuit, setup);
    this.fixed = Uint8Array.from(circuit.inputs, (net) => held.get(net) ?? UNKNOWN);
    this.classes = new Uint8Array(faults.count);
    this.settled = Int32Array.from(options.detected ?? this.classes);
    this.grader = new SequenceGrader(circuit, faults, { ...setup, observedFrom: undefined }, this.settled);
    this.pairs = new CircuitPairs(circuit, this.grader.sites, setup, spoiledClears(circuit, faults, setup));
    this.pace = options.pace ?? UNHURRIED;
    this.effort = options.effort ?? 1;
  }

  /** What full scan could not detect, no sequence can. */
  async findRedundantLogic(): Promise<void> {
    const { circuit, faults, settled, pace } = this;
    const withScan = await classifyFaults(circuit, faults, settled, { pace, conflicts: CONFLICTS_PER_FAULT });
    // A sequence can pulse a reset that a scan test holds, but cannot undo a repair.
    const final = [FaultClass.Redundant, ...(circuit.held.size === 0 ? [FaultClass.Held] : [])];
    withScan.forEach((found, fault) => {
      if (final.includes(found)) {
        this.giveUp(fault, found);
      }
    });
  }

  async searchStates(): Promise<void> {
    const { pairs, fixed } = this;
    const free = fixed.filter((value) => value === UNKNOWN).length;
    const search = new StateSearch(pairs, fixed, this.pace);
    const limit = pairs.work + this.effort * STATE_WORK;
    const isHidden = hiddenByRepairs(this.circuit, this.faults);
    for (const fault of this.targets('Searching the states')) {
      const moves = Math.min(MOVES_PER_FAULT * this.effort, ((limit - pairs.work) * PAIRS) / pairs.layout.nodes / 16);
      const state = pairs.inject(fault);
      const finding = state.includes(UNKNOWN) ? 'aborted' : await search.search(state, moves);
      if (finding === 'impossible') {
        this.giveUp(fault, free < fixed.length || isHidden(fault) ? FaultClass.Held : FaultClass.Redundant);
      } else if (finding !== 'aborted') {
        this.keep(finding);
      }
      await this.pace.breathe();
    }
  }

  async searchFrames(): Promise<void> {
    const frames = new TimeFrames(this.circuit, this.grader.sites, this.pairs.resetState, this.fixed);
    for (const length of LENGTHS) {
      for (const fault of this.targets(`Looking for tests of ${length} vectors`)) {
        if (frames.work > this.effort * FRAME_WORK) {
          return;
        }
        const state = this.pairs.inject(fault);
        const test = !state.includes(UNKNOWN) && frames.search(fault, state, length, CONFLICTS_PER_FAULT * this.effort);
        frames.work += this.pairs.layout.nodes;
        if (test) {
          this.keep(test);
        }
        await this.pace.breathe();
      }
    }
  }

  async tryRandomSequences(): Promise<void> {
    const { pairs, settled } = this;
    const random = new Random(1);
    const [start, budget] = [pairs.work, this.effort * RANDOM_WORK];
    for (let fruitless = 0; fruitless < FRUITLESS_TRIALS * this.effort && pairs.work < start + budget; fruitless++) {
      const sequence = this.randomSequence(random);
      const open = undetectedIn(settled);
      this.grader.begin().apply(sequence);
      pairs.work += (RANDOM_LENGTH * pairs.layout.nodes * open.length) / PAIRS;
      const found = open.filter((fault) => settled[fault] > 0).map((fault) => ({ fault, length: settled[fault] }));
      found.forEach(({ fault }) => (settled[fault] = 0));
      for (const { fault, length } of found.sort((a, b) => b.length - a.length)) {
        if (settled[fault] === 0 && pairs.work < start + budget) {
          pairs.inject(fault);
          this.keep(sequence.slice(0, length));
          fruitless = 0;
        }
        await this.pace.breathe();
      }
      this.pace.report('Trying random sequences', Math.min(1, (pairs.work - start) / budget));
      await this.pace.breathe();
    }
  }

  /** Long sequences tend to cover the short ones, so they go first, and one that then adds nothing is left out. */
  async compacted(): Promise<SequenceTests> {
    const { settled, classes, grader } = this;
    settled.forEach((pattern, fault) => {
      classes[fault] ||= pattern === 0 ? FaultClass.Aborted : FaultClass.Testable;
      settled[fault] = classes[fault] === FaultClass.Testable ? (this.options.detected?.[fault] ?? 0) : 1;
    });
    const sequences: Vector[][] = [];
    for (const sequence of this.sequences.toReversed().sort((a, b) => b.length - a.length)) {
      const before = settled.slice();
      grader.begin().apply(sequence);
      const length = settled.reduce((last, pattern, fault) => (before[fault] ? last : Math.max(last, pattern)), 0);
      if (length > 0) {
        sequences.push(sequence.slice(0, length));
      }
      await this.pace.breathe();
    }
    return { sequences, classes };
  }

  private *targets(task: string): Generator<number> {
    for (let fault = 0; fault < this.faults.count; fault++) {
      if (this.settled[fault] === 0 && this.grader.sites.node[fault] > 0) {
        this.pace.report(task, fault / this.faults.count);
        yield fault;
      }
    }
  }

  /** The sequence is a test for the fault that was injected last. */
  private keep(sequence: Vector[]): void {
    const cube = relax(this.pairs, sequence, this.fixed);
    this.grader.begin().apply(cube);
    this.sequences.push(cube);
  }

  private giveUp(fault: number, reason: FaultClass): void {
    this.classes[fault] = reason;
    this.settled[fault] = 1;
  }

  private randomSequence(random: Random): Vector[] {
    const biases = Array.from(this.fixed, (value) => (value === UNKNOWN ? BIASES[random.below(BIASES.length)] : value));
    return range(RANDOM_LENGTH).map(() => Uint8Array.from(biases, (bias) => Number(random.fraction() < bias)));
  }
}
