import type { Bit, Circuit } from '../circuit/circuit.js';
import { patternOutputName } from '../circuit/circuit.js';
import { gateOfPin } from '../sim/line.js';
import type { Network } from '../sim/network.js';
import { ABSORBED, networkOf, sideInput, TRUE } from '../sim/network.js';
import { NetworkExtension } from '../sim/network-extension.js';
import type { ScanLayout } from '../sim/stimulus.js';
import type { TwoFrames } from '../sim/two-frames.js';
import { twoFramesOf } from '../sim/two-frames.js';

/**
 * What a test must do at each gate of a path whose source changes.
 *
 * - `weak` non-robust: the other inputs end at the non-controlling value.
 * - `strong` non-robust: also, the gate's output changes.
 * - `robust`: also, the other inputs are steady and free of glitches wherever the path's input ends at the controlling
 *   value, and at every XOR. Such a test fails whatever the other delays are.
 */
export const DETECTIONS = ['robust', 'strong', 'weak'] as const;
export type Detection = (typeof DETECTIONS)[number];

/** A transition that leaves `source` at the value `from`, passes the gate `pins` in turn and ends at an `output`. */
export interface Path {
  source: number;
  from: Bit;
  pins: number[];
  /** An index into `patternOutputs`. A path without one stands for all those that start like it. */
  output?: number;
}

/** `a -> g1 -> g2 -> q /rise`, where `q` is the flip-flop or port that the path ends in and the source rises. */
export function pathName(circuit: Circuit, { source, from, pins, output }: Path): string {
  const gates = pins.map((pin) => gateOfPin(circuit, pin)).filter((net) => !circuit.internal[net]);
  const names = [source, ...gates].map((net) => circuit.names[net]);
  const end = output === undefined ? '…' : patternOutputName(circuit, output);
  // A port that is named after its gate is not named twice.
  const stops = gates.length > 0 && end === names.at(-1) ? names : [...names, end];
  return `${stops.join(' -> ')} /${from ? 'fall' : 'rise'}`;
}

/** Adds to the two frames of a test a literal for each condition that a path can set. */
export class PathConditions {
  private readonly own: Network;
  private readonly frames: TwoFrames;
  private readonly extension: NetworkExtension;
  /** By node of the circuit's own network. */
  private readonly changes: number[] = [];
  private readonly steady: number[] = [];
  /** By entry: the other input of the node lets a transition on this one pass. */
  private readonly passes: number[] = [];

  constructor(
    private readonly circuit: Circuit,
    layout: ScanLayout,
    private readonly detection: Detection,
  ) {
    this.own = networkOf(circuit);
    this.frames = twoFramesOf(circuit, layout);
    this.extension = new NetworkExtension(this.frames.network);
    const { first, second } = this.frames;
    for (let node = 0; node < this.own.size; node++) {
      this.changes.push(this.extension.xor(first(2 * node), second(2 * node)));
      this.steady.push(detection === 'robust' ? this.addSteady(node) : TRUE);
      const isGate = node > this.own.inputs;
      this.passes.push(isGate ? this.addPass(2 * node) : TRUE, isGate ? this.addPass(2 * node + 1) : TRUE);
    }
  }

  /** The literals that a test of the path must make true. */
  required({ source, from, pins }: Path): number[] {
    const { first, second } = this.frames;
    const literal = this.own.literalOf[source] ^ from;
    const gates = pins.flatMap((pin) => this.through(pin)).filter((each) => each !== TRUE);
    return [first(literal) ^ 1, second(literal), ...gates];
  }

  /** Adds a literal that is true under just the tests of the path. */
  addPath(path: Path): number {
    return this.extension.and(...this.required(path));
  }

  network(): Network {
    return this.extension.build(this.frames.network);
  }

  /** A gate with many inputs is a tree of nodes. */
  private through(pin: number): number[] {
    const { entryOf, literalOf, fanouts, fanoutStart, right } = this.own;
    if (entryOf[pin] === ABSORBED) {
      return [];
    }
    const literals = [this.passes[entryOf[pin]]];
    const gate = literalOf[gateOfPin(this.circuit, pin)] >> 1;
    for (let node = entryOf[pin] >> 1; node !== gate; node = fanouts[fanoutStart[node]]) {
      const reader = fanouts[fanoutStart[node]];
      literals.push(this.passes[2 * reader + Number(right[reader] >> 1 === node)]);
    }
    return this.detection === 'weak' ? literals : [...literals, this.changes[gate]];
  }

  /** A node cannot glitch if neither input can, or if one input holds it at 0 throughout. */
  private addSteady(node: number): number {
    const { own, extension, steady, frames } = this;
    if (node <= own.inputs) {
      return this.changes[node] ^ 1;
    }
    const [left, right] = [own.left[node], own.right[node]];
    const both = extension.and(steady[left >> 1], steady[right >> 1]);
    const holdsLow = (input: number): number => extension.and(steady[input >> 1], frames.second(input) ^ 1);
    return own.isXor[node] ? both : extension.or(both, holdsLow(left), holdsLow(right));
  }

  private addPass(entry: number): number {
    const { own, extension, frames, detection } = this;
    const node = entry >> 1;
    const [input, other] = entry & 1 ? [own.right[node], own.left[node]] : [own.left[node], own.right[node]];
    const isOpen = frames.second(sideInput(own, entry));
    if (detection !== 'robust') {
      return isOpen;
    }
    const isSteady = this.steady[other >> 1];
    return extension.and(isOpen, own.isXor[node] ? isSteady : extension.or(isSteady, frames.second(input)));
  }
}
