import type { Circuit } from '../circuit/circuit.js';

const KEPT = 2;

/** Keeps the last results of slow work on each circuit, since the schemes of a spec often ask for the same. */
export class Remembered<Value> {
  private readonly known = new WeakMap<Circuit, [string, Value][]>();

  async get(circuit: Circuit, key: string, compute: () => Promise<Value>): Promise<Value> {
    const value = this.known.get(circuit)?.find(([each]) => each === key)?.[1] ?? (await compute());
    const others = this.known.get(circuit)?.filter(([each]) => each !== key) ?? [];
    this.known.set(circuit, [[key, value], ...others.slice(0, KEPT - 1)]);
    return value;
  }
}
