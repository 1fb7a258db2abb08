import { AT_OUTPUT } from '../faults/fault-sites.js';
import { Formula } from '../math/sat/formula.js';
import { FALSE, TRUE } from '../sim/network.js';
import type { Implication } from './implication.js';
import { FAULTY, GOOD } from './implication.js';
import { Marks } from '../math/marks.js';
import type { Target } from './target.js';

/**
 * States a target as a formula over the good circuit and a faulty copy of what the stem can reach. Values that are
 * already implied enter as constants. A chain of "differs here" variables leads the solver from the stem to an output.
 */
export class Miter {
  readonly formula = new Formula();
  /** The formula's literals for each node. They hold only for the members of the sets. */
  private readonly good: Int32Array;
  private readonly faulty: Int32Array;
  private readonly differs: Int32Array;
  private readonly hasGood: Marks;
  private readonly inCone: Marks;
  private goodNodes: number[] = [];

  constructor(private readonly values: Implication) {
    const { size } = values.network;
    this.good = new Int32Array(size);
    this.faulty = new Int32Array(size);
    this.differs = new Int32Array(size);
    this.hasGood = new Marks(size);
    this.inCone = new Marks(size);
  }

  /** The target's stem must be inverted in the values. */
  encode({ required, stem }: Target): Formula {
    const { formula } = this;
    const { inputs, left, right } = this.values.network;
    formula.clear();
    this.hasGood.clear();
    this.inCone.clear();
    this.goodNodes = [];
    required.forEach((literal) => formula.addClause([this.goodLiteral(literal)]));
    if (stem !== AT_OUTPUT) {
      this.findCone(stem).forEach((node) => this.encodeFaulty(node));
      formula.addClause([this.differs[stem]]);
    }
    // The list grows as its nodes name their inputs.
    for (const node of this.goodNodes) {
      if (node > inputs) {
        this.addGate(node, this.good[node], this.goodLiteral(left[node]), this.goodLiteral(right[node]));
      }
    }
    this.values.work += formula.variables;
    return formula;
  }

  /** The literals of the unset inputs that a model makes true. */
  inputsOf(isTrue: Uint8Array): number[] {
    const inputs = this.goodNodes.filter((node) => node <= this.values.network.inputs);
    return inputs.map((node) => 2 * node + 1 - isTrue[this.good[node]]);
  }

  /** The cone ends at outputs: a difference there is a detection, so what reads them may take their good value. */
  private findCone(stem: number): number[] {
    const { values, formula, inCone } = this;
    const { fanoutStart, fanouts, observed } = values.network;
    const cone = [stem];
    inCone.add(stem);
    for (const node of cone) {
      this.differs[node] = formula.addVariable();
      const good = this.goodLiteral(2 * node);
      this.faulty[node] = node === stem ? good ^ 1 : (this.constant(node, FAULTY) ?? formula.addVariable());
      for (let fanout = fanoutStart[node]; fanout < fanoutStart[node + 1] && !observed[node]; fanout++) {
        if (!values.agrees(fanouts[fanout]) && inCone.add(fanouts[fanout])) {
          cone.push(fanouts[fanout]);
        }
      }
    }
    return cone;
  }

  private encodeFaulty(node: number): void {
    const { formula, values } = this;
    const { left, right, fanoutStart, fanouts, observed } = values.network;
    const [same, good, faulty] = [this.differs[node] ^ 1, this.goodLiteral(2 * node), this.faulty[node]];
    if (node !== values.stem && faulty > TRUE) {
      this.addGate(node, faulty, this.faultyLiteral(left[node]), this.faultyLiteral(right[node]));
    }
    formula.addClause([same, good, faulty]);
    formula.addClause([same, good ^ 1, faulty ^ 1]);
    if (!observed[node]) {
      const onward = [same];
      for (let fanout = fanoutStart[node]; fanout < fanoutStart[node + 1]; fanout++) {
        onward.push(this.inCone.has(fanouts[fanout]) ? this.differs[fanouts[fanout]] : FALSE);
      }
      formula.addClause(onward);
    }
  }

  private addGate(node: number, output: number, left: number, right: number): void {
    this.formula.addGate(this.values.network.isXor[node] === 1, output, left, right);
  }

  private faultyLiteral(literal: number): number {
    return this.inCone.has(literal >> 1) ? this.faulty[literal >> 1] ^ (literal & 1) : this.goodLiteral(literal);
  }

  private goodLiteral(literal: number): number {
    const node = literal >> 1;
    if (this.hasGood.add(node)) {
      this.good[node] = this.constant(node, GOOD) ?? this.formula.addVariable();
      if (this.good[node] > TRUE) {
        this.goodNodes.push(node);
      }
    }
    return this.good[node] ^ (literal & 1);
  }

  private constant(node: number, circuit: number): number | undefined {
    if (!(this.values.knownIn(node) & circuit)) {
      return undefined;
    }
    return this.values.known[2 * node] & circuit ? TRUE : FALSE;
  }
}
