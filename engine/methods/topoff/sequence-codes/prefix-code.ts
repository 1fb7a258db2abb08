import { range } from '../../../math/bits.js';
import type { Vector } from '../../../sim/sequential/sequence.js';

export type CodeKind = 'huffman' | 'comma';

/** A sequence of vectors as a stream of codewords. */
export interface PrefixCode {
  /** The distinct vectors, the most frequent first, and their counts and codewords. */
  vectors: Vector[];
  counts: number[];
  codewords: string[];
  /** The sequence, as indexes into those. */
  ranks: number[];
}

/** Equally frequent vectors are ranked by their first appearance. */
export function prefixCodeOf(sequence: Vector[], kind: CodeKind): PrefixCode {
  const keys = sequence.map((vector) => vector.join(''));
  const seen = new Map<string, { vector: Vector; count: number }>();
  keys.forEach((key, index) => seen.set(key, { vector: sequence[index], count: (seen.get(key)?.count ?? 0) + 1 }));
  const ranked = [...seen].sort(([, a], [, b]) => b.count - a.count);
  const rankOf = new Map(ranked.map(([key], rank) => [key, rank]));
  const counts = ranked.map(([, { count }]) => count);
  return {
    vectors: ranked.map(([, { vector }]) => vector),
    counts,
    codewords:
      kind === 'huffman' ? canonicalCodewords(huffmanLengths(counts)) : counts.map((_, rank) => `${'1'.repeat(rank)}0`),
    ranks: keys.map((key) => rankOf.get(key) ?? 0),
  };
}

export function codedBits({ counts, codewords }: PrefixCode): number {
  return counts.reduce((sum, count, rank) => sum + count * codewords[rank].length, 0);
}

export function streamOf({ ranks, codewords }: PrefixCode): string {
  return ranks.map((rank) => codewords[rank]).join('');
}

/** In bits for each vector: no code of single vectors can do with fewer. */
export function entropyOf({ counts, ranks }: PrefixCode): number {
  return counts.reduce((sum, count) => sum + (count / ranks.length) * Math.log2(ranks.length / count), 0);
}

/** In rising order. The counts fall, and joined trees come out rising, so two queues stand in for a heap. */
function huffmanLengths(counts: number[]): number[] {
  const weights = counts.toReversed();
  const parents: number[] = [];
  let [leaf, joined] = [0, counts.length];
  function takeLightest(): number {
    const node = leaf < counts.length && !(weights[joined] < weights[leaf]) ? leaf++ : joined++;
    parents[node] = weights.length;
    return weights[node];
  }
  range(counts.length - 1).forEach(() => weights.push(takeLightest() + takeLightest()));
  const depthOf = (node: number): number => (parents[node] === undefined ? 0 : 1 + depthOf(parents[node]));
  return range(counts.length)
    .map((node) => Math.max(1, depthOf(node)))
    .sort((a, b) => a - b);
}

function canonicalCodewords(lengths: number[]): string[] {
  let code = -1n;
  return lengths.map((length, rank) => {
    code = (code + 1n) << BigInt(length - (lengths[rank - 1] ?? length));
    return code.toString(2).padStart(length, '0');
  });
}
