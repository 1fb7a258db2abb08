import { sumOf } from './lists.js';

/** A seeded random source (SplitMix32). Generated hardware depends on its sequence, which must never change. */
export class Random {
  constructor(private state: number) {}

  /** 32 random bits, unsigned. */
  word(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = this.state;
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return (mixed ^ (mixed >>> 15)) >>> 0;
  }

  /** A number in [0, 1). */
  fraction(): number {
    return this.word() / 2 ** 32;
  }

  /** An integer in [0, `bound`). */
  below(bound: number): number {
    return Math.floor(this.fraction() * bound);
  }

  /** An index into `weights`, each as likely as its share of their sum. */
  weighted(weights: readonly number[]): number {
    let left = this.fraction() * sumOf(weights);
    for (const [index, weight] of weights.entries()) {
      left -= weight;
      if (left < 0) {
        return index;
      }
    }
    return 0;
  }

  /** `count` different integers in [0, `bound`), in rising order. */
  distinct(count: number, bound: number): number[] {
    const chosen = new Set<number>();
    while (chosen.size < count) {
      chosen.add(this.below(bound));
    }
    return [...chosen].sort((a, b) => a - b);
  }

  bits(width: number): bigint {
    let vector = 0n;
    for (let filled = 0; filled < width; filled += 32) {
      vector = (vector << 32n) | BigInt(this.word());
    }
    return BigInt.asUintN(width, vector);
  }
}
