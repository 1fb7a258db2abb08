import type { Cube } from '../../../atpg/cube.js';
import { X } from '../../../atpg/cube.js';
import { range } from '../../../math/bits.js';
import { Random } from '../../../math/random.js';
import type { Pace } from '../../../sim/pace.js';
import type { BlockCode } from './matching.js';
import { blocksOf, Covering, nineCodeFor } from './matching.js';

export interface EvolutionOptions {
  /** How many matching vectors the code may have, the one of all U among them. */
  vectors: number;
  evaluations: number;
}

const POPULATION = 10;
const CHILDREN = 5;
const IDLE_GENERATIONS = 500;
const MOST_RUNS = 5;

/** The free vectors end to end. The vector of all U stands outside, so that every block always has a match. */
interface Individual {
  genes: Uint8Array;
  bits: number;
}

/** Searches for the matching vectors that give the shortest stream. */
export async function evolveCode(blocks: Cube[], options: EvolutionOptions, pace: Pace): Promise<BlockCode> {
  const { length } = blocks[0];
  const covering = new Covering(blocks);
  const random = new Random(1);
  const anything = new Uint8Array(length).fill(X);
  const vectorsOf = (genes: Uint8Array): Cube[] => [anything, ...blocksOf(genes, length)];
  const evaluate = (genes: Uint8Array): Individual => ({ genes, bits: covering.bits(vectorsOf(genes)) });
  const fittest = (all: Individual[]): Individual[] => all.sort((a, b) => a.bits - b.bits).slice(0, POPULATION);

  const winners: Individual[] = [];
  // A population soon settles on one design, so what is left of the evaluations goes to fresh ones.
  for (let spent = 0; spent < options.evaluations && winners.length < MOST_RUNS; spent += POPULATION) {
    let population = fittest(founders(length, options.vectors - 1, random).map(evaluate));
    for (let idle = 0; spent < options.evaluations && idle < IDLE_GENERATIONS; spent += CHILDREN) {
      pace.report('Evolving the code', spent / options.evaluations);
      await pace.breathe();
      const best = population[0].bits;
      // Children stand first and so win ties, which lets the population drift.
      population = fittest([...breed(population, random).map(evaluate), ...population]);
      idle = population[0].bits < best ? 0 : idle + 1;
    }
    winners.push(population[0]);
  }
  return covering.huffmanCode(prune(vectorsOf(fittest(winners)[0].genes), covering));
}

/** A further vector can lengthen the stream, so each is tried without. The first, of all U, stays. */
export function prune(vectors: Cube[], covering: Covering): Cube[] {
  return vectors.slice(1).reduce((kept, vector) => {
    const others = kept.filter((each) => each !== vector);
    return covering.bits(others) <= covering.bits(kept) ? others : kept;
  }, vectors);
}

/** One of them is 9C where that fits, so the result is never worse than 9C with Huffman on blocks of this length. */
function founders(length: number, vectors: number, random: Random): Uint8Array[] {
  const all = range(POPULATION).map(() => new Uint8Array(length * vectors).map(() => random.below(3)));
  const nine = nineCodeFor(length).vectors.slice(0, -1);
  if (length % 2 === 0 && vectors >= nine.length) {
    all[0].fill(X);
    nine.forEach((vector, index) => all[0].set(vector, index * length));
  }
  return all;
}

/** Crossover, mutation and inversion in the ratio 3 : 3 : 1. */
function breed(population: Individual[], random: Random): Uint8Array[] {
  const parent = (): Uint8Array => population[random.below(population.length)].genes.slice();
  const children: Uint8Array[] = [];
  while (children.length < CHILDREN) {
    const child = parent();
    const operator = random.below(7);
    children.push(child);
    if (operator < 3) {
      children.push(crossOver(child, parent(), random));
    } else if (operator < 6) {
      child[random.below(child.length)] = random.below(3);
    } else {
      const [from, to] = random.distinct(2, child.length + 1);
      child.subarray(from, to).reverse();
    }
  }
  return children.slice(0, CHILDREN);
}

/** Exchanges each gene with even odds, and returns the second. */
function crossOver(first: Uint8Array, second: Uint8Array, random: Random): Uint8Array {
  for (let gene = 0; gene < first.length; gene++) {
    if (first[gene] !== second[gene] && random.below(2) === 1) {
      [first[gene], second[gene]] = [second[gene], first[gene]];
    }
  }
  return second;
}
