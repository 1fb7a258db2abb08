import type { Circuit } from '../../../circuit/circuit.js';
import { Driver, faninsOf, inverts, patternInputs, patternOutputs } from '../../../circuit/circuit.js';
import { range } from '../../../math/bits.js';
import { Formula } from '../../../math/sat/formula.js';
import type { SatAnswer } from '../../../math/sat/solver.js';
import { Solver } from '../../../math/sat/solver.js';
import type { StuckLine } from '../../../sim/line.js';
import type { Pace } from '../../../sim/pace.js';
import type { Goal } from './goal.js';
import { lateVictim } from './goal.js';

export type Failure = 'impossible' | 'aborted';

const MOST_CONFLICTS = 20_000;
const CONFLICTS_PER_BREATH = 500;

/** Bits under which the victim switches on the last clock, and a late victim is seen. */
export async function satisfy(goal: Goal, pace: Pace): Promise<Uint8Array | Failure> {
  const { circuit, victim, rises } = goal;
  const logic = new Logic(circuit);
  const { formula } = logic;
  let state = circuit.flipFlops.map(() => formula.addVariable());
  const free = [state];
  const frames = range(goal.frames).map(() => {
    const inputs = circuit.inputs.map((net) => circuit.held.get(net) ?? formula.addVariable());
    const vector = [...inputs, ...state];
    const nets = logic.frame(vector);
    free.push(inputs);
    state = circuit.flipFlops.map(({ next }) => nets[next]);
    return { vector, nets };
  });
  const [before, last] = frames.slice(-2);
  const faulty = logic.frame(last.vector, lateVictim(goal), last.nets);
  formula.addClause([before.nets[victim] ^ Number(rises)]);
  formula.addClause(patternOutputs(circuit).map((net) => logic.xor(last.nets[net], faulty[net])));

  const solver = new Solver(formula);
  let answer: SatAnswer = 'unknown';
  while (answer === 'unknown' && solver.conflicts < MOST_CONFLICTS) {
    await pace.breathe();
    answer = solver.solve(solver.conflicts + CONFLICTS_PER_BREATH);
  }
  if (answer !== 'satisfiable') {
    return answer === 'unknown' ? 'aborted' : 'impossible';
  }
  return Uint8Array.from(free.flat(), (literal) => solver.isTrue[literal]);
}

/** Writes copies of a circuit as clauses. */
class Logic {
  readonly formula = new Formula();

  constructor(private readonly circuit: Circuit) {}

  /** The literal of each net. With a fault, all that it does not reach is shared with the `good` frame. */
  frame(vector: number[], fault?: StuckLine, good?: Int32Array): Int32Array {
    const { circuit } = this;
    const nets = new Int32Array(circuit.drivers.length);
    patternInputs(circuit).forEach((net, input) => (nets[net] = vector[input]));
    circuit.drivers.forEach((driver: Driver, net) => {
      const fanins = [...faninsOf(circuit, net)];
      if (net === fault?.net) {
        nets[net] = fault.value;
      } else if (good && fanins.every((fanin) => nets[fanin] === good[fanin])) {
        nets[net] = good[net];
      } else if (driver >= Driver.Zero) {
        const inputs = fanins.map((fanin) => nets[fanin]);
        nets[net] = this.gate(driver, inputs) ^ Number(inverts(driver));
      }
    });
    return nets;
  }

  xor(left: number, right: number): number {
    if (left === right) {
      return 0;
    }
    const output = this.formula.addVariable();
    this.formula.addXor(output, left, right);
    return output;
  }

  private gate(driver: Driver, inputs: number[]): number {
    if (inputs.length === 0) {
      return Number(driver === Driver.One);
    }
    if (driver === Driver.Xor || driver === Driver.Xnor) {
      return inputs.reduce((left, right) => this.xor(left, right));
    }
    const dual = Number(driver === Driver.Or || driver === Driver.Nor);
    return inputs.reduce((left, right) => {
      const output = this.formula.addVariable();
      this.formula.addAnd(output, left ^ dual, right ^ dual);
      return output ^ dual;
    });
  }
}
