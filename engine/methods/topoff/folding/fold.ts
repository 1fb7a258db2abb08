import { range } from '../../../math/bits.js';

/** Whether folding at this distance inverts the bit at `position`, counted from 0. */
export function isInverted(position: number, distance: number): number {
  return Math.min(position + 1, distance) & 1;
}

/** From one distance to the next, the first `distance` bits stay and all others are inverted. */
export function fold(seed: Uint8Array, distance: number): Uint8Array {
  return seed.map((bit, position) => bit ^ isInverted(position, distance));
}

/** What a cube asks of a seed that is folded into it. Folding undoes itself. */
export function foldCareBits(care: Int32Array, distance: number): Int32Array {
  return care.map((bit) => bit ^ isInverted(bit >> 1, distance));
}

/** Even distances upwards and then odd ones downwards: each pattern differs from the one before in a single bit. */
export function singleChangeOrder(length: number): number[] {
  const distances = range(length + 1);
  return [...distances.filter((each) => each % 2 === 0), ...distances.filter((each) => each % 2 === 1).reverse()];
}

/**
 * The distances, as runs in steps of 2, at which a cube agrees with the bits that a seed has so far, each 0, 1 or open. A distance sees a care
 * bit only as before or behind it, so two passes over the care bits decide them all.
 */
export function agreeingDistances(seed: Uint8Array, care: Int32Array): { from: number; to: number }[] {
  const agrees = (bit: number, inverted: number): boolean => seed[bit >> 1] !== ((bit ^ inverted ^ 1) & 1);
  const wrongBefore = care.find((bit) => !agrees(bit, ((bit >> 1) + 1) & 1));
  const to = wrongBefore === undefined ? seed.length : wrongBefore >> 1;
  return [0, 1].flatMap((parity) => {
    const wrongBehind = care.findLast((bit) => !agrees(bit, parity));
    const least = wrongBehind === undefined ? 0 : (wrongBehind >> 1) + 1;
    const from = least + ((least ^ parity) & 1);
    return from <= to ? [{ from, to }] : [];
  });
}
