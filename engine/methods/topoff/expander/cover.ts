import type { Cube } from '../../../atpg/cube.js';
import { X } from '../../../atpg/cube.js';
import { lowestOne, range } from '../../../math/bits.js';
import { Random } from '../../../math/random.js';
import type { Pace } from '../../../sim/pace.js';

/** The ways to give values to `strength` of the outputs. */
export function countRequirements(outputs: number, strength: number): number {
  return choose(outputs, strength) * 2 ** strength;
}

const MOST_RESTARTS = 32;
const REQUIREMENTS_FOR_RESTARTS = 4e6;

/** Few cubes, such that any values on any `strength` of the outputs stand in one. It is the best of several tries. */
export async function smallCover(outputs: number, strength: number, pace: Pace): Promise<Cube[]> {
  const random = new Random(1);
  const affordable = Math.ceil(REQUIREMENTS_FOR_RESTARTS / countRequirements(outputs, strength));
  const covers: Cube[][] = [];
  while (covers.length < Math.min(MOST_RESTARTS, affordable)) {
    covers.push(await greedyCover(outputs, strength, shuffled(choose(outputs, strength), random), pace));
  }
  return covers.reduce((best, cover) => (cover.length < best.length ? cover : best));
}

/** Puts each requirement into the first cube that it fits. `order` lists the subsets by their lexicographic rank. */
export async function greedyCover(
  outputs: number,
  strength: number,
  order: ArrayLike<number>,
  pace: Pace,
): Promise<Cube[]> {
  const cover = new Cover(outputs);
  const subsets = new Subsets(outputs, strength);
  for (let index = 0; index < order.length; index++) {
    if (index % 1024 === 0) {
      pace.report('Covering the requirements', index / order.length);
      await pace.breathe();
    }
    const subset = subsets.at(order[index]);
    for (let values = 0; values < 2 ** strength; values++) {
      cover.require(subset, values);
    }
  }
  return cover.cubes;
}

class Cover {
  readonly cubes: Cube[] = [];
  /** Bit `c % 32` of `pages[c >> 5][2 * output + value]` says that cube c has the other value there. */
  private readonly pages: Int32Array[] = [];

  constructor(private readonly outputs: number) {}

  /** The first output of the subset takes the highest bit of `values`. */
  require(subset: Int32Array, values: number): void {
    const last = subset.length - 1;
    for (let index = 0; ; index++) {
      const page = (this.pages[index] ??= new Int32Array(2 * this.outputs));
      let fitting = ~0;
      for (let member = 0; member <= last; member++) {
        fitting &= ~page[2 * subset[member] + ((values >> (last - member)) & 1)];
      }
      if (fitting !== 0) {
        const column = lowestOne(fitting);
        const cube = (this.cubes[32 * index + column] ??= new Uint8Array(this.outputs).fill(X));
        for (let member = 0; member <= last; member++) {
          cube[subset[member]] = (values >> (last - member)) & 1;
          page[2 * subset[member] + 1 - cube[subset[member]]] |= 1 << column;
        }
        return;
      }
    }
  }
}

class Subsets {
  private readonly counts: number[][];
  private readonly members: Int32Array;

  constructor(
    private readonly of: number,
    size: number,
  ) {
    this.counts = range(size).map((taken) => range(of).map((left) => choose(left, taken)));
    this.members = new Int32Array(size);
  }

  /** The array is used again. */
  at(rank: number): Int32Array {
    const { members } = this;
    let skipped = rank;
    for (let element = 0, filled = 0; filled < members.length; element++) {
      const startingHere = this.counts[members.length - 1 - filled][this.of - 1 - element];
      if (skipped < startingHere) {
        members[filled++] = element;
      } else {
        skipped -= startingHere;
      }
    }
    return members;
  }
}

function choose(count: number, taken: number): number {
  return range(taken).reduce((ways, index) => (ways * Math.max(0, count - index)) / (index + 1), 1);
}

/** In lexicographic order a cover comes out several times as large. */
function shuffled(count: number, random: Random): Int32Array {
  const order = new Int32Array(count);
  for (let index = 0; index < count; index++) {
    const other = random.below(index + 1);
    order[index] = order[other];
    order[other] = index;
  }
  return order;
}
