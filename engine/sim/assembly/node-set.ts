// A set of nodes is one bit for each node. Taking its members in rising order visits inputs before their readers.

export function hasNode(set: usize, node: u32): bool {
  return (load<u64>(wordOf(set, node)) & bitOf(node)) !== 0;
}

export function addNode(set: usize, node: u32): void {
  const word = wordOf(set, node);
  store<u64>(word, load<u64>(word) | bitOf(node));
}

/** Removes and returns the lowest member. There must be one, and none may lie below `from`. */
export function takeLowest(set: usize, from: u32): u32 {
  let word = wordOf(set, from);
  let bits = load<u64>(word);
  while (bits === 0) {
    word += 8;
    bits = load<u64>(word);
  }
  store<u64>(word, bits & (bits - 1));
  return u32((word - set) << 3) + u32(ctz(bits));
}

function wordOf(set: usize, node: u32): usize {
  return set + ((node >> 6) << 3);
}

function bitOf(node: u32): u64 {
  return u64(1) << u64(node);
}
