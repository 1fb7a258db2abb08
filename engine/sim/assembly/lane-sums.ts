// A sum for each of the 512 lanes, kept in bit planes: row `k` holds bit `k` of every lane's sum.
import { anyLane, ROW_BYTES, wordAt } from './row';

/**
 * Adds the rows whose addresses are listed at `rows` to the sums, at the bit of `plane`. `count` is a multiple of 16.
 * A tree of carry-save adders takes 16 rows at a time, so only one carry in 16 has to ripple upward.
 */
export function addRows(rows: usize, count: u32, plane: usize): void {
  for (let list = rows; list < rows + (count << 2); list += 64) {
    const a = addSixteen(plane, list, 0);
    const b = addSixteen(plane + 16, list, 16);
    const c = addSixteen(plane + 32, list, 32);
    const d = addSixteen(plane + 48, list, 48);
    ripple(plane + 4 * ROW_BYTES, a, b, c, d);
  }
}

/** Adds the carries of four quarters at the bit of `plane`. Together they cost one branch a bit. */
function ripple(plane: usize, a: v128, b: v128, c: v128, d: v128): void {
  for (let sum = plane; anyLane(a, b, c, d); sum += ROW_BYTES) {
    a = addCarry(sum, a);
    b = addCarry(sum + 16, b);
    c = addCarry(sum + 32, c);
    d = addCarry(sum + 48, d);
  }
}

/** A half adder on the bits at `sum`. It returns the carry. */
function addCarry(sum: usize, carry: v128): v128 {
  const bits = v128.load(sum);
  v128.store(sum, v128.xor(bits, carry));
  return v128.and(bits, carry);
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

/** Returns the carry out of the four lowest bits. */
function addSixteen(sum: usize, list: usize, quarter: usize): v128 {
  return addPair(sum + 3 * ROW_BYTES, addEight(sum, list, quarter), addEight(sum, list + 32, quarter));
}

function addEight(sum: usize, list: usize, quarter: usize): v128 {
  return addPair(sum + 2 * ROW_BYTES, addFour(sum, list, quarter), addFour(sum, list + 16, quarter));
}

function addFour(sum: usize, list: usize, quarter: usize): v128 {
  const first = v128.load(wordAt(list, 0) + quarter);
  const second = v128.load(wordAt(list, 1) + quarter);
  const third = v128.load(wordAt(list, 2) + quarter);
  const fourth = v128.load(wordAt(list, 3) + quarter);
  const odd = v128.xor(v128.xor(first, second), third);
  return addPair(sum + ROW_BYTES, majority(first, second, third), addPair(sum, odd, fourth));
}

function majority(first: v128, second: v128, third: v128): v128 {
  return v128.or(v128.and(first, second), v128.and(third, v128.xor(first, second)));
}

/** A full adder on the bits at `sum`. It returns the carry. */
function addPair(sum: usize, first: v128, second: v128): v128 {
  const bits = v128.load(sum);
  const odd = v128.xor(first, second);
  v128.store(sum, v128.xor(bits, odd));
  return v128.or(v128.and(first, second), v128.and(bits, odd));
}
