import assert from 'node:assert/strict';
import fc from 'fast-check';
import { bitOf, range } from '../../engine/math/bits.js';
import { jump, step } from '../../engine/math/lfsr.js';
import { laneBit } from '../../engine/sim/planes.js';
import { startFiller } from '../../engine/sim/register-start.js';
import { BLOCK, WORDS } from '../../engine/sim/stimulus.js';

const starts = fc.integer({ min: 2, max: 70 }).chain((width) =>
  fc.record({
    lfsr: fc.record({
      polynomial: fc.bigInt(0n, 2n ** BigInt(width) - 1n).map((taps) => taps | 1n | (1n << BigInt(width))),
      form: fc.constantFrom('external', 'internal'),
      seed: fc.bigInt(1n, 2n ** BigInt(width) - 1n),
    }),
    clocks: fc.constantFrom(1, 1, 1, 7),
    per: fc.constantFrom(1, 1, 2, 3, 208, 5000),
    offset: fc.nat(3),
    bits: fc.shuffledSubarray(range(width), { minLength: 1 }),
  }),
);

/** Around the ends of the tape's first stretches, and far off. */
const firsts = fc.array(fc.oneof(fc.constantFrom(0, 7680, 8191, 8192, 16_384), fc.nat(2 ** 30)), {
  minLength: 1,
  maxLength: 4,
});

describe('startFiller', () => {
  it('gives each lane the state that stepping the LFSR gives, for blocks in any order', () => {
    const property = fc.property(starts, firsts, (start, blocks) => {
      const fill = startFiller(start);
      const planes = new Int32Array(start.bits.length * WORDS);
      for (const first of blocks) {
        fill(first, planes);
        const filled = range(BLOCK).map((lane) => start.bits.map((_, row) => laneBit(planes, row, lane)).join(''));
        assert.deepEqual(filled, stepThrough(start, first));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });
});

function stepThrough({ lfsr, clocks, per, offset, bits }, first) {
  const stepsAt = (lane) => Math.floor(((first + lane) * clocks + offset) / per);
  let steps = stepsAt(0);
  let state = jump(lfsr, lfsr.seed, steps);
  return range(BLOCK).map((lane) => {
    for (; steps < stepsAt(lane); steps++) {
      state = step(lfsr, state);
    }
    return bits.map((bit) => bitOf(state, bit)).join('');
  });
}
