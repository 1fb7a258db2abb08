/**
 * A formula in conjunctive normal form. A literal is twice its variable, plus 1 if it is negated. Variable 0 is the
 * constant false, so literal 0 is false and literal 1 is true.
 */
export class Formula {
  variables = 1;
  /** The clauses one after the other, each a header and then its literals. Offset 0 holds none. */
  words = new Int32Array(1024);
  end = 1;

  /** The plain literal of a new variable. */
  addVariable(): number {
    return 2 * this.variables++;
  }

  /** Requires one of the literals to be true. They may repeat, and may be constants. */
  addClause(literals: readonly number[]): void {
    const clause = this.reserve(literals.length);
    const { words } = this;
    let end = clause + HEADER;
    for (const literal of literals) {
      let isNew = literal !== 0;
      for (let at = clause + HEADER; at < end; at++) {
        if (words[at] === (literal ^ 1)) {
          return;
        }
        isNew &&= words[at] !== literal;
      }
      if (literal === 1) {
        return;
      }
      if (isNew) {
        words[end++] = literal;
      }
    }
    words[clause] = end - clause - HEADER;
    this.end = end;
  }

  addAnd(output: number, left: number, right: number): void {
    this.addClause([output ^ 1, left]);
    this.addClause([output ^ 1, right]);
    this.addClause([output, left ^ 1, right ^ 1]);
  }

  addXor(output: number, left: number, right: number): void {
    this.addClause([output ^ 1, left, right]);
    this.addClause([output ^ 1, left ^ 1, right ^ 1]);
    this.addClause([output, left ^ 1, right]);
    this.addClause([output, left, right ^ 1]);
  }

  /** A node of a network, which is an XOR or else an AND. */
  addGate(isXor: boolean, output: number, left: number, right: number): void {
    if (isXor) {
      this.addXor(output, left, right);
    } else {
      this.addAnd(output, left, right);
    }
  }

  /** Adds a clause of distinct variables as it stands, and returns its offset. */
  append(literals: readonly number[]): number {
    const clause = this.reserve(literals.length);
    this.words[clause] = literals.length;
    this.words.set(literals, clause + HEADER);
    this.end = clause + HEADER + literals.length;
    return clause;
  }

  /** Empties the formula but keeps its memory. */
  clear(): void {
    this.variables = 1;
    this.end = 1;
  }

  private reserve(literals: number): number {
    const needed = this.end + HEADER + literals;
    if (needed > this.words.length) {
      const words = new Int32Array(2 * needed);
      words.set(this.words);
      this.words = words;
    }
    return this.end;
  }
}

/** A clause's length, and for each of its first two literals the solver's link to the next clause that watches it. */
export const HEADER = 3;
