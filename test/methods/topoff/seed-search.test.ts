import assert from 'node:assert/strict';
import { bitOf, range } from '../../../engine/math/bits.js';
import { jump } from '../../../engine/math/lfsr.js';
import { swapped } from '../../../engine/methods/topoff/seed-search.js';
import { randomCube, text } from '../../support/cubes.js';

describe('the swapping stage of seed_search', () => {
  it("gives the paper's stream from x^4 + x + 1 and the seed 1111", () => {
    const lfsr = { polynomial: 0b10011n, form: 'external' as const, seed: 0b1111n };
    const secondCell = Uint8Array.from(range(18), (clock) => bitOf(jump(lfsr, lfsr.seed, clock), 2));
    assert.equal(text(swapped(secondCell, 1)), '1101110000001111');
  });

  it('never gives the four words that the help names', () => {
    const stream = text(swapped(randomCube(5000, 1), 1));
    const missing = range(32)
      .map((word) => word.toString(2).padStart(5, '0'))
      .filter((word) => !stream.includes(word));
    assert.deepEqual(missing, ['01001', '01101', '10010', '10110']);
  });
});
