import { AT_OUTPUT } from '../faults/fault-sites.js';
import type { Implication } from './implication.js';
import { BOTH, FAULTY, GOOD } from './implication.js';
import { Marks } from '../math/marks.js';
import type { Target } from './target.js';
import type { Testability } from './testability.js';

/** `impossible` is a proof, given the inputs that were already set. */
export type Outcome = 'found' | 'impossible' | 'aborted';

const DETECTED = -1;
const BLOCKED = -2;

/** Goel's structural search: it decides on inputs only, and finds each by tracing an objective back. */
export class Podem {
  /** After `found`, the output that shows the fault. */
  output = AT_OUTPUT;
  private readonly visited: Marks;

  constructor(
    private readonly values: Implication,
    private readonly testability: Testability,
  ) {
    this.visited = new Marks(values.network.size);
  }

  /** The target's stem must be inverted already. After `found` the test stands in the values; otherwise they are as before. */
  search(target: Target, mostBacktracks: number): Outcome {
    const { values } = this;
    const start = values.mark();
    // Only decisions whose other value is still untried are kept.
    const open: { literal: number; mark: number }[] = [];
    for (let backtracks = 0; ;) {
      const literal = this.nextDecision(target);
      if (literal === DETECTED) {
        return 'found';
      }
      if (literal !== BLOCKED) {
        open.push({ literal, mark: values.mark() });
        values.assign(literal);
        continue;
      }
      const last = open.pop();
      if (!last || backtracks++ === mostBacktracks) {
        values.undo(start);
        return last ? 'aborted' : 'impossible';
      }
      values.undo(last.mark);
      values.assign(last.literal ^ 1);
    }
  }

  /** The literal of an input to make true, or `DETECTED`, or `BLOCKED`. */
  private nextDecision({ required, stem }: Target): number {
    const { known } = this.values;
    const { control } = this.testability;
    let hardest = DETECTED;
    for (const literal of required) {
      if (known[literal ^ 1] & GOOD) {
        return BLOCKED;
      }
      if (!(known[literal] & GOOD) && (hardest === DETECTED || control[literal] > control[hardest])) {
        hardest = literal;
      }
    }
    this.output = AT_OUTPUT;
    const front = stem === AT_OUTPUT ? DETECTED : this.findFront(stem);
    if (front === BLOCKED) {
      return BLOCKED;
    }
    if (hardest !== DETECTED) {
      return this.backtrace(hardest, GOOD);
    }
    return front === DETECTED ? DETECTED : this.advance(front);
  }

  /**
   * Looks, easiest way first, for a path to an output on which no node is sure to agree in the two circuits. Returns
   * the first node on it that is not yet sure to differ.
   */
  private findFront(stem: number): number {
    const { values, visited } = this;
    const { fanoutStart, observed } = values.network;
    const { readers } = this.testability;
    if (values.differs(values.lastFailure)) {
      this.output = values.lastFailure;
      return DETECTED;
    }
    visited.clear();
    // Pairs of a node and the front of the path that leads to it.
    const stack = [stem, DETECTED];
    while (stack.length > 0) {
      const before = stack.pop() as number;
      const node = stack.pop() as number;
      if (!visited.add(node)) {
        continue;
      }
      values.work++;
      let front = before;
      if (values.differs(node)) {
        front = DETECTED;
      } else if (before === DETECTED) {
        front = node;
      }
      if (observed[node]) {
        this.output = node;
        return front;
      }
      for (let fanout = fanoutStart[node + 1] - 1; fanout >= fanoutStart[node]; fanout--) {
        if (!values.agrees(readers[fanout])) {
          stack.push(readers[fanout], front);
        }
      }
    }
    return BLOCKED;
  }

  /** A decision that helps the fault's effect through `node`. */
  private advance(node: number): number {
    const { values } = this;
    const { left, right, isXor } = values.network;
    if (node === values.stem) {
      return this.backtrace(this.easierValue(2 * node), GOOD);
    }
    const side = values.knownIn(left[node] >> 1) === BOTH ? right[node] : left[node];
    const circuit = values.knownIn(side >> 1) & GOOD ? FAULTY : GOOD;
    return this.backtrace(isXor[node] ? this.easierValue(side) : side, circuit);
  }

  /** Follows an objective, a literal that is unknown in `circuit`, back to an unset input. */
  private backtrace(objective: number, circuit: number): number {
    const { values } = this;
    const { inputs, left, right, isXor } = values.network;
    const { control } = this.testability;
    let literal = objective;
    for (let node = literal >> 1; node > inputs; node = literal >> 1) {
      const wantsZero = literal & 1;
      const leftIsOpen = !(values.knownIn(left[node] >> 1) & circuit);
      const rightIsOpen = !(values.knownIn(right[node] >> 1) & circuit);
      const [open, other] = leftIsOpen ? [left[node], right[node]] : [right[node], left[node]];
      if (leftIsOpen !== rightIsOpen) {
        literal = open ^ wantsZero ^ (isXor[node] && values.known[other] & circuit ? 1 : 0);
      } else if (isXor[node]) {
        const otherIsOne =
          control[open ^ wantsZero ^ 1] + control[other] < control[open ^ wantsZero] + control[other ^ 1];
        literal = open ^ wantsZero ^ Number(otherIsOne);
      } else if (wantsZero) {
        literal = control[open ^ 1] <= control[other ^ 1] ? open ^ 1 : other ^ 1;
      } else {
        // Both inputs are needed, and the harder one fails sooner.
        literal = control[open] >= control[other] ? open : other;
      }
    }
    return literal;
  }

  private easierValue(literal: number): number {
    const { control } = this.testability;
    return control[literal] <= control[literal ^ 1] ? literal : literal ^ 1;
  }
}
