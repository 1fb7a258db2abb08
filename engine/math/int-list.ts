const NONE = new Int32Array(0);

/** A list of 32-bit integers that grows. Millions of them cost the garbage collector nothing. */
export class IntList {
  length = 0;
  /** The first `length` count. A `push` may replace the array. */
  values = NONE;

  push(value: number): void {
    if (this.length === this.values.length) {
      this.grow();
    }
    this.values[this.length++] = value;
  }

  /** Fourfold, as memory costs nothing until it is written, and each copy writes it anew. */
  private grow(): void {
    const values = new Int32Array(Math.max(16, 4 * this.length));
    values.set(this.values);
    this.values = values;
  }
}
