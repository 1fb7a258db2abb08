import type { Formula } from './formula.js';
import { HEADER } from './formula.js';
import { VariableOrder } from './variable-order.js';

export type SatAnswer = 'satisfiable' | 'unsatisfiable' | 'unknown';

const NO_CLAUSE = 0;
const RESTART_UNIT = 64;

/**
 * A conflict-driven clause-learning solver for one formula, to which it adds what it learns. It is made for many small
 * problems: it starts at once, and forgets no clause.
 */
export class Solver {
  /** 1 for each literal that is true. After `satisfiable`, this is the model. */
  readonly isTrue: Uint8Array;
  conflicts = 0;
  /** For each literal, the first of the linked clauses that watch it. */
  private readonly watchers: Int32Array;
  private readonly levelOf: Int32Array;
  private readonly reasonOf: Int32Array;
  private readonly wasTrue: Uint8Array;
  private readonly marked: Uint8Array;
  private readonly order: VariableOrder;
  private readonly trail: Int32Array;
  private readonly levelStarts: number[] = [];
  private readonly isConsistent: boolean;
  private restarts = 0;
  private assigned = 0;
  private propagated = 0;

  constructor(private readonly formula: Formula) {
    const { variables } = formula;
    this.isTrue = new Uint8Array(2 * variables);
    this.watchers = new Int32Array(2 * variables);
    this.levelOf = new Int32Array(variables);
    this.reasonOf = new Int32Array(variables);
    this.wasTrue = new Uint8Array(variables);
    this.marked = new Uint8Array(variables);
    this.order = new VariableOrder(variables);
    this.trail = new Int32Array(variables);
    this.isConsistent = this.attachClauses();
  }

  /** Gives up once `conflicts` reaches `untilConflicts`. It can then be called again, and goes on from there. */
  solve(untilConflicts: number): SatAnswer {
    let answer: SatAnswer = this.isConsistent ? 'unknown' : 'unsatisfiable';
    while (answer === 'unknown' && this.conflicts < untilConflicts) {
      this.backtrack(0);
      answer = this.search(Math.min(this.conflicts + RESTART_UNIT * luby(++this.restarts), untilConflicts));
    }
    return answer;
  }

  private attachClauses(): boolean {
    const { words, end } = this.formula;
    this.assign(1, NO_CLAUSE);
    for (let clause = 1; clause < end; clause += HEADER + words[clause]) {
      const first = words[clause + HEADER];
      if (words[clause] > 1) {
        this.watch(clause, 0);
        this.watch(clause, 1);
      } else if (words[clause] === 0 || this.isTrue[first ^ 1]) {
        return false;
      } else if (!this.isTrue[first]) {
        this.assign(first, NO_CLAUSE);
      }
    }
    return true;
  }

  private search(untilConflicts: number): SatAnswer {
    for (;;) {
      const conflict = this.propagate();
      if (conflict === NO_CLAUSE) {
        if (!this.decide()) {
          return 'satisfiable';
        }
      } else if (this.levelStarts.length === 0) {
        return 'unsatisfiable';
      } else {
        this.learn(this.analyze(conflict));
        if (++this.conflicts >= untilConflicts) {
          return 'unknown';
        }
      }
    }
  }

  private decide(): boolean {
    for (let variable = this.order.take(); variable >= 0; variable = this.order.take()) {
      if (!this.isTrue[2 * variable] && !this.isTrue[2 * variable + 1]) {
        this.levelStarts.push(this.assigned);
        this.assign(2 * variable + 1 - this.wasTrue[variable], NO_CLAUSE);
        return true;
      }
    }
    return false;
  }

  /** Returns a clause that has become false, if any. */
  private propagate(): number {
    const { words } = this.formula;
    const { watchers, isTrue } = this;
    let conflict = NO_CLAUSE;
    while (conflict === NO_CLAUSE && this.propagated < this.assigned) {
      const falsified = this.trail[this.propagated++] ^ 1;
      let clause = watchers[falsified];
      watchers[falsified] = NO_CLAUSE;
      while (clause !== NO_CLAUSE) {
        const slot = words[clause + HEADER] === falsified ? 0 : 1;
        const next = words[clause + 1 + slot];
        const other = words[clause + HEADER + 1 - slot];
        if (conflict === NO_CLAUSE && !isTrue[other] && !this.replaceWatched(clause, slot)) {
          if (isTrue[other ^ 1]) {
            conflict = clause;
          } else {
            this.assign(other, clause);
          }
        }
        this.watch(clause, slot);
        clause = next;
      }
    }
    return conflict;
  }

  /** Swaps a literal that is not false into the slot, if there is one. */
  private replaceWatched(clause: number, slot: number): boolean {
    const { words } = this.formula;
    const first = clause + HEADER;
    for (let at = first + 2; at < first + words[clause]; at++) {
      const literal = words[at];
      if (!this.isTrue[literal ^ 1]) {
        words[at] = words[first + slot];
        words[first + slot] = literal;
        return true;
      }
    }
    return false;
  }

  /** Resolves back to the first unique implication point, whose literal comes first in the result. */
  private analyze(conflict: number): number[] {
    const { marked, trail } = this;
    const earlier: number[] = [];
    let open = this.markClause(conflict, earlier);
    let at = this.assigned;
    for (;;) {
      const variable = trail[--at] >> 1;
      if (!marked[variable]) {
        continue;
      }
      if (--open > 0) {
        open += this.markClause(this.reasonOf[variable], earlier);
      }
      marked[variable] = 0;
      if (open === 0) {
        break;
      }
    }
    const needed = earlier.filter((literal) => !this.isImplied(literal));
    earlier.forEach((literal) => (marked[literal >> 1] = 0));
    return [trail[at] ^ 1, ...needed];
  }

  /** Counts the clause's new literals of the present level, and lists those of `earlier` ones. */
  private markClause(clause: number, earlier: number[]): number {
    const { words } = this.formula;
    let count = 0;
    for (let at = clause + HEADER; at < clause + HEADER + words[clause]; at++) {
      const variable = words[at] >> 1;
      if (this.marked[variable] || this.levelOf[variable] === 0) {
        continue;
      }
      this.marked[variable] = 1;
      this.order.bump(variable);
      if (this.levelOf[variable] === this.levelStarts.length) {
        count++;
      } else {
        earlier.push(words[at]);
      }
    }
    return count;
  }

  /** Whether the other literals of the learnt clause make this one needless. */
  private isImplied(literal: number): boolean {
    const { words } = this.formula;
    const reason = this.reasonOf[literal >> 1];
    if (reason === NO_CLAUSE) {
      return false;
    }
    for (let at = reason + HEADER; at < reason + HEADER + words[reason]; at++) {
      if (!this.marked[words[at] >> 1] && this.levelOf[words[at] >> 1] > 0) {
        return false;
      }
    }
    return true;
  }

  private learn(literals: number[]): void {
    const { levelOf } = this;
    this.order.decay();
    if (literals.length === 1) {
      this.backtrack(0);
      this.assign(literals[0], NO_CLAUSE);
      return;
    }
    for (let index = 2; index < literals.length; index++) {
      if (levelOf[literals[index] >> 1] > levelOf[literals[1] >> 1]) {
        [literals[1], literals[index]] = [literals[index], literals[1]];
      }
    }
    this.backtrack(levelOf[literals[1] >> 1]);
    const clause = this.formula.append(literals);
    this.watch(clause, 0);
    this.watch(clause, 1);
    this.assign(literals[0], clause);
  }

  private backtrack(level: number): void {
    if (level >= this.levelStarts.length) {
      return;
    }
    while (this.assigned > this.levelStarts[level]) {
      const literal = this.trail[--this.assigned];
      this.isTrue[literal] = 0;
      this.wasTrue[literal >> 1] = 1 - (literal & 1);
      this.order.restore(literal >> 1);
    }
    this.levelStarts.length = level;
    this.propagated = this.assigned;
  }

  private assign(literal: number, reason: number): void {
    this.isTrue[literal] = 1;
    this.levelOf[literal >> 1] = this.levelStarts.length;
    this.reasonOf[literal >> 1] = reason;
    this.trail[this.assigned++] = literal;
  }

  private watch(clause: number, slot: number): void {
    const { words } = this.formula;
    const literal = words[clause + HEADER + slot];
    words[clause + 1 + slot] = this.watchers[literal];
    this.watchers[literal] = clause;
  }
}

/** Luby's restart sequence: 1, 1, 2, 1, 1, 2, 4, … */
function luby(round: number): number {
  const half = 2 ** (31 - Math.clz32(round));
  return round === 2 * half - 1 ? half : luby(round - half + 1);
}
