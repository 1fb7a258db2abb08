import type { Circuit } from '../circuit/circuit.js';
import { BlockSimulator } from '../sim/block-simulator.js';
import { networkOf } from '../sim/network.js';
import { delayLanes } from '../sim/planes.js';
import type { Planes, ScanLayout, Stimulus } from '../sim/stimulus.js';
import { BLOCK, WORDS } from '../sim/stimulus.js';
import { storedStimulus } from '../sim/stored-stimulus.js';
import { vectorsIn } from '../sim/two-frames.js';

/**
 * What a block of patterns puts on the circuit around its launch and capture clocks. Each frame holds a row for every
 * node of the circuit's network, and a clock leads from one frame to the next.
 */
export class ClockFrames {
  readonly frames: Planes[];
  /** Whether the first of the clocks starts transitions that must arrive within one period. */
  readonly isTimed: boolean;
  /** The circuit goes straight from pattern to pattern, so the first pattern has no clock. */
  private readonly isPerClock: boolean;
  private readonly applied: BlockSimulator;
  private readonly plain: BlockSimulator;
  private readonly literalOf: Int32Array;

  constructor(
    private readonly circuit: Circuit,
    stimulus: Stimulus,
    private readonly layout: ScanLayout | undefined,
  ) {
    this.applied = new BlockSimulator(circuit, stimulus, layout);
    this.plain = new BlockSimulator(circuit, storedStimulus([]), undefined);
    this.literalOf = networkOf(circuit).literalOf;
    this.isTimed = !layout || layout.atSpeed !== undefined;
    this.isPerClock = !layout || layout.holdsOutputs === true;
    this.frames = Array.from({ length: layout?.atSpeed ? 3 : 2 }, () => new Int32Array(this.plain.kernel.rows.length));
  }

  clocksIn(patterns: number): number {
    return this.isPerClock ? patterns - 1 : patterns * (this.frames.length - 1);
  }

  simulate(block: number): void {
    const { plain } = this;
    const vectors = this.isPerClock ? this.successiveVectors(block) : this.scannedVectors(block);
    this.frames.forEach((frame, index) => {
      if (index < vectors.length) {
        plain.inputs.set(vectors[index]);
      } else {
        plain.inputs.set(
          plain.outputs.subarray(this.circuit.outputs.length * WORDS),
          this.circuit.inputs.length * WORDS,
        );
      }
      plain.respond();
      frame.set(plain.kernel.rows);
    });
    if (!this.isPerClock && this.layout?.withheld) {
      this.withhold(this.applied.withheld);
    }
  }

  /** A net's values in 32 lanes of a frame. */
  valueOf(frame: number, net: number, word: number): number {
    const literal = this.literalOf[net];
    return this.frames[frame][(literal >> 1) * WORDS + word] ^ -(literal & 1);
  }

  /** Those of the 32 lanes in which the clock after frame `clock` changes a net. */
  togglesOf(clock: number, net: number, word: number): number {
    const at = (this.literalOf[net] >> 1) * WORDS + word;
    return this.frames[clock][at] ^ this.frames[clock + 1][at];
  }

  /** A pattern that a guard gives no launch or capture stays as it was loaded. */
  private withhold(lanes: Planes): void {
    const [loaded, ...later] = this.frames;
    for (const frame of later) {
      frame.forEach((word, at) => (frame[at] ^= (word ^ loaded[at]) & lanes[at % WORDS]));
    }
  }

  private scannedVectors(block: number): Planes[] {
    const { applied, circuit, layout } = this;
    applied.simulate(block);
    return layout?.atSpeed ? vectorsIn(applied.kernel.rows, circuit, layout) : [applied.inputs];
  }

  private successiveVectors(block: number): Planes[] {
    const { applied } = this;
    applied.simulate(Math.max(0, block - 1));
    // Before the very first pattern stands that pattern itself, in the last lane.
    const before = applied.inputs.map((word, at, words) => (block > 0 ? word : words[at - (at % WORDS)] << 31));
    applied.simulate(block);
    delayLanes(applied.inputs, before);
    return [before, applied.inputs];
  }
}

/** How many patterns of the test a block holds. */
export function lanesIn(block: number, patterns: number): number {
  return Math.min(BLOCK, patterns - block * BLOCK);
}
