// What is known about each stem in the present block.
import { nodeAt } from './network';
import { addNode, hasNode, takeLowest } from './node-set';
import { Row, rowAt } from './row';

let rows: usize = 0;
let waiting: usize = 0;

/** How many stems have been asked about and not yet taken. */
export let waitingCount: u32 = 0;

/** There are two rows for each stem. */
export function attachStems(stemRows: usize, nodeSet: usize): void {
  rows = stemRows;
  waiting = nodeSet;
}

/** Notes that it matters whether the stem is seen in these lanes. */
export function ask(stem: u32, lanes: Row): void {
  if (isWaiting(stem)) {
    askedOf(stem).include(lanes);
  } else {
    addNode(waiting, stem);
    waitingCount++;
    askedOf(stem).copy(lanes);
  }
}

export function isWaiting(node: u32): bool {
  return hasNode(waiting, node);
}

/** Takes the waiting stem nearest the inputs. None may lie below `from`. */
export function takeStem(from: u32): u32 {
  waitingCount--;
  return takeLowest(waiting, from);
}

/** The lanes that have been asked about. After a handover, those in which the stem inverts its heir. */
export function askedOf(stem: u32): Row {
  return rowAt(rows, 2 * nodeAt(stem).stemOrSide);
}

/** Of the lanes asked about, those in which inverting the stem changes an output. */
export function seenOf(stem: u32): Row {
  return rowAt(rows, 2 * nodeAt(stem).stemOrSide + 1);
}
