/** Twice a node's number, plus 1 where it is inverted. Node 0 is the constant 0. */
export type Literal = number;

export const FALSE: Literal = 0;
export const TRUE: Literal = 1;

export enum GateKind {
  /** A value that comes from outside. */
  Leaf,
  And,
  Xor,
  /** `a ? b : c`. */
  Mux,
}

export interface Gate {
  kind: GateKind;
  a: Literal;
  b: Literal;
  c: Literal;
}

/** Builds a network of single-bit gates. Constants are folded, and a gate that exists already is used again. */
export class GateNetwork {
  readonly gates: Gate[] = [{ kind: GateKind.Leaf, a: 0, b: 0, c: 0 }];
  private readonly existing = new Map<string, Literal>();

  leaf(): Literal {
    return 2 * (this.gates.push({ kind: GateKind.Leaf, a: 0, b: 0, c: 0 }) - 1);
  }

  and(left: Literal, right: Literal): Literal {
    const [a, b] = left < right ? [left, right] : [right, left];
    if (a === FALSE || a === (b ^ 1)) {
      return FALSE;
    }
    return a === TRUE || a === b ? b : this.gate(GateKind.And, a, b);
  }

  or(a: Literal, b: Literal): Literal {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  xor(left: Literal, right: Literal): Literal {
    const inverted = (left ^ right) & 1;
    const a = Math.min(left, right) & ~1;
    const b = Math.max(left, right) & ~1;
    if (a === b) {
      return FALSE ^ inverted;
    }
    return (a === FALSE ? b : this.gate(GateKind.Xor, a, b)) ^ inverted;
  }

  mux(select: Literal, ifOne: Literal, ifZero: Literal): Literal {
    if (select === TRUE || ifOne === ifZero) {
      return ifOne;
    }
    if (select === FALSE) {
      return ifZero;
    }
    if (ifOne <= TRUE) {
      return ifOne === TRUE ? this.or(select, ifZero) : this.and(select ^ 1, ifZero);
    }
    if (ifZero <= TRUE) {
      return this.mux(select ^ 1, ifZero, ifOne);
    }
    return this.gate(GateKind.Mux, select, ifOne, ifZero);
  }

  private gate(kind: GateKind, a: Literal, b: Literal, c: Literal = FALSE): Literal {
    const key = `${kind} ${a} ${b} ${c}`;
    const literal = this.existing.get(key) ?? 2 * (this.gates.push({ kind, a, b, c }) - 1);
    this.existing.set(key, literal);
    return literal;
  }
}
