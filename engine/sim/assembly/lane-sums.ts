// A sum for each of the 512 lanes, kept in bit planes: row `k` holds bit `k` of every lane's sum.
import { ROW_BYTES, wordAt } from './row';

/**
 * Adds the rows whose addresses are listed at `rows` to the sums, at the bit of `plane`. `count` is a multiple of 16.
 * A tree of carry-save adders takes 16 rows at a time, so only one carry in 16 has to ripple upward.
 */
export function addRows(rows: usize, count: u32, plane: usize): void {
  for (let list = rows; list < rows + (count << 2); list += 64) {
    for (let quarter: usize = 0; quarter < ROW_BYTES; quarter += 16) {
      const sum = plane + quarter;
      let carry = addPair(sum + 3 * ROW_BYTES, addEight(sum, list, quarter), addEight(sum, list + 32, quarter));
      for (let higher = sum + 4 * ROW_BYTES; v128.any_true(carry); higher += ROW_BYTES) {
        const bits = v128.load(higher);
        v128.store(higher, v128.xor(bits, carry));
        carry = v128.and(bits, carry);
      }
    }
  }
}

/** Writes each lane's sum as a word at `sums`, and clears the `bits` planes. */
export function takeSums(planes: usize, bits: u32, sums: usize): void {
  for (let lane: u32 = 0; lane < 512; lane += 4) {
    const select = i32x4.shl(i32x4(1, 2, 4, 8), lane & 31);
    let sum = i32x4.splat(0);
    for (let bit = i32(bits) - 1; bit >= 0; bit--) {
      const word = i32x4.splat(wordAt(planes + bit * ROW_BYTES, lane >> 5));
      // A comparison gives -1 where it holds.
      sum = i32x4.sub(i32x4.shl(sum, 1), i32x4.eq(v128.and(word, select), select));
    }
    v128.store(sums + (lane << 2), sum);
  }
  memory.fill(planes, 0, bits * ROW_BYTES);
}

function addEight(sum: usize, list: usize, quarter: usize): v128 {
  return addPair(sum + 2 * ROW_BYTES, addFour(sum, list, quarter), addFour(sum, list + 16, quarter));
}

function addFour(sum: usize, list: usize, quarter: usize): v128 {
  return addPair(sum + ROW_BYTES, addTwo(sum, list, quarter), addTwo(sum, list + 8, quarter));
}

function addTwo(sum: usize, list: usize, quarter: usize): v128 {
  return addPair(sum, v128.load(wordAt(list, 0) + quarter), v128.load(wordAt(list, 1) + quarter));
}

/** A full adder on the bits at `sum`. It returns the carry. */
function addPair(sum: usize, first: v128, second: v128): v128 {
  const bits = v128.load(sum);
  const odd = v128.xor(first, second);
  v128.store(sum, v128.xor(bits, odd));
  return v128.or(v128.and(first, second), v128.and(bits, odd));
}
