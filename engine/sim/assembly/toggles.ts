// Switching activity of one clock in each of 512 lanes.
import { combine, firstGate, goodRow, goodRows, nodeAt, nodeCount } from './network';
import { Row, ROW_BYTES, rowAt, wordAt } from './row';

const next = changetype<Row>(memory.data(i32(ROW_BYTES), 16));

let sources: usize = 0;
let validLanes: usize = 0;
let toggles: usize = 0;

export function attachToggles(sourceList: usize, valid: usize, toggleRows: usize): void {
  sources = sourceList;
  validLanes = valid;
  toggles = toggleRows;
}

/**
 * Clocks the nodes from `from` up to, but without, `to`. An input takes the row at its offset in `sources` from `base`.
 * The toggle rows get, in turn, the valid lanes in which each node changed, and their number is added to its `counts`.
 */
export function clock(base: usize, counts: usize, from: u32, to: u32): void {
  const lanes = changetype<Row>(validLanes);
  const rows = goodRows;
  const toggleRows = toggles;
  for (let index = from; index < min(to, firstGate); index++) {
    const toggled = rowAt(toggleRows, index - from);
    change(rowAt(rows, index), changetype<Row>(base + wordAt(sources, index - 1)), lanes, toggled);
    addCount(counts, index, toggled);
  }
  for (let index = max(from, firstGate); index < to; index++) {
    const node = nodeAt(index);
    const toggled = rowAt(toggleRows, index - from);
    combine(node, rowAt(rows, node.left >> 1), rowAt(rows, node.right >> 1), next);
    change(rowAt(rows, index), next, lanes, toggled);
    addCount(counts, index, toggled);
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

function change(row: Row, to: Row, lanes: Row, toggled: Row): void {
  const a = v128.and(v128.xor(row.a, to.a), lanes.a);
  const b = v128.and(v128.xor(row.b, to.b), lanes.b);
  const c = v128.and(v128.xor(row.c, to.c), lanes.c);
  const d = v128.and(v128.xor(row.d, to.d), lanes.d);
  row.copy(to);
  toggled.set(a, b, c, d);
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
