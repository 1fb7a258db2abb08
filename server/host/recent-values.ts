/** Keeps the values that were asked for last. */
export class RecentValues<Value> {
  private readonly values = new Map<string, Value>();

  constructor(private readonly most: number) {}

  get(key: string, make: () => Value): Value {
    const value = this.values.get(key) ?? make();
    this.values.delete(key);
    this.values.set(key, value);
    [...this.values.keys()].slice(0, -this.most).forEach((old) => this.values.delete(old));
    return value;
  }
}
