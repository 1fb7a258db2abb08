/** The length of each symbol's Huffman codeword. A symbol that never occurs gets 0, and the only one that does gets 1. */
export function huffmanLengths(counts: readonly number[]): number[] {
  const used = [...counts.keys()].filter((symbol) => counts[symbol] > 0).sort((a, b) => counts[a] - counts[b] || b - a);
  const weights = used.map((symbol) => counts[symbol]);
  const parents: number[] = [];
  // Leaves and joined nodes each come in rising order of weight, so the lightest is at the front of one of them.
  let [leaf, joined] = [0, used.length];
  const lightest = (): number => (leaf < used.length && !(weights[joined] < weights[leaf]) ? leaf++ : joined++);
  while (weights.length < 2 * used.length - 1) {
    const [a, b] = [lightest(), lightest()];
    parents[a] = parents[b] = weights.push(weights[a] + weights[b]) - 1;
  }
  const depths = weights.map(() => 0);
  for (let node = weights.length - 2; node >= 0; node--) {
    depths[node] = depths[parents[node]] + 1;
  }
  const lengths = counts.map(() => 0);
  used.forEach((symbol, index) => (lengths[symbol] = Math.max(1, depths[index])));
  return lengths;
}

/** Codewords of these lengths, counted up in the order of length and then of symbol. A length of 0 gives `''`. */
export function canonicalCode(lengths: readonly number[]): string[] {
  const codewords = lengths.map(() => '');
  const used = [...lengths.keys()].filter((symbol) => lengths[symbol] > 0).sort((a, b) => lengths[a] - lengths[b]);
  let [next, length] = [0n, 0];
  for (const symbol of used) {
    next <<= BigInt(lengths[symbol] - length);
    length = lengths[symbol];
    codewords[symbol] = (next++).toString(2).padStart(length, '0');
  }
  return codewords;
}
