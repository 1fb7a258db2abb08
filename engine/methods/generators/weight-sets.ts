import type { Cube } from '../../atpg/cube.js';
import { X } from '../../atpg/cube.js';
import { range } from '../../math/bits.js';
import { indexOfLargest, indexOfSmallest } from '../../math/lists.js';

/** A bit is `likely`, but for a chance of 1 in 2^(1 + `bias`). */
export interface Weight {
  likely: number;
  bias: number;
}

export const EVEN: Weight = { likely: 0, bias: 0 };
export const MOST_BIAS = 3;

const ROUNDS = 4;

/** A care bit of a test. */
type Care = { input: number; value: number };

/**
 * Sorts tests into sets and gives each set its weights, as k-means does: a test joins the set under whose weights it is
 * most probable, and the weights then follow the set's tests. A new set starts from the least probable test so far.
 */
export function weightSets(cubes: Cube[], count: number): Weight[][] {
  const width = cubes[0]?.length ?? 0;
  const tests = cubes.map((cube) =>
    [...cube.keys()].filter((input) => cube[input] !== X).map((input) => ({ input, value: cube[input] })),
  );
  let sets = [weightsFor(tests, width)];
  while (sets.length < count) {
    const chances = tests.map((test) => Math.max(...sets.map((weights) => logChance(test, weights))));
    const hardest = tests.length > 0 ? [tests[indexOfSmallest(chances)]] : [];
    sets.push(weightsFor(hardest, width));
    for (let round = 0; round < ROUNDS; round++) {
      const homes = tests.map((test) => bestSet(test, sets));
      const members = sets.map((_, set) => tests.filter((_, index) => homes[index] === set));
      sets = members.map((own) => weightsFor(own, width));
    }
  }
  return sets;
}

function bestSet(test: Care[], sets: Weight[][]): number {
  const chances = sets.map((weights) => logChance(test, weights));
  return indexOfLargest(chances);
}

function logChance(test: Care[], weights: Weight[]): number {
  return test.reduce((sum, { input, value }) => sum + logChanceOf(value, weights[input]), 0);
}

function logChanceOf(value: number, { likely, bias }: Weight): number {
  return value === likely ? Math.log2(1 - 2 ** -(1 + bias)) : -(1 + bias);
}

/** The most probable weights for these tests. Half a vote for each value keeps a few tests from fixing a bit. */
function weightsFor(tests: Care[][], width: number): Weight[] {
  const votes = range(width).map(() => [0.5, 0.5]);
  tests.flat().forEach(({ input, value }) => votes[input][value]++);
  return votes.map(([zeros, ones]) => {
    if (zeros === ones) {
      return EVEN;
    }
    const choices = range(MOST_BIAS + 1).map((bias) => ({ likely: Number(ones > zeros), bias }));
    const fits = choices.map((weight) => zeros * logChanceOf(0, weight) + ones * logChanceOf(1, weight));
    return choices[indexOfLargest(fits)];
  });
}
