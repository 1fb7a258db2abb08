/** Bit vectors of any length, held in a bigint. */

export function bitOf(vector: bigint, index: number): 0 | 1 {
  return (vector >> BigInt(index)) & 1n ? 1 : 0;
}

/** The vector with only this bit set. */
export function unit(index: number): bigint {
  return 1n << BigInt(index);
}

export function allOnes(width: number): bigint {
  return unit(width) - 1n;
}

export function bitLength(vector: bigint): number {
  if (vector === 0n) {
    return 0;
  }
  const digits = vector.toString(16);
  return 4 * (digits.length - 1) + 32 - Math.clz32(parseInt(digits[0], 16));
}

/** The positions of the ones, lowest first. */
export function onesOf(vector: bigint): number[] {
  const digits = vector.toString(2);
  const positions: number[] = [];
  for (let index = 0; index < digits.length; index++) {
    if (digits[digits.length - 1 - index] === '1') {
      positions.push(index);
    }
  }
  return positions;
}

/** The sum over GF(2) of the unit vectors at these positions. */
export function vectorOf(positions: readonly number[]): bigint {
  return positions.reduce((vector, position) => vector ^ unit(position), 0n);
}

export function parity(vector: bigint): 0 | 1 {
  return onesOf(vector).length % 2 === 1 ? 1 : 0;
}

/** Hexadecimal digits, as many as `width` bits need. */
export function hexDigits(vector: bigint, width: number): string {
  return vector.toString(16).padStart(Math.ceil(width / 4), '0');
}

/** The number of ones in a 32-bit word. */
export function countOnes(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  const bytes = (nibbles + (nibbles >>> 4)) & 0x0f0f0f0f;
  return Math.imul(bytes, 0x01010101) >>> 24;
}

/** The position of the lowest one in a 32-bit word that is not 0. */
export function lowestOne(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** The bits that it takes to number so many things from 0. A single one takes none. */
export function indexBits(count: number): number {
  return bitLength(BigInt(count - 1));
}

/** 0, 1, … `count` − 1. */
export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}
