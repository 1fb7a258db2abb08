import { anyLane, Row, rowAt } from './row';

/** A node of the network, as ../kernel.ts packs it. */
export class Node {
  left: u32;
  right: u32;
  flags: u32;
  /** The address of the node's present values: its good row, or a faulty one while a fault is propagated. */
  present: usize;
  firstFanout: u32;
  fanoutEnd: u32;
  /** The highest node that reads this one, which for all but stems is the only one. */
  lastReader: u32;
  /** A stem's number among the stems. For any other node, the literal that lets a change pass its reader. */
  stemOrSide: u32;
}

/** The literal of the inverted constant. */
export const TRUE: u32 = 1;

export const XOR: u32 = 1;
export const OBSERVED: u32 = 2;
export const STEM: u32 = 4;

/** The nodes stand at a fixed address, which saves a register in every loop. */
const NODES: usize = 2048;

export let nodeCount: u32 = 0;
export let firstGate: u32 = 0;
export let goodRows: usize = 0;

export function attachNetwork(nodes: u32, inputs: u32, rows: usize): void {
  nodeCount = nodes;
  firstGate = inputs + 1;
  goodRows = rows;
  for (let index: u32 = 0; index < nodes; index++) {
    nodeAt(index).present = changetype<usize>(goodRow(index));
  }
}

export function nodeAt(index: u32): Node {
  return changetype<Node>(NODES + index * offsetof<Node>());
}

export function goodRow(node: u32): Row {
  return rowAt(goodRows, node);
}

export function presentRow(literal: u32): Row {
  return changetype<Row>(nodeAt(literal >> 1).present);
}

/** All ones for an inverted literal, all zeros for a plain one. */
export function inversion(literal: u32): v128 {
  return i32x4.splat(-i32(literal & 1));
}

/** Computes a node from the present values of its inputs. */
export function evaluate(node: Node, result: Row): void {
  combine(node, presentRow(node.left), presentRow(node.right), result);
}

/** Computes a node from the rows of the nodes that it reads. */
export function combine(node: Node, left: Row, right: Row, result: Row): void {
  const invertLeft = inversion(node.left);
  const invertRight = inversion(node.right);
  if (node.flags & XOR) {
    const invert = v128.xor(invertLeft, invertRight);
    result.a = v128.xor(v128.xor(left.a, right.a), invert);
    result.b = v128.xor(v128.xor(left.b, right.b), invert);
    result.c = v128.xor(v128.xor(left.c, right.c), invert);
    result.d = v128.xor(v128.xor(left.d, right.d), invert);
  } else {
    result.a = v128.and(v128.xor(left.a, invertLeft), v128.xor(right.a, invertRight));
    result.b = v128.and(v128.xor(left.b, invertLeft), v128.xor(right.b, invertRight));
    result.c = v128.and(v128.xor(left.c, invertLeft), v128.xor(right.c, invertRight));
    result.d = v128.and(v128.xor(left.d, invertLeft), v128.xor(right.d, invertRight));
  }
}

/** Keeps of `lanes` those where `literal` is true in the good circuit, and tells whether any are left. */
export function narrow(lanes: Row, literal: u32, result: Row): bool {
  const row = goodRow(literal >> 1);
  const invert = inversion(literal);
  const a = v128.and(lanes.a, v128.xor(row.a, invert));
  const b = v128.and(lanes.b, v128.xor(row.b, invert));
  const c = v128.and(lanes.c, v128.xor(row.c, invert));
  const d = v128.and(lanes.d, v128.xor(row.d, invert));
  result.set(a, b, c, d);
  return anyLane(a, b, c, d);
}

/** The same for two literals. */
export function narrowTwice(lanes: Row, first: u32, second: u32, result: Row): bool {
  const one = goodRow(first >> 1);
  const other = goodRow(second >> 1);
  const invertOne = inversion(first);
  const invertOther = inversion(second);
  const a = v128.and(lanes.a, v128.and(v128.xor(one.a, invertOne), v128.xor(other.a, invertOther)));
  const b = v128.and(lanes.b, v128.and(v128.xor(one.b, invertOne), v128.xor(other.b, invertOther)));
  const c = v128.and(lanes.c, v128.and(v128.xor(one.c, invertOne), v128.xor(other.c, invertOther)));
  const d = v128.and(lanes.d, v128.and(v128.xor(one.d, invertOne), v128.xor(other.d, invertOther)));
  result.set(a, b, c, d);
  return anyLane(a, b, c, d);
}
