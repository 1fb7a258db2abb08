import { AT_OUTPUT } from '../faults/fault-sites.js';
import { lowestOne } from '../math/bits.js';
import type { Network } from '../sim/network.js';
import { TRUE } from '../sim/network.js';

/** The two circuits that are simulated side by side, as bits of `Implication.known`. */
export const GOOD = 1;
export const FAULTY = 2;
export const BOTH = 3;

/**
 * Three-valued simulation of a partly set pattern, in the good circuit and in one with a stem inverted. Inputs are set
 * one at a time, and everything can be undone.
 */
export class Implication {
  /** For each literal, the circuits in which it is known to be true. */
  readonly known: Uint8Array;
  /** The inverted stem, or `AT_OUTPUT` for none. */
  stem = AT_OUTPUT;
  /** The output that came to differ last. That may have been undone since. */
  lastFailure = AT_OUTPUT;
  /** Counts the nodes evaluated. */
  work = 0;
  /** Each entry is a node times 16, plus the bits that its two literals had before. */
  private readonly trail: number[] = [];
  private readonly queue: Int32Array;
  private lastQueued = 0;

  constructor(readonly network: Network) {
    this.known = new Uint8Array(2 * network.size);
    this.queue = new Int32Array((network.size >> 5) + 1);
    this.known[TRUE] = BOTH;
    for (let node = network.inputs + 1; node < network.size; node++) {
      this.evaluate(node);
    }
    this.settle(0);
    this.trail.length = 0;
  }

  /** A point to `undo` back to. */
  mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    const { trail, known } = this;
    while (trail.length > mark) {
      const entry = trail.pop() as number;
      known[2 * (entry >> 4)] = entry & BOTH;
      known[2 * (entry >> 4) + 1] = (entry >> 2) & BOTH;
    }
  }

  forEachChange(since: number, visit: (node: number) => void): void {
    for (let entry = since; entry < this.trail.length; entry++) {
      visit(this.trail[entry] >> 4);
    }
  }

  /** Makes a literal of an unset input true. */
  assign(literal: number): void {
    this.assignAll([literal]);
  }

  assignAll(literals: Iterable<number>): void {
    for (const literal of literals) {
      this.store(literal >> 1, literal & 1 ? 0 : BOTH, literal & 1 ? BOTH : 0);
    }
    this.settle(this.network.inputs);
  }

  /** Inverts a stem in the faulty circuit. `release` with the returned mark ends that, and undoes all since. */
  invert(stem: number): number {
    const mark = this.mark();
    this.stem = stem;
    if (stem !== AT_OUTPUT) {
      this.store(stem, this.known[2 * stem], this.known[2 * stem + 1]);
      this.settle(stem);
    }
    return mark;
  }

  release(mark: number): void {
    this.undo(mark);
    this.stem = AT_OUTPUT;
  }

  /** The circuits in which a node's value is known. */
  knownIn(node: number): number {
    return this.known[2 * node] | this.known[2 * node + 1];
  }

  /** Whether the node is sure to have the same value in both circuits. */
  agrees(node: number): boolean {
    return this.known[2 * node] === BOTH || this.known[2 * node + 1] === BOTH;
  }

  /** Whether it is sure to have different ones. */
  differs(node: number): boolean {
    return this.known[2 * node] !== 0 && this.known[2 * node + 1] !== 0;
  }

  private settle(from: number): void {
    const { queue } = this;
    for (let word = from >> 5; word <= this.lastQueued >> 5; word++) {
      while (queue[word] !== 0) {
        const node = 32 * word + lowestOne(queue[word]);
        queue[word] &= queue[word] - 1;
        this.evaluate(node);
      }
    }
    this.lastQueued = 0;
  }

  private evaluate(node: number): void {
    const { known, network } = this;
    const left = network.left[node];
    const right = network.right[node];
    this.work++;
    if (network.isXor[node]) {
      const one = (known[left] & known[right ^ 1]) | (known[left ^ 1] & known[right]);
      this.store(node, one, (known[left] & known[right]) | (known[left ^ 1] & known[right ^ 1]));
    } else {
      this.store(node, known[left] & known[right], known[left ^ 1] | known[right ^ 1]);
    }
  }

  private store(node: number, isOne: number, isZero: number): void {
    const { known, queue } = this;
    const one = node === this.stem ? (isOne & GOOD) | ((isZero & GOOD) << 1) : isOne;
    const zero = node === this.stem ? (isZero & GOOD) | ((isOne & GOOD) << 1) : isZero;
    if (known[2 * node] === one && known[2 * node + 1] === zero) {
      return;
    }
    this.trail.push((node << 4) | (known[2 * node + 1] << 2) | known[2 * node]);
    known[2 * node] = one;
    known[2 * node + 1] = zero;
    const { fanoutStart, fanouts, observed } = this.network;
    if (one !== 0 && zero !== 0 && observed[node]) {
      this.lastFailure = node;
    }
    for (let fanout = fanoutStart[node]; fanout < fanoutStart[node + 1]; fanout++) {
      const reader = fanouts[fanout];
      queue[reader >> 5] |= 1 << reader;
      this.lastQueued = Math.max(this.lastQueued, reader);
    }
  }
}
