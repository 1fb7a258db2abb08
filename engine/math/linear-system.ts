import { countOnes, lowestOne, vectorOf } from './bits.js';
import type { Random } from './random.js';

/** A vector over GF(2), 32 bits to the word, the lowest first. */
export type Row = Int32Array;

/** The XOR of the unknowns in `row` is `value`. */
export interface Equation {
  row: Row;
  value: number;
}

/** Equations over GF(2), taken in a few at a time for as long as they can be solved. */
export class LinearSystem {
  /** The equation whose lowest unknown is the index. Its value stands in a further word after its row. */
  private readonly pivots: (Int32Array | undefined)[];
  private readonly order: number[] = [];

  constructor(readonly unknowns: number) {
    this.pivots = new Array<Int32Array | undefined>(unknowns).fill(undefined);
  }

  /** How many more independent equations there is room for. */
  get freedom(): number {
    return this.unknowns - this.order.length;
  }

  /** Takes in all of the equations or, where they would leave no solution, none. */
  add(equations: Equation[]): boolean {
    const mark = this.mark();
    const fits = equations.every((equation) => this.insert(equation));
    if (!fits) {
      this.undo(mark);
    }
    return fits;
  }

  mark(): number {
    return this.order.length;
  }

  /** Forgets the equations that came after a `mark`. */
  undo(mark: number): void {
    this.order.splice(mark).forEach((pivot) => (this.pivots[pivot] = undefined));
  }

  /** Free unknowns are random or, without a source, 0. That gives the solution with the fewest binary digits. */
  solve(random?: Random): bigint {
    const solution = new Int32Array(wordsFor(this.unknowns));
    const ones: number[] = [];
    for (let unknown = this.unknowns - 1; unknown >= 0; unknown--) {
      const equation = this.pivots[unknown];
      if (equation ? equation[solution.length] ^ dot(solution, equation) : random?.below(2)) {
        solution[unknown >> 5] |= 1 << (unknown & 31);
        ones.push(unknown);
      }
    }
    return vectorOf(ones);
  }

  private insert({ row, value }: Equation): boolean {
    const words = row.length;
    const rest = new Int32Array(words + 1);
    rest.set(row);
    rest[words] = value;
    for (let word = 0; word < words; word++) {
      while (rest[word] !== 0) {
        const lowest = 32 * word + lowestOne(rest[word]);
        const pivot = this.pivots[lowest];
        if (!pivot) {
          this.pivots[lowest] = rest;
          this.order.push(lowest);
          return true;
        }
        for (let index = word; index <= words; index++) {
          rest[index] ^= pivot[index];
        }
      }
    }
    return rest[words] === 0;
  }
}

export function rowOf(vector: bigint, unknowns: number): Row {
  return new Int32Array(wordsFor(unknowns)).map((_, word) => Number(BigInt.asIntN(32, vector >> BigInt(32 * word))));
}

/** The parity of the ones that two rows share. */
export function dot(row: Row, other: Row): number {
  let shared = 0;
  for (let word = 0; word < row.length; word++) {
    shared ^= row[word] & other[word];
  }
  return countOnes(shared) & 1;
}

function wordsFor(unknowns: number): number {
  return Math.ceil(unknowns / 32);
}
