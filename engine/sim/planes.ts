import type { Bit } from '../circuit/circuit.js';
import type { Planes, Stimulus } from './stimulus.js';
import { BLOCK, WORDS } from './stimulus.js';

export function blockCount(patterns: number): number {
  return Math.ceil(patterns / BLOCK);
}

export function laneBit(planes: Planes, row: number, lane: number): Bit {
  return ((planes[row * WORDS + (lane >> 5)] >>> (lane & 31)) & 1) as Bit;
}

export function setLaneBit(planes: Planes, row: number, lane: number): void {
  planes[row * WORDS + (lane >> 5)] |= 1 << (lane & 31);
}

/** Sets the lanes of a single row from `from` up to, but without, `to`, and clears the others. */
export function selectLanes(row: Planes, from: number, to: number): void {
  for (let word = 0; word < WORDS; word++) {
    row[word] = lowBits(to - 32 * word) & ~lowBits(from - 32 * word);
  }
}

/** The first patterns of a stimulus, each as one bit for each of its `rows`. */
export function unpackPatterns(stimulus: Stimulus, rows: number, patterns: number): Uint8Array[] {
  const planes = new Int32Array(rows * WORDS);
  return Array.from({ length: patterns }, (_, pattern) => {
    if (pattern % BLOCK === 0) {
      stimulus.fill(pattern, planes);
    }
    return new Uint8Array(rows).map((_, row) => laneBit(planes, row, pattern % BLOCK));
  });
}

function lowBits(count: number): number {
  return count >= 32 ? -1 : ~(-1 << Math.max(count, 0));
}
