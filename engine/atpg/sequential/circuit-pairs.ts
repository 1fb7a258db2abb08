import type { Circuit } from '../../circuit/circuit.js';
import type { RailSites } from '../../faults/sequential/rail-sites.js';
import { writeInjections } from '../../faults/sequential/rail-sites.js';
import { GoodMachine } from '../../sim/sequential/good-machine.js';
import type { RailLayout } from '../../sim/sequential/rail-kernel.js';
import { INJECTION_WORDS, LANES, NODE_RAILS, RAIL } from '../../sim/sequential/rail-kernel.js';
import type { SequentialSetup } from '../../sim/sequential/sequence.js';
import { UNKNOWN } from '../../sim/sequential/sequence.js';

export const PAIRS = LANES / 2;
/** The words of a rail that hold the good circuits. The faulty ones follow. */
export const PAIR_WORDS = PAIRS / 32;

/** 64 copies of the good circuit, each beside a copy with one and the same fault. */
export class CircuitPairs {
  readonly layout: RailLayout;
  readonly rails: Int32Array;
  /** The good circuit's state after a reset. */
  readonly resetState: Uint8Array;
  /** The nodes computed so far, by which searches count their work. */
  work = 0;
  private readonly machine: GoodMachine<'injections'>;
  private afterReset: Int32Array = new Int32Array();

  constructor(
    readonly circuit: Circuit,
    private readonly sites: RailSites,
    private readonly setup: SequentialSetup,
    private readonly spoiled: Map<number, number[]>,
  ) {
    this.machine = new GoodMachine(circuit, setup, { injections: 2 * INJECTION_WORDS });
    this.layout = this.machine.kernel.layout;
    this.rails = this.machine.kernel.rails;
    this.resetState = this.machine.begin().state;
  }

  /** Puts in the fault, and returns the faulty circuit's state after a reset. */
  inject(fault: number): Uint8Array {
    const { kernel } = this.machine;
    const { firstInput, firstFlipFlop, firstStore } = this.layout;
    writeInjections(kernel.regions.injections, this.sites, new Int32Array(PAIRS).fill(fault), PAIRS);
    this.machine.state = this.resetState.map(() => UNKNOWN);
    kernel.spread(firstInput, this.setup.resetVector);
    this.settle();
    const faulty = this.resetState.map((_, flipFlop) => this.faultyValue(firstStore + flipFlop));
    this.setup.cleared.forEach((flipFlop) => (faulty[flipFlop] = 0));
    this.spoiled.get(fault)?.forEach((flipFlop) => (faulty[flipFlop] = UNKNOWN));
    this.machine.state = this.resetState;
    faulty.forEach((value, flipFlop) => {
      const at = (firstFlipFlop + flipFlop) * NODE_RAILS + PAIR_WORDS;
      this.rails.fill(-Number(value === 1), at, at + PAIR_WORDS);
      this.rails.fill(-Number(value === 0), at + RAIL, at + RAIL + PAIR_WORDS);
    });
    this.afterReset = this.rails.slice(firstFlipFlop * NODE_RAILS, (firstFlipFlop + faulty.length) * NODE_RAILS);
    return faulty;
  }

  reset(): void {
    this.rails.set(this.afterReset, this.layout.firstFlipFlop * NODE_RAILS);
  }

  /** Gives an input the same value in both circuits of the 32 pairs in `word`. */
  setInput(input: number, word: number, ones: number, zeros: number): void {
    const at = (this.layout.firstInput + input) * NODE_RAILS + word;
    this.rails[at] = this.rails[at + PAIR_WORDS] = ones;
    this.rails[at + RAIL] = this.rails[at + RAIL + PAIR_WORDS] = zeros;
  }

  settle(): void {
    this.work += this.layout.nodes;
    this.machine.kernel.settle(this.machine.kernel.regions.injections);
  }

  clock(): void {
    this.machine.kernel.clock();
  }

  /** The pairs in `word` in which an output is known in both circuits, and differs. */
  detections(word: number): number {
    const { rails, layout } = this;
    let lanes = 0;
    for (let at = layout.firstOutput * NODE_RAILS + word; at < layout.firstStore * NODE_RAILS; at += NODE_RAILS) {
      lanes |= (rails[at] & rails[at + RAIL + PAIR_WORDS]) | (rails[at + RAIL] & rails[at + PAIR_WORDS]);
    }
    return lanes;
  }

  private faultyValue(node: number): number {
    const at = node * NODE_RAILS + PAIR_WORDS;
    return this.rails[at] | this.rails[at + RAIL] ? this.rails[at] & 1 : UNKNOWN;
  }
}
