/** An entry of a symmetric matrix. Entries at the same place add up, and one off the diagonal stands for its mirror too. */
export interface Entry {
  row: number;
  column: number;
  value: number;
}

/**
 * Solves sparse, symmetric, positive definite systems. Each row is kept from its first entry to the diagonal, which is
 * all that factoring fills in: for a mesh numbered row by row, a narrow band.
 */
export class Cholesky {
  private readonly firstColumn: Int32Array;
  /** The entry at (row, column) is `values[base[row] + column]`. */
  private readonly base: Int32Array;
  private readonly values: Float64Array;

  constructor(size: number, entries: Entry[]) {
    const firstColumn = new Int32Array(size).map((_, row) => row);
    const lower = entries.map(({ row, column, value }) => [Math.max(row, column), Math.min(row, column), value]);
    lower.forEach(([row, column]) => (firstColumn[row] = Math.min(firstColumn[row], column)));
    let length = 0;
    this.firstColumn = firstColumn;
    this.base = firstColumn.map((first, row) => {
      length += row + 1 - first;
      return length - 1 - row;
    });
    this.values = new Float64Array(length);
    lower.forEach(([row, column, value]) => (this.values[this.base[row] + column] += value));
    this.factor();
  }

  /** Turns the right-hand side into the solution. */
  solve(vector: Float64Array): void {
    const { firstColumn, base, values } = this;
    for (let row = 0; row < base.length; row++) {
      const start = base[row];
      let sum = vector[row];
      for (let column = firstColumn[row]; column < row; column++) {
        sum -= values[start + column] * vector[column];
      }
      vector[row] = sum / values[start + row];
    }
    for (let row = base.length - 1; row >= 0; row--) {
      const start = base[row];
      const known = (vector[row] /= values[start + row]);
      for (let column = firstColumn[row]; column < row; column++) {
        vector[column] -= values[start + column] * known;
      }
    }
  }

  private factor(): void {
    const { firstColumn, base, values } = this;
    for (let row = 0; row < base.length; row++) {
      for (let column = firstColumn[row]; column <= row; column++) {
        const own = base[row];
        const other = base[column];
        let sum = values[own + column];
        for (let inner = Math.max(firstColumn[row], firstColumn[column]); inner < column; inner++) {
          sum -= values[own + inner] * values[other + inner];
        }
        values[own + column] = column === row ? Math.sqrt(sum) : sum / values[other + column];
      }
    }
  }
}
