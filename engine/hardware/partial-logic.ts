import { lowestOne, range } from '../math/bits.js';
import { indexOfSmallest } from '../math/lists.js';
import type { Expression, Signal } from './expression.js';
import { and, bit, concat, mux, not, ONE, xor, ZERO } from './expression.js';
import type { Gate, Literal } from './gates.js';
import { FALSE, GateKind, GateNetwork, TRUE } from './gates.js';
import type { BlockBuilder } from './hardware.js';

/** A node is used again only while it is at most this many gates deep for each input, which bounds the delay. */
const DEPTH_PER_INPUT = 2;

/**
 * Logic for functions that are specified on some inputs only, minimised over the rest. A function is split on one input
 * after another, until a node that exists already, or its complement, happens to fit all that is specified.
 */
export class PartialLogic {
  private readonly network = new GateNetwork();
  private readonly outputs: Literal[] = [];
  private readonly depths: number[] = [];
  /** Bit `n % 32` of `pages[n >> 5][row]` is the value of node n in that row: 32 nodes are tried at a time. */
  private readonly pages: Int32Array[] = [];
  /** For each page, the nodes that may be used again. */
  private readonly offered: number[] = [];

  /** `rows` lists the values of the input, `width` bits each, that anything is said or asked about. */
  constructor(
    private readonly width: number,
    private readonly rows: ArrayLike<number>,
  ) {
    this.record(FALSE, 0, () => 0);
    range(width).forEach((input) => this.record(this.network.leaf(), 0, (row) => (rows[row] >> input) & 1));
  }

  /** Adds the next output. `specified` gives its 0 or 1 in a row, or anything else where it is free. */
  addOutput(specified: (row: number) => number): void {
    const points: number[] = [];
    for (let row = 0; row < this.rows.length; row++) {
      const value = specified(row);
      if (value === 0 || value === 1) {
        points.push(2 * row + value);
      }
    }
    this.outputs.push(this.realise(points));
  }

  valueOf(output: number, row: number): number {
    return this.read(this.outputs[output], row);
  }

  /** A wire for each gate. Returns the outputs, the first lowest. */
  build(block: BlockBuilder, name: string, input: Signal): Signal {
    const nodes: Expression[] = [ZERO, ...range(this.width).map((index) => bit(input, index))];
    function operand(literal: Literal): Expression {
      if (literal === TRUE) {
        return ONE;
      }
      return literal & 1 ? not(nodes[literal >> 1]) : nodes[literal >> 1];
    }
    this.network.gates.slice(nodes.length).forEach((gate, index) => {
      nodes.push(block.wire(`${name}_gate${index}`, expressionOf(gate, operand)));
    });
    return block.wire(name, concat(this.outputs.map(operand)));
  }

  /** Each point is twice a row, plus the value wanted there. */
  private realise(points: number[]): Literal {
    const existing = this.find(points);
    if (existing !== undefined) {
      return existing;
    }
    const select = this.bestSplit(points);
    const high = points.filter((point) => this.read(select, point >> 1) === 1);
    const low = points.filter((point) => this.read(select, point >> 1) === 0);
    const [ifOne, ifZero] = [this.realise(high), this.realise(low)];
    const { network } = this;
    const literal = ifOne === (ifZero ^ 1) ? network.xor(select, ifZero) : network.mux(select, ifOne, ifZero);
    if (literal >> 1 === this.depths.length) {
      const depth = 1 + Math.max(this.depths[ifOne >> 1], this.depths[ifZero >> 1]);
      this.record(literal, depth, (row) => this.read(this.read(select, row) ? ifOne : ifZero, row));
    }
    return literal;
  }

  private find(points: number[]): Literal | undefined {
    for (const [index, page] of this.pages.entries()) {
      let same = this.offered[index];
      let opposite = same;
      for (let at = 0; at < points.length && (same | opposite) !== 0; at++) {
        const differing = page[points[at] >> 1] ^ -(points[at] & 1);
        same &= ~differing;
        opposite &= differing;
      }
      const fitting = same | opposite;
      if (fitting !== 0) {
        const column = lowestOne(fitting);
        const isInverted = (same & (1 << column)) === 0;
        return 2 * (32 * index + column) + Number(isInverted);
      }
    }
    return undefined;
  }

  /** The input that leaves the least entropy in the two halves. */
  private bestSplit(points: number[]): Literal {
    const costs = range(this.width).map((input) => {
      const counts = [0, 0, 0, 0];
      points.forEach((point) => counts[2 * ((this.rows[point >> 1] >> input) & 1) + (point & 1)]++);
      const low = counts[0] + counts[1];
      return low === 0 || low === points.length
        ? Infinity
        : entropy(counts[0], counts[1]) + entropy(counts[2], counts[3]);
    });
    return 2 * (1 + indexOfSmallest(costs));
  }

  private read(literal: Literal, row: number): number {
    return ((this.pages[literal >> 6][row] >> ((literal >> 1) & 31)) ^ literal) & 1;
  }

  private record(literal: Literal, depth: number, valueIn: (row: number) => number): void {
    const [index, column] = [literal >> 6, (literal >> 1) & 31];
    const page = (this.pages[index] ??= new Int32Array(this.rows.length));
    for (let row = 0; row < page.length; row++) {
      page[row] |= (valueIn(row) ^ (literal & 1)) << column;
    }
    this.depths.push(depth);
    this.offered[index] |= Number(depth <= DEPTH_PER_INPUT * this.width) << column;
  }
}

/** In bits, over all of the points. */
function entropy(zeros: number, ones: number): number {
  const part = (count: number): number => (count === 0 ? 0 : count * Math.log2((zeros + ones) / count));
  return part(zeros) + part(ones);
}

function expressionOf({ kind, a, b, c }: Gate, operand: (literal: Literal) => Expression): Expression {
  if (kind === GateKind.Mux) {
    return mux(operand(a), operand(b), operand(c));
  }
  return (kind === GateKind.Xor ? xor : and)(operand(a), operand(b));
}
