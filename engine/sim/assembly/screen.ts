// Screening rules out, in two passes over the network, most lanes in which propagating a stem would be in vain.
//
// The first pass finds where each node is unsure: it might change if one of the waiting stems did. The second finds
// where a change might be visible at an output. It cannot pass an AND whose other input is 0 and sure to stay so.
import { goodRow, inversion, Node, nodeAt, nodeCount, OBSERVED, TRUE, XOR } from './network';
import { anyLane, Row, ROW_BYTES, setWord, wordAt } from './row';
import { askedOf, isWaiting } from './stems';

/** Only the nodes that are unsure in some lane get an entry. All others share entry 0, which is never unsure. */
const SURE: u32 = 0;

let entryOfNode: usize = 0;
let nodeOfEntry: usize = 0;
let entries: usize = 0;

/** There is room for a word, a word and two rows for each node. */
export function attachScreen(entryList: usize, nodeList: usize, rows: usize): void {
  entryOfNode = entryList;
  nodeOfEntry = nodeList;
  entries = rows;
}

/** Narrows the lanes that each waiting stem is asked about. None lies below `from`. */
export function screenStems(from: u32): void {
  for (let entry = findUnsure(from) - 1; entry > SURE; entry--) {
    const index = wordAt(nodeOfEntry, entry);
    const node = nodeAt(index);
    const visible = visibleOf(entry);
    if (!visible.isEmpty()) {
      spreadVisible(visible, node.left, node.right, node);
      spreadVisible(visible, node.right, node.left, node);
    }
    if (isWaiting(index)) {
      askedOf(index).keep(visible);
    }
    setWord(entryOfNode, index, SURE);
  }
}

/** Returns the number of entries. An input of the network reads the constant, which is never unsure. */
function findUnsure(from: u32): u32 {
  const end = nodeCount;
  const entryList = entryOfNode;
  let count: u32 = 1;
  for (let index = from; index < end; index++) {
    const node = nodeAt(index);
    const left = wordAt(entryList, node.left >> 1);
    const right = wordAt(entryList, node.right >> 1);
    const waits = isWaiting(index);
    if ((left | right | u32(waits)) === SURE) {
      continue;
    }
    const unsure = unsureOf(count);
    const changes = passUnsure(node, unsureOf(left), unsureOf(right), unsure);
    if (waits) {
      unsure.include(askedOf(index));
    } else if (!changes) {
      continue;
    }
    // A change that has reached an output is seen, whatever it does after that.
    const isObserved = (node.flags & OBSERVED) !== 0;
    visibleOf(count).fill(isObserved ? -1 : 0);
    setWord(entryList, index, isObserved ? SURE : count);
    setWord(nodeOfEntry, count++, index);
  }
  return count;
}

/** Finds where unsure inputs make a node unsure, and tells whether they do anywhere. */
function passUnsure(node: Node, left: Row, right: Row, unsure: Row): bool {
  const leftGood = goodRow(gating(node, node.left) >> 1);
  const rightGood = goodRow(gating(node, node.right) >> 1);
  const invertLeft = inversion(gating(node, node.left));
  const invertRight = inversion(gating(node, node.right));
  const a = mayChange(left.a, v128.xor(leftGood.a, invertLeft), right.a, v128.xor(rightGood.a, invertRight));
  const b = mayChange(left.b, v128.xor(leftGood.b, invertLeft), right.b, v128.xor(rightGood.b, invertRight));
  const c = mayChange(left.c, v128.xor(leftGood.c, invertLeft), right.c, v128.xor(rightGood.c, invertRight));
  const d = mayChange(left.d, v128.xor(leftGood.d, invertLeft), right.d, v128.xor(rightGood.d, invertRight));
  unsure.set(a, b, c, d);
  return anyLane(a, b, c, d);
}

function mayChange(leftUnsure: v128, left: v128, rightUnsure: v128, right: v128): v128 {
  return v128.or(v128.and(leftUnsure, v128.or(rightUnsure, right)), v128.and(rightUnsure, left));
}

/** An input is visible where its reader is and the `other` input may let a change pass. */
function spreadVisible(from: Row, input: u32, other: u32, reader: Node): void {
  const entry = wordAt(entryOfNode, input >> 1);
  if (entry === SURE) {
    return;
  }
  const to = visibleOf(entry);
  const side = gating(reader, other);
  const good = goodRow(side >> 1);
  const unsure = unsureOf(wordAt(entryOfNode, side >> 1));
  const invert = inversion(side);
  to.a = v128.or(to.a, v128.and(from.a, v128.or(v128.xor(good.a, invert), unsure.a)));
  to.b = v128.or(to.b, v128.and(from.b, v128.or(v128.xor(good.b, invert), unsure.b)));
  to.c = v128.or(to.c, v128.and(from.c, v128.or(v128.xor(good.c, invert), unsure.c)));
  to.d = v128.or(to.d, v128.and(from.d, v128.or(v128.xor(good.d, invert), unsure.d)));
}

/** The literal by which one input of a node can block the other. */
function gating(node: Node, input: u32): u32 {
  return select<u32>(TRUE, input, node.flags & XOR);
}

function unsureOf(entry: u32): Row {
  return changetype<Row>(entries + 2 * ROW_BYTES * entry);
}

function visibleOf(entry: u32): Row {
  return changetype<Row>(entries + 2 * ROW_BYTES * entry + ROW_BYTES);
}
