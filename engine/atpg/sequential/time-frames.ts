import type { Circuit } from '../../circuit/circuit.js';
import type { RailSites } from '../../faults/sequential/rail-sites.js';
import { Spot } from '../../faults/sequential/rail-sites.js';
import { Formula } from '../../math/sat/formula.js';
import { Solver } from '../../math/sat/solver.js';
import type { Network } from '../../sim/network.js';
import { FALSE, networkOf, TRUE } from '../../sim/network.js';
import type { Vector } from '../../sim/sequential/sequence.js';
import { UNKNOWN } from '../../sim/sequential/sequence.js';

/** What a clause costs beside a node of a frame, and a conflict. */
const GATE_WORK = 12;
const CONFLICT_WORK = 2000;

/**
 * Looks for a test of a given length with SAT, on one copy of the logic for each clock from reset. Constants are folded,
 * the faulty circuit shares all that it can with the good one, and only what an output depends on becomes clauses.
 */
export class TimeFrames {
  /** In nodes computed, or what takes as long. */
  work = 0;
  private readonly network: Network;
  /** For each clock, the literal of each node and then of each pattern output. */
  private readonly good: Int32Array[] = [];
  /** The gates of all frames. An input has no operands. */
  private readonly left = [FALSE];
  private readonly right = [FALSE];
  private readonly isXor = [false];
  private readonly formula = new Formula();

  constructor(
    private readonly circuit: Circuit,
    private readonly sites: RailSites,
    private readonly resetState: Uint8Array,
    private readonly fixed: Vector,
  ) {
    this.network = networkOf(circuit);
  }

  /** A test of at most `length` vectors, if one is found within so many conflicts. */
  search(fault: number, faultyState: Uint8Array, length: number, conflicts: number): Vector[] | undefined {
    while (this.good.length < length) {
      this.addGoodFrame();
    }
    const goodGates = this.left.length;
    const differences = this.differences(fault, faultyState, length);
    const test = differences.length > 0 ? this.solve(differences, length, conflicts) : undefined;
    this.left.length = this.right.length = this.isXor.length = goodGates;
    return test;
  }

  private addGoodFrame(): void {
    const { size, inputs, left, right, isXor, outputs } = this.network;
    const frame = new Int32Array(size + outputs.length);
    const literal = (of: number): number => frame[of >> 1] ^ (of & 1);
    frame.set(
      Array.from(this.fixed, (value) => (value === UNKNOWN ? this.add(FALSE, FALSE, false) : value)),
      1,
    );
    frame.set(this.good.at(-1)?.subarray(size + this.circuit.outputs.length) ?? this.resetState, 1 + this.fixed.length);
    for (let node = inputs + 1; node < size; node++) {
      frame[node] = this.gate(literal(left[node]), literal(right[node]), isXor[node] === 1);
    }
    frame.set(outputs.map(literal), size);
    this.good.push(frame);
  }

  /** For each output and clock that the fault can reach, the literal that says it differs. */
  private differences(fault: number, faultyState: Uint8Array, length: number): number[] {
    const firstStore = this.network.size + this.circuit.outputs.length;
    const differences: number[] = [];
    let state: ArrayLike<number> = faultyState;
    for (const good of this.good.slice(0, length)) {
      const frame = this.faultyFrame(fault, good, state);
      for (let sink = this.network.size; sink < firstStore; sink++) {
        differences.push(this.gate(frame[sink], good[sink], true));
      }
      state = frame.subarray(firstStore);
      this.work += frame.length;
    }
    return differences.filter((literal) => literal !== FALSE);
  }

  private faultyFrame(fault: number, good: Int32Array, state: ArrayLike<number>): Int32Array {
    const { size, inputs, left, right, isXor, outputs } = this.network;
    const [site, spot, stuck] = [this.sites.node[fault], this.sites.spot[fault], this.sites.value[fault]];
    const frame = good.slice();
    const literal = (of: number): number => frame[of >> 1] ^ (of & 1);
    frame.set(state, 1 + this.fixed.length);
    for (let node = 1; node < frame.length; node++) {
      if (node === site && spot === Spot.Value) {
        frame[node] = stuck;
      } else if (node === site) {
        frame[node] = this.gate(stuck, literal(spot === Spot.Left ? right[node] : left[node]), isXor[node] === 1);
      } else if (node >= size) {
        frame[node] = literal(outputs[node - size]);
      } else if (node > inputs) {
        const [a, b] = [left[node] >> 1, right[node] >> 1];
        if (frame[a] !== good[a] || frame[b] !== good[b]) {
          frame[node] = this.gate(literal(left[node]), literal(right[node]), isXor[node] === 1);
        }
      }
    }
    return frame;
  }

  private solve(differences: number[], length: number, conflicts: number): Vector[] | undefined {
    const encoded = this.encode(differences);
    const solver = new Solver(this.formula);
    const answer = solver.solve(conflicts);
    this.work += CONFLICT_WORK * solver.conflicts;
    if (answer !== 'satisfiable') {
      return undefined;
    }
    const valueOf = (literal: number): number => (literal <= TRUE ? literal : solver.isTrue[encoded[literal >> 1]]);
    return this.good.slice(0, length).map((frame) => this.fixed.map((_, input) => valueOf(frame[1 + input])));
  }

  /** Returns each gate's literal in the formula. An input that does not matter is false. */
  private encode(differences: number[]): Int32Array {
    const { formula, left, right, isXor } = this;
    const encoded = new Int32Array(left.length);
    const literal = (of: number): number => encoded[of >> 1] ^ (of & 1);
    differences.forEach((difference) => (encoded[difference >> 1] = 1));
    for (let gate = left.length - 1; gate > 0; gate--) {
      encoded[left[gate] >> 1] |= encoded[gate];
      encoded[right[gate] >> 1] |= encoded[gate];
    }
    encoded[0] = FALSE;
    formula.clear();
    for (let gate = 1; gate < left.length; gate++) {
      encoded[gate] &&= formula.addVariable();
      if (encoded[gate] && left[gate] !== FALSE) {
        formula.addGate(isXor[gate], encoded[gate], literal(left[gate]), literal(right[gate]));
      }
    }
    formula.addClause(differences.map(literal));
    this.work += left.length + GATE_WORK * formula.variables;
    return encoded;
  }

  private gate(first: number, second: number, isXor: boolean): number {
    const [a, b] = first < second ? [first, second] : [second, first];
    if (isXor) {
      return a <= TRUE || a >> 1 === b >> 1 ? a ^ b : this.add(a, b, true);
    }
    if (a === FALSE || a === (b ^ 1)) {
      return FALSE;
    }
    return a === TRUE || a === b ? b : this.add(a, b, false);
  }

  private add(left: number, right: number, isXor: boolean): number {
    this.right.push(right);
    this.isXor.push(isXor);
    return 2 * (this.left.push(left) - 1);
  }
}
