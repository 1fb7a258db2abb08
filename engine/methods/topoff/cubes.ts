/** Cubes in the order of decoding, and lists of care bits as in `Need`. */
import type { Cube } from '../../atpg/cube.js';
import { X } from '../../atpg/cube.js';
import type { Shape } from './site.js';

export function emptyCube({ channels, clocks }: Shape): Cube {
  return new Uint8Array(channels * clocks).fill(X);
}

export function cubeOf(care: Int32Array, shape: Shape): Cube {
  const cube = emptyCube(shape);
  setCareBits(cube, care);
  return cube;
}

export function careBitsOf(cube: Cube): Int32Array {
  const care: number[] = [];
  cube.forEach((bit, position) => {
    if (bit !== X) {
      care.push(2 * position + bit);
    }
  });
  return Int32Array.from(care);
}

export function countCareBits(cubes: Cube[]): number {
  return cubes.reduce((sum, cube) => cube.reduce((count, bit) => count + Number(bit !== X), sum), 0);
}

export function setCareBits(cube: Cube, care: Int32Array): void {
  care.forEach((bit) => (cube[bit >> 1] = bit & 1));
}

/** How many of the care bits the cube lacks. Infinite where it contradicts one. */
export function countMissing(cube: Cube, care: Int32Array): number {
  let missing = 0;
  for (let index = 0; index < care.length; index++) {
    const bit = cube[care[index] >> 1];
    if (bit === X) {
      missing++;
    } else if (bit !== (care[index] & 1)) {
      return Infinity;
    }
  }
  return missing;
}

export function matches(pattern: Uint8Array, care: Int32Array): boolean {
  return countMissing(pattern, care) === 0;
}

/** The cubes end to end. */
export function joinCubes(cubes: Cube[]): Cube {
  const whole = new Uint8Array(cubes.length * cubes[0].length);
  cubes.forEach((cube, index) => whole.set(cube, index * cube.length));
  return whole;
}
