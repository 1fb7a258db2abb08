import { AT_OUTPUT } from '../faults/fault-sites.js';
import type { Implication } from './implication.js';
import { FAULTY, GOOD } from './implication.js';
import { Marks } from '../math/marks.js';
import type { Target } from './target.js';

/** Finds the few inputs on which a detection rests, by justifying each value with no more than it needs. */
export class CareBits {
  /** Twice the node, plus 1 in the faulty circuit. */
  private readonly justified: Marks;

  /** `isFree` tells whether a node's good value is implied by inputs that will be kept anyway. */
  constructor(
    private readonly values: Implication,
    private readonly control: Float64Array,
    private readonly isFree: (node: number) => boolean,
  ) {
    this.justified = new Marks(2 * values.network.size);
  }

  /** The values must show the target at `output`. Returns the literals of the inputs that are needed and not free. */
  trace({ required, stem }: Target, output: number): number[] {
    const { inputs } = this.values.network;
    const pending = required.map((literal) => literal & ~1);
    if (stem !== AT_OUTPUT) {
      pending.unshift(2 * output, 2 * output + 1);
    }
    const care: number[] = [];
    this.justified.clear();
    while (pending.length > 0) {
      const value = this.normalize(pending.pop() as number);
      const node = value >> 1;
      if ((!(value & 1) && this.isFree(node)) || !this.justified.add(value)) {
        continue;
      }
      if (node > inputs) {
        this.justify(node, value & 1, pending);
      } else {
        care.push(2 * node + (this.values.known[2 * node] & GOOD ? 0 : 1));
      }
    }
    return care;
  }

  /** Up to the stem, a faulty value follows from the good one. */
  private normalize(value: number): number {
    return value >> 1 <= Math.max(this.values.stem, this.values.network.inputs) ? value & ~1 : value;
  }

  private justify(node: number, isFaulty: number, pending: number[]): void {
    const { known, network } = this.values;
    const [left, right] = [network.left[node], network.right[node]];
    const circuit = isFaulty ? FAULTY : GOOD;
    const needsBoth = network.isXor[node] || known[2 * node] & circuit;
    const takesLeft = this.cost(left ^ 1, isFaulty) <= this.cost(right ^ 1, isFaulty);
    if (needsBoth || takesLeft) {
      pending.push((left & ~1) + isFaulty);
    }
    if (needsBoth || !takesLeft) {
      pending.push((right & ~1) + isFaulty);
    }
  }

  /** What it would add to rest on this literal being true. */
  private cost(literal: number, isFaulty: number): number {
    const node = literal >> 1;
    if (!(this.values.known[literal] & (isFaulty ? FAULTY : GOOD))) {
      return Infinity;
    }
    const isPaid = this.isFree(node) || this.justified.has(2 * node) || this.justified.has(2 * node + 1);
    return isPaid ? 0 : this.control[literal];
  }
}
