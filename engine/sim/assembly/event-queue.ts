// The nodes that wait to be evaluated: a node set, with a summary that marks each of its words that may have members.
// In a large circuit a change often has its next reader far off, and the summary skips the gap.
import { addNode, takeLowest } from './node-set';

let nodes: usize = 0;
let summary: usize = 0;

export function attachQueue(nodeSet: usize, wordSet: usize): void {
  nodes = nodeSet;
  summary = wordSet;
}

export function queueNode(node: u32): void {
  addNode(nodes, node);
  addNode(summary, node >> 6);
}

/** Removes and returns the lowest node. There must be one, and none may lie below `from`. */
export function takeNode(from: u32): u32 {
  let word = from >> 6;
  while (load<u64>(nodes + (word << 3)) === 0) {
    word = takeLowest(summary, word);
  }
  return takeLowest(nodes, word << 6);
}

/** Empties a queue whose nodes all lie between `from` and `to`. */
export function clearQueue(from: u32, to: u32): void {
  store<u64>(nodes + ((from >> 6) << 3), 0);
  for (let group = from >> 12; group <= to >> 12; group++) {
    const marks = summary + (group << 3);
    for (let bits = load<u64>(marks); bits !== 0; bits &= bits - 1) {
      store<u64>(nodes + (((group << 6) + u32(ctz(bits))) << 3), 0);
    }
    store<u64>(marks, 0);
  }
}
