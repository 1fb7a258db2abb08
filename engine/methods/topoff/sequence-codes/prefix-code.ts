import { canonicalCode, huffmanLengths } from '../../../math/huffman.js';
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
    codewords: kind === 'huffman' ? huffmanCodewords(counts) : commaCodewords(counts),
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

/** The counts fall, so no codeword is shorter than the one before it. */
function huffmanCodewords(counts: number[]): string[] {
  return canonicalCode(huffmanLengths(counts).sort((a, b) => a - b));
}

function commaCodewords(counts: number[]): string[] {
  return counts.map((_, rank) => `${'1'.repeat(rank)}0`);
}
