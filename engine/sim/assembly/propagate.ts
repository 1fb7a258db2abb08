import { clearQueue, queueNode, takeNode } from './event-queue';
import { evaluate, goodRow, Node, nodeAt, OBSERVED } from './network';
import { anyLane, Row, rowAt, setWord, wordAt } from './row';

/** Node 0 is the constant, which no change can reach. */
export const NOWHERE: u32 = 0;

/** Counts the nodes evaluated, and wraps around. */
export let events: u32 = 0;

let fanouts: usize = 0;
/** The nodes that differ from the good circuit, and their rows. Both are stacks, so they stay in the cache. */
let changedNodes: usize = 0;
let faultyRows: usize = 0;

export function attachPropagation(fanoutList: usize, nodeStack: usize, rowStack: usize): void {
  fanouts = fanoutList;
  changedNodes = nodeStack;
  faultyRows = rowStack;
}

/**
 * Inverts a stem in the `open` lanes and follows the change event by event. Lanes in which it reaches an output move
 * from `open` to `seen`.
 *
 * As soon as all that is left of the change passes through one node, this stops and returns that node, with `open`
 * narrowed to the lanes where it differs. That happens at the stem's dominator at the latest, and often long before.
 * Otherwise it returns `NOWHERE`.
 */
export function propagate(stem: u32, open: Row, seen: Row): u32 {
  const start = goodRow(stem);
  rowAt(faultyRows, 0).set(v128.not(start.a), v128.not(start.b), v128.not(start.c), v128.not(start.d));
  markChanged(stem, 0);
  let changes: u32 = 1;
  let last = nodeAt(stem).lastReader;
  let funnel = NOWHERE;
  let index = stem;
  while (index < last) {
    index = takeNode(index);
    const node = nodeAt(index);
    const good = goodRow(index);
    const faulty = rowAt(faultyRows, changes);
    evaluate(node, faulty);
    events++;
    const a = v128.and(v128.xor(faulty.a, good.a), open.a);
    const b = v128.and(v128.xor(faulty.b, good.b), open.b);
    const c = v128.and(v128.xor(faulty.c, good.c), open.c);
    const d = v128.and(v128.xor(faulty.d, good.d), open.d);
    if (!anyLane(a, b, c, d)) {
      continue;
    }
    if (node.flags & OBSERVED) {
      seen.set(v128.or(seen.a, a), v128.or(seen.b, b), v128.or(seen.c, c), v128.or(seen.d, d));
      open.set(v128.xor(open.a, a), v128.xor(open.b, b), v128.xor(open.c, c), v128.xor(open.d, d));
      if (open.isEmpty()) {
        clearQueue(index, last);
        break;
      }
    } else if (index === last) {
      open.set(a, b, c, d);
      funnel = index;
    } else {
      markChanged(index, changes++);
      last = max(last, node.lastReader);
    }
  }
  restore(changes);
  return funnel;
}

function markChanged(index: u32, change: u32): void {
  const node = nodeAt(index);
  node.present = changetype<usize>(rowAt(faultyRows, change));
  setWord(changedNodes, change, index);
  queueReaders(node);
}

function queueReaders(node: Node): void {
  const end = node.fanoutEnd;
  for (let fanout = node.firstFanout; fanout < end; fanout++) {
    queueNode(wordAt(fanouts, fanout));
  }
}

function restore(changes: u32): void {
  for (let change: u32 = 0; change < changes; change++) {
    const index = wordAt(changedNodes, change);
    nodeAt(index).present = changetype<usize>(goodRow(index));
  }
}
