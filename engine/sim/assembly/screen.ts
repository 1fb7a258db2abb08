// Screening rules out, in two passes over the network, most lanes in which propagating a stem would be in vain.
//
// The first pass finds where each node is unsure: it might change if one of the waiting stems did. The second finds
// where a change might be visible at an output. It cannot pass an AND whose other input is 0 and sure to stay so.
import { firstGate, goodRow, inversion, Node, nodeAt, nodeCount, OBSERVED, XOR } from './network';
import { Row, rowAt } from './row';
import { askedOf, isWaiting } from './stems';

const TRUE: u32 = 1;

let rows: usize = 0;

/** There are two rows for each node. */
export function attachScreen(nodeRows: usize): void {
  rows = nodeRows;
}

/** Narrows the lanes that each waiting stem is asked about. */
export function screenStems(): void {
  const end = nodeCount;
  for (let index: u32 = 1; index < end; index++) {
    findUnsure(index);
    visibleOf(index).fill(nodeAt(index).flags & OBSERVED ? -1 : 0);
  }
  for (let index = end - 1; index > 0; index--) {
    const node = nodeAt(index);
    if (index >= firstGate) {
      spreadVisible(index, node.left, gating(node, node.right));
      spreadVisible(index, node.right, gating(node, node.left));
    }
    if (isWaiting(index)) {
      askedOf(index).keep(visibleOf(index));
    }
  }
}

/** An input of the network reads the constant, which is never unsure. */
function findUnsure(index: u32): void {
  const node = nodeAt(index);
  const unsure = unsureOf(index);
  const left = unsureOf(node.left >> 1);
  const right = unsureOf(node.right >> 1);
  const leftGood = goodRow(gating(node, node.left) >> 1);
  const rightGood = goodRow(gating(node, node.right) >> 1);
  const invertLeft = inversion(gating(node, node.left));
  const invertRight = inversion(gating(node, node.right));
  unsure.a = mayChange(left.a, v128.xor(leftGood.a, invertLeft), right.a, v128.xor(rightGood.a, invertRight));
  unsure.b = mayChange(left.b, v128.xor(leftGood.b, invertLeft), right.b, v128.xor(rightGood.b, invertRight));
  unsure.c = mayChange(left.c, v128.xor(leftGood.c, invertLeft), right.c, v128.xor(rightGood.c, invertRight));
  unsure.d = mayChange(left.d, v128.xor(leftGood.d, invertLeft), right.d, v128.xor(rightGood.d, invertRight));
  // An observed stem is seen without being propagated.
  if (isWaiting(index) && !(node.flags & OBSERVED)) {
    unsure.include(askedOf(index));
  }
}

function mayChange(leftUnsure: v128, left: v128, rightUnsure: v128, right: v128): v128 {
  return v128.or(v128.and(leftUnsure, v128.or(rightUnsure, right)), v128.and(rightUnsure, left));
}

function spreadVisible(reader: u32, input: u32, side: u32): void {
  const from = visibleOf(reader);
  const to = visibleOf(input >> 1);
  const good = goodRow(side >> 1);
  const unsure = unsureOf(side >> 1);
  const invert = inversion(side);
  to.a = v128.or(to.a, v128.and(from.a, v128.or(v128.xor(good.a, invert), unsure.a)));
  to.b = v128.or(to.b, v128.and(from.b, v128.or(v128.xor(good.b, invert), unsure.b)));
  to.c = v128.or(to.c, v128.and(from.c, v128.or(v128.xor(good.c, invert), unsure.c)));
  to.d = v128.or(to.d, v128.and(from.d, v128.or(v128.xor(good.d, invert), unsure.d)));
}

/** The literal by which one input of a node can block the other. */
function gating(node: Node, input: u32): u32 {
  return node.flags & XOR ? TRUE : input;
}

function unsureOf(node: u32): Row {
  return rowAt(rows, 2 * node);
}

function visibleOf(node: u32): Row {
  return rowAt(rows, 2 * node + 1);
}
