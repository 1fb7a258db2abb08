import type { Cube } from '../../../atpg/cube.js';
import { X } from '../../../atpg/cube.js';
import { lowestOne, range } from '../../../math/bits.js';
import { canonicalCode, huffmanLengths } from '../../../math/huffman.js';

/** A matching vector is a cube as long as a block. Its X, the U of the paper, stands for a bit that is sent as it is. */
export interface BlockCode {
  vectors: Cube[];
  /** Empty for a vector that is not used. */
  codewords: string[];
}

/** Cuts test data into blocks. The last is padded with X. */
export function blocksOf(data: Cube, length: number): Cube[] {
  const padded = new Uint8Array(length * Math.ceil(data.length / length)).fill(X);
  padded.set(data);
  return range(padded.length / length).map((block) => padded.subarray(block * length, (block + 1) * length));
}

/** Each block takes the matching vector with the fewest U, and is sent as its codeword and its bits under those U. */
export function encodeBlocks(blocks: Cube[], { vectors, codewords }: BlockCode): number[] {
  const order = coveringOrder(vectors.map(countUnknown)).filter((index) => codewords[index] !== '');
  return blocks.flatMap((block) => {
    const index = order.find((each) => vectors[each].every((bit, at) => bit === X || block[at] !== (bit ^ 1)));
    if (index === undefined) {
      throw new Error('No vector of the code matches a block.');
    }
    const sent = block.filter((_, at) => vectors[index][at] === X).map((bit) => Number(bit === 1));
    return [...Array.from(codewords[index], Number), ...sent];
  });
}

/** Each half of the block is all 0, all 1 or all U. */
export function nineCodeFor(length: number): BlockCode {
  const halves = [
    [0, 0],
    [1, 1],
    [0, 1],
    [1, 0],
    [1, X],
    [X, 1],
    [0, X],
    [X, 0],
    [X, X],
  ];
  return {
    vectors: halves.map(([first, second]) => new Uint8Array(length).fill(first).fill(second, length / 2)),
    codewords: ['0', '10', '11000', '11001', '11010', '11011', '11100', '11101', '1111'],
  };
}

const MOST_REMEMBERED = 8192;

/** Counts the blocks that each matching vector takes: equal blocks once, and 32 different ones at a time. */
export class Covering {
  private readonly weights: number[];
  /** At `2 * position + value`, the blocks that do not contradict that value there. */
  private readonly allowing: Int32Array[];
  private readonly everything: Int32Array;
  private readonly remembered = new Map<number, Int32Array>();

  constructor(blocks: Cube[]) {
    const distinct = new Map<number, { block: Cube; weight: number }>();
    for (const block of blocks) {
      const key = keyOf(block);
      distinct.set(key, { block, weight: 1 + (distinct.get(key)?.weight ?? 0) });
    }
    const kinds = [...distinct.values()];
    function select(holds: (block: Cube) => boolean): Int32Array {
      const set = new Int32Array(Math.ceil(kinds.length / 32));
      kinds.forEach(({ block }, index) => (set[index >> 5] |= Number(holds(block)) << (index & 31)));
      return set;
    }
    this.weights = kinds.map(({ weight }) => weight);
    this.allowing = range(2 * blocks[0].length).map((bit) => select((block) => block[bit >> 1] !== ((bit & 1) ^ 1)));
    this.everything = select(() => true);
  }

  /** The Huffman code over vectors that match every block between them. */
  huffmanCode(vectors: Cube[]): BlockCode {
    return { vectors, codewords: canonicalCode(huffmanLengths(this.counts(vectors, vectors.map(countUnknown)))) };
  }

  /** The length of the stream under that code. */
  bits(vectors: Cube[]): number {
    const unknown = vectors.map(countUnknown);
    const counts = this.counts(vectors, unknown);
    return huffmanLengths(counts).reduce((sum, length, index) => sum + counts[index] * (length + unknown[index]), 0);
  }

  private counts(vectors: Cube[], unknown: number[]): number[] {
    const { weights } = this;
    const left = this.everything.slice();
    const counts = vectors.map(() => 0);
    for (const index of coveringOrder(unknown)) {
      const matching = this.matching(vectors[index]);
      for (let word = 0; word < left.length; word++) {
        for (let taken = left[word] & matching[word]; taken !== 0; taken &= taken - 1) {
          counts[index] += weights[32 * word + lowestOne(taken)];
        }
        left[word] &= ~matching[word];
      }
    }
    return counts;
  }

  private matching(vector: Cube): Int32Array {
    const key = keyOf(vector);
    const known = this.remembered.get(key);
    if (known) {
      return known;
    }
    const set = this.everything.slice();
    vector.forEach((bit, position) => {
      for (let word = 0; bit !== X && word < set.length; word++) {
        set[word] &= this.allowing[2 * position + bit][word];
      }
    });
    if (this.remembered.size === MOST_REMEMBERED) {
      this.remembered.clear();
    }
    this.remembered.set(key, set);
    return set;
  }
}

function coveringOrder(unknown: number[]): number[] {
  return [...unknown.keys()].sort((a, b) => unknown[a] - unknown[b]);
}

function countUnknown(vector: Cube): number {
  let count = 0;
  for (let position = 0; position < vector.length; position++) {
    count += Number(vector[position] === X);
  }
  return count;
}

/** Exact up to 33 positions. */
function keyOf(cube: Cube): number {
  let key = 0;
  for (let position = 0; position < cube.length; position++) {
    key = 3 * key + cube[position];
  }
  return key;
}
