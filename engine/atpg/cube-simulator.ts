import type { Circuit } from '../circuit/circuit.js';
import { FaultSimulator } from '../faults/fault-simulator.js';
import type { FaultList } from '../faults/stuck-at.js';
import { Random } from '../math/random.js';
import { laneBit } from '../sim/planes.js';
import { storedStimulus } from '../sim/stored-stimulus.js';
import type { Planes } from '../sim/stimulus.js';
import { BLOCK, WORDS } from '../sim/stimulus.js';
import type { Cube } from './cube.js';
import { X } from './cube.js';

/** Puts the kernel's fault simulation at the service of test generation. */
export class CubeSimulator {
  private readonly simulator: FaultSimulator;
  private readonly inputs: Planes;
  private readonly random = new Random(1);
  private lanes = 0;

  constructor(circuit: Circuit, faults: FaultList) {
    this.simulator = new FaultSimulator(circuit, faults, storedStimulus([]));
    this.inputs = this.simulator.good.inputs;
  }

  /** Applies a block of patterns at most, one to each lane. */
  apply(patterns: Cube[]): void {
    storedStimulus(patterns).fill(0, this.inputs);
    this.simulator.good.respond();
    this.lanes = patterns.length;
  }

  /** Applies random fills of the cubes, which take turns by the word. There may be `WORDS` of them at most. */
  applyFills(...cubes: Cube[]): void {
    const { inputs, random } = this;
    for (let word = 0; word < inputs.length; word++) {
      const bit = cubes[(word % WORDS) % cubes.length][Math.floor(word / WORDS)];
      inputs[word] = bit === X ? random.word() : -bit;
    }
    this.simulator.good.respond();
    this.lanes = BLOCK;
  }

  /** Applies the pattern in lane 0 and variants of it in the others. Free bits are flipped, from one in 2 to one in 256. */
  applyVariants(pattern: Cube, held: Cube): void {
    const { inputs, random } = this;
    for (let word = 0; word < inputs.length; word++) {
      const input = Math.floor(word / WORDS);
      let flips = held[input] === X ? random.word() : 0;
      for (let halvings = (word % WORDS) >> 1; halvings > 0; halvings--) {
        flips &= random.word();
      }
      inputs[word] = -pattern[input] ^ (word % WORDS === 0 ? flips & ~1 : flips);
    }
    this.simulator.good.respond();
    this.lanes = BLOCK;
  }

  patternIn(lane: number): Cube {
    return new Uint8Array(this.inputs.length / WORDS).map((_, input) => laneBit(this.inputs, input, lane));
  }

  /** Reports each of the faults that the applied patterns detect, with the lanes that do. */
  detect(faults: readonly number[], report: (fault: number, lanes: Planes) => void): void {
    const { simulator } = this;
    simulator.live.set(faults);
    simulator.detect(faults.length, this.lanes, (fault) => report(fault, simulator.detectingLanes(fault)));
  }

  /** Applies any number of patterns, and gives the faults that none of them detects. */
  missedBy(patterns: Cube[], faults: number[]): number[] {
    let left = faults;
    for (let first = 0; first < patterns.length && left.length > 0; first += BLOCK) {
      this.apply(patterns.slice(first, first + BLOCK));
      left = this.undetected(left);
    }
    return left;
  }

  /** The faults that none of the applied patterns detects, in their order. */
  undetected(faults: readonly number[]): number[] {
    const detected = new Set<number>();
    this.detect(faults, (fault) => detected.add(fault));
    return faults.filter((fault) => !detected.has(fault));
  }
}
