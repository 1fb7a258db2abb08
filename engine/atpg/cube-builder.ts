import type { SatAnswer } from '../math/sat/solver.js';
import { Solver } from '../math/sat/solver.js';
import type { Network } from '../sim/network.js';
import type { Pace } from '../sim/pace.js';
import { CareBits } from './care-bits.js';
import type { Cube } from './cube.js';
import { X } from './cube.js';
import { GOOD, Implication } from './implication.js';
import { Miter } from './miter.js';
import type { Outcome } from './podem.js';
import { Podem } from './podem.js';
import type { Target } from './target.js';
import { measureTestability } from './testability.js';

const BACKTRACKS = 6;
const CONFLICTS_PER_BREATH = 1024;
/** A conflict takes about as long as evaluating so many nodes. */
const WORK_PER_CONFLICT = 300;

/** Builds a test cube, adding one target after another with as few care bits as it can. */
export class CubeBuilder {
  private readonly values: Implication;
  private readonly podem: Podem;
  private readonly miter: Miter;
  private readonly careBits: CareBits;
  /** 1 for each node whose value the cube implies. */
  private readonly implied: Uint8Array;

  constructor(readonly network: Network) {
    const testability = measureTestability(network);
    this.values = new Implication(network);
    this.podem = new Podem(this.values, testability);
    this.miter = new Miter(this.values);
    this.implied = new Uint8Array(network.size).map((_, node) => this.values.knownIn(node) & GOOD);
    this.careBits = new CareBits(this.values, testability.control, (node) => this.implied[node] === 1);
  }

  /** A count of the steps taken so far. */
  get work(): number {
    return this.values.work;
  }

  /** Starts again from the care bits of `cube`. */
  start(cube: Cube): void {
    this.values.forEachChange(0, (node) => (this.implied[node] = 0));
    this.values.undo(0);
    const literals: number[] = [];
    cube.forEach((bit, input) => {
      if (bit !== X) {
        literals.push(2 * (input + 1) + 1 - bit);
      }
    });
    this.keep(literals);
  }

  cube(): Cube {
    const { known } = this.values;
    return new Uint8Array(this.network.inputs).map((_, input) =>
      this.implied[input + 1] ? known[2 * input + 2] & GOOD : X,
    );
  }

  /**
   * Sets more bits so that the cube meets the target under any fill. Unless that is `found`, the cube stays as it is.
   * This is the structural search alone, which settles most faults in a few steps.
   */
  extend(target: Target): Outcome {
    const { values } = this;
    values.work++;
    if (target.required.some((literal) => values.known[literal ^ 1] !== 0)) {
      return 'impossible';
    }
    const mark = values.invert(target.stem);
    return this.finish(target, mark, this.podem.search(target, BACKTRACKS));
  }

  /** The same by SAT, which gives up after a number of conflicts. Effort is counted, never timed, so results repeat. */
  async extendBySat(target: Target, conflicts: number, pace: Pace): Promise<Outcome> {
    const mark = this.values.invert(target.stem);
    const solver = new Solver(this.miter.encode(target));
    let answer: SatAnswer;
    do {
      await pace.breathe();
      answer = solver.solve(Math.min(solver.conflicts + CONFLICTS_PER_BREATH, conflicts));
    } while (answer === 'unknown' && solver.conflicts < conflicts);
    this.values.work += WORK_PER_CONFLICT * solver.conflicts;
    if (answer !== 'satisfiable') {
      return this.finish(target, mark, answer === 'unknown' ? 'aborted' : 'impossible');
    }
    this.values.assignAll(this.miter.inputsOf(solver.isTrue));
    // Simulation has the last word, and finds the output that shows the fault.
    if (this.podem.search(target, 0) !== 'found') {
      throw new Error('The SAT solver gave a pattern that does not detect its fault.');
    }
    return this.finish(target, mark, 'found');
  }

  private finish(target: Target, mark: number, outcome: Outcome): Outcome {
    const care = outcome === 'found' ? this.careBits.trace(target, this.podem.output) : [];
    this.values.release(mark);
    this.keep(care);
    return outcome;
  }

  private keep(literals: number[]): void {
    const mark = this.values.mark();
    this.values.assignAll(literals);
    this.values.forEachChange(mark, (node) => (this.implied[node] = 1));
  }
}
