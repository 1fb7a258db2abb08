// Switching activity of one clock in each of 512 lanes.
import { evaluate, firstGate, goodRow, nodeAt, nodeCount } from './network';
import { Row, ROW_BYTES, rowAt, wordAt } from './row';

const next = changetype<Row>(memory.data(i32(ROW_BYTES), 16));

/**
 * Gives each input the row at its offset in `sources` from `base`, and settles the circuit. Each node's row at `toggles`
 * gets the `valid` lanes in which it changed, and their number is added to its entry in `counts`.
 */
export function clock(base: usize, sources: usize, valid: usize, toggles: usize, counts: usize): void {
  const lanes = changetype<Row>(valid);
  for (let index: u32 = 1; index < firstGate; index++) {
    change(index, changetype<Row>(base + wordAt(sources, index - 1)), lanes, toggles, counts);
  }
  const end = nodeCount;
  for (let index = firstGate; index < end; index++) {
    evaluate(nodeAt(index), next);
    change(index, next, lanes, toggles, counts);
  }
}

/** Adds to each node's entry in `counts` the number of `valid` lanes in which it is 1. */
export function countOnes(valid: usize, counts: usize): void {
  const lanes = changetype<Row>(valid);
  for (let index: u32 = 0; index < nodeCount; index++) {
    const row = goodRow(index);
    next.set(v128.and(row.a, lanes.a), v128.and(row.b, lanes.b), v128.and(row.c, lanes.c), v128.and(row.d, lanes.d));
    addCount(counts, index, next);
  }
}

function change(index: u32, to: Row, lanes: Row, toggles: usize, counts: usize): void {
  const row = goodRow(index);
  const toggled = rowAt(toggles, index);
  toggled.a = v128.and(v128.xor(row.a, to.a), lanes.a);
  toggled.b = v128.and(v128.xor(row.b, to.b), lanes.b);
  toggled.c = v128.and(v128.xor(row.c, to.c), lanes.c);
  toggled.d = v128.and(v128.xor(row.d, to.d), lanes.d);
  row.copy(to);
  addCount(counts, index, toggled);
}

function addCount(counts: usize, index: u32, row: Row): void {
  const start = changetype<usize>(row);
  const ones = onesAt(start) + onesAt(start + 16) + onesAt(start + 32) + onesAt(start + 48);
  const entry = counts + (index << 3);
  store<f64>(entry, load<f64>(entry) + f64(ones));
}

function onesAt(quarter: usize): i32 {
  return i32(popcnt(load<u64>(quarter)) + popcnt(load<u64>(quarter, 8)));
}
