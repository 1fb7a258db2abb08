import type { Vector } from '../../../sim/sequential/sequence.js';
import { UNKNOWN } from '../../../sim/sequential/sequence.js';

/** Sets the open bits so that few vectors occur, and one of them most: the commonest cube takes in all that fit it. */
export function fillForCoding(cubes: Vector[]): Vector[] {
  const keys = cubes.map((cube) => cube.join(''));
  const distinct = new Map<string, { cube: Vector; count: number; filled?: Vector }>();
  keys.forEach((key, index) => distinct.set(key, { cube: cubes[index], count: (distinct.get(key)?.count ?? 0) + 1 }));
  const entries = [...distinct.values()].sort((a, b) => b.count - a.count);
  const open = entries.filter(({ cube }) => cube.includes(UNKNOWN));
  for (const leader of entries) {
    if (leader.filled) {
      continue;
    }
    const vector = leader.cube.slice();
    leader.filled = vector;
    for (const entry of vector.includes(UNKNOWN) ? entries : open) {
      if (!entry.filled && entry.cube.every((value, bit) => (value ^ vector[bit]) !== 1)) {
        entry.cube.forEach((value, bit) => (vector[bit] = Math.min(vector[bit], value)));
        entry.filled = vector;
      }
    }
    vector.forEach((value, bit) => (vector[bit] = value & 1));
  }
  return keys.map((key, index) => distinct.get(key)?.filled ?? cubes[index]);
}
