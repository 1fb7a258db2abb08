import type { Bit } from '../circuit/circuit.js';
import { countOnes, lowestOne } from '../math/bits.js';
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

/** Sets the lanes of a single row that hold the given patterns, lane 0 holding pattern `first`, and clears the others. */
export function selectPatterns(row: Planes, patterns: readonly number[], first: number): void {
  row.fill(0);
  for (const pattern of patterns) {
    if (pattern >= first && pattern < first + BLOCK) {
      setLaneBit(row, 0, pattern - first);
    }
  }
}

/** Turns `before`, the block that precedes `planes`, into the patterns that precede those of `planes` lane by lane. */
export function delayLanes(planes: Planes, before: Planes): void {
  for (let start = 0; start < planes.length; start += WORDS) {
    let carry = before[start + WORDS - 1] >>> 31;
    for (let word = start; word < start + WORDS; word++) {
      before[word] = (planes[word] << 1) | carry;
      carry = planes[word] >>> 31;
    }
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

export function forEachLane(row: Planes, visit: (lane: number) => void): void {
  for (let word = 0; word < WORDS; word++) {
    for (let bits = row[word]; bits !== 0; bits &= bits - 1) {
      visit(32 * word + lowestOne(bits));
    }
  }
}

export function rowOf(planes: Planes, row: number): Planes {
  return planes.subarray(row * WORDS, (row + 1) * WORDS);
}

/** In how many of the `lanes` two rows differ; or two planes, over all their rows. */
export function countDifferences(first: Planes, second: Planes, lanes: Planes): number {
  let count = 0;
  for (let word = 0; word < first.length; word++) {
    count += countOnes((first[word] ^ second[word]) & lanes[word % WORDS]);
  }
  return count;
}

function lowBits(count: number): number {
  return count >= 32 ? -1 : ~(-1 << Math.max(count, 0));
}
