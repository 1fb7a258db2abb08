import assert from 'node:assert/strict';
import fc from 'fast-check';
import { range } from '../../../engine/math/bits.js';
import { Random } from '../../../engine/math/random.js';
import { careBitsOf } from '../../../engine/methods/topoff/cubes.js';
import { buildFolder } from '../../../engine/methods/topoff/folding/decoder.js';
import {
  agreeingDistances,
  fold,
  foldCareBits,
  singleChangeOrder,
} from '../../../engine/methods/topoff/folding/fold.js';
import { cube, randomCube, text } from '../../support/cubes.js';
import { decode } from '../../support/decoders.js';

const folded = (seed: string, distances = range(seed.length + 1)) =>
  distances.map((distance) => text(fold(cube(seed), distance))).join(' ');

describe('folding', () => {
  it("gives the papers' tables", () => {
    assert.equal(folded('1001', [3]), '0010');
    assert.equal(folded('0110'), '0110 1001 1110 1101 1100');
    assert.equal(folded('0110', singleChangeOrder(4)), '0110 1110 1100 1101 1001');
    assert.equal(folded('10111'), '10111 01000 00111 00000 00011 00010');
    assert.equal(folded('10111', singleChangeOrder(5)), '10111 00111 00011 00010 00000 01000');
    assert.equal(folded('110110'), '110110 001001 010110 011001 011110 011101 011100');
  });

  it('is what the hardware does at every distance: per clock, serially and on several chains', () => {
    for (const [channels, clocks] of [
      [1, 1],
      [5, 1],
      [8, 1],
      [1, 6],
      [1, 8],
      [2, 4],
      [3, 3],
      [4, 2],
      [5, 4],
    ]) {
      const random = new Random(channels);
      const distances = range(channels * clocks + 1);
      const folds = distances.map((distance) => ({ distance, cube: cube('') }));
      const seeds = range(3).map(() => ({ bits: randomCube(channels * clocks, 1, random), code: 0n, folds }));
      const { bits } = decode((site) => buildFolder(site, seeds, { channels, clocks }), 3 * distances.length * clocks);
      assert.equal(text(bits), seeds.map((seed) => folded(text(seed.bits)).replaceAll(' ', '')).join(''));
    }
  });

  it('finds the distances at which a cube agrees with a seed, as trying each does', () => {
    const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 20 }), (number, length) => {
      const random = new Random(number);
      const [seed, care] = [randomCube(length, 0.5, random), careBitsOf(randomCube(length, 0.3, random))];
      const runs = agreeingDistances(seed, care);
      for (const distance of range(length + 1)) {
        assert.equal(
          runs.some(({ from, to }) => from <= distance && distance <= to && (distance - from) % 2 === 0),
          foldCareBits(care, distance).every((bit) => seed[bit >> 1] !== 1 - (bit & 1)),
        );
      }
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
