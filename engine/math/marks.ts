/** A set of small numbers that is emptied in constant time. */
export class Marks {
  private readonly stamps: Float64Array;
  private stamp = 1;

  constructor(size: number) {
    this.stamps = new Float64Array(size);
  }

  clear(): void {
    this.stamp++;
  }

  has(member: number): boolean {
    return this.stamps[member] === this.stamp;
  }

  /** Returns whether the member is new. */
  add(member: number): boolean {
    const isNew = this.stamps[member] !== this.stamp;
    this.stamps[member] = this.stamp;
    return isNew;
  }
}
