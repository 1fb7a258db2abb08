import { cubeText, X } from '../../engine/atpg/cube.js';
import { Random } from '../../engine/math/random.js';

export const cube = (text: string) => Uint8Array.from(text, (bit) => ('01'.includes(bit) ? Number(bit) : X));

export const text = (bits: ArrayLike<number>) => cubeText(Uint8Array.from(bits));

/** Each bit is specified with the chance `density`. */
export function randomCube(length: number, density: number, random = new Random(1)) {
  return new Uint8Array(length).map(() => (random.fraction() < density ? random.below(2) : X));
}

export function contains(pattern: ArrayLike<number>, wanted: Uint8Array) {
  return wanted.every((bit, position) => bit === X || pattern[position] === bit);
}
