import assert from 'node:assert/strict';
import fc from 'fast-check';
import { bitOf, parity, range, vectorOf } from '../../engine/math/bits.js';
import { defaultSeed, feedbackOf, jump, lookAhead, periodOf, step, widthOf } from '../../engine/math/lfsr.js';
import { polynomialOf } from '../../engine/math/polynomial.js';
import { choosePolynomial } from '../../engine/math/primitive.js';
import { separateChannels } from '../../engine/math/separation.js';

const anyLfsr = fc.integer({ min: 2, max: 11 }).chain((width) =>
  fc.record({
    polynomial: fc.bigInt(1n << BigInt(width), (2n << BigInt(width)) - 1n).map((value) => value | 1n),
    form: fc.constantFrom('external', 'internal'),
    seed: fc.bigInt(1n, (1n << BigInt(width)) - 1n),
  }),
);

function statesOf(lfsr, count, start = lfsr.seed) {
  const states = [start];
  while (states.length < count) {
    states.push(step(lfsr, states.at(-1)));
  }
  return states;
}

describe('an LFSR', () => {
  it('in external form runs through the published states of x^4 + x + 1', () => {
    const states = statesOf({ polynomial: polynomialOf([4, 1]), form: 'external', seed: 0b1000n }, 15);
    const expected = '1000 1100 1110 1111 0111 1011 0101 1010 1101 0110 0011 1001 0100 0010 0001';
    assert.equal(states.map((state) => state.toString(2).padStart(4, '0')).join(' '), expected);
  });

  it('in internal form adds Cn after each tap', () => {
    const lfsr = { polynomial: polynomialOf([4, 1]), form: 'internal', seed: 0b0001n };
    assert.deepEqual(statesOf(lfsr, 4), [0b0001n, 0b1100n, 0b0110n, 0b0011n]);
  });

  it('steps as its feedback network says', () => {
    const property = fc.property(anyLfsr, (lfsr) => {
      const next = step(lfsr, lfsr.seed);
      feedbackOf(lfsr).forEach((sources, bit) => assert.equal(parity(lfsr.seed & vectorOf(sources)), bitOf(next, bit)));
    });
    fc.assert(property, { seed: 1 });
  });

  it('jumps and looks ahead to where stepping leads, and back', () => {
    const property = fc.property(anyLfsr, fc.nat(300), fc.nat(10), (lfsr, clocks, cell) => {
      const later = statesOf(lfsr, clocks + 1).at(-1);
      assert.equal(jump(lfsr, lfsr.seed, clocks), later);
      assert.equal(jump(lfsr, later, -clocks), lfsr.seed);
      const bit = cell % widthOf(lfsr);
      assert.equal(parity(lookAhead(lfsr, vectorOf([bit]), BigInt(clocks)) & lfsr.seed), bitOf(later, bit));
    });
    fc.assert(property, { seed: 2 });
  });

  it('knows its period, whatever the polynomial', () => {
    const property = fc.property(anyLfsr, (lfsr) => {
      const period = statesOf(lfsr, 2 ** widthOf(lfsr) + 1).indexOf(lfsr.seed, 1);
      assert.equal(periodOf(lfsr), BigInt(period));
    });
    fc.assert(property, { seed: 3, numRuns: 200 });
    assert.equal(periodOf({ polynomial: polynomialOf([33, 1]), form: 'external', seed: 1n }), 1057n);
  });

  it('has a default seed that never changes', () => {
    assert.equal(defaultSeed(32), 0x9b6aee94n);
  });
});

describe('separated channels', () => {
  const cases = [
    [32, 40, 4096],
    [16, 12, 4096],
    [8, 6, 4096],
    [5, 9, 100],
  ];

  for (const form of ['external', 'internal']) {
    for (const [width, count, separation] of cases) {
      const lfsr = { polynomial: choosePolynomial(width), form, seed: defaultSeed(width) };

      it(`out of an ${form} LFSR of ${width} cells share no stretch of its sequence`, () => {
        const channels = separateChannels(lfsr, { direction: 'out', count, separation });
        const states = statesOf(lfsr, channels.separation + width);
        const windows = channels.taps.flatMap((taps) => {
          const stream = states.map((state) => parity(state & vectorOf(taps))).join('');
          return range(channels.separation).map((clock) => stream.slice(clock, clock + width));
        });
        assert.ok(channels.separation >= Math.min(separation, 2 ** width / (8 * count)));
        assert.equal(new Set(windows).size, count * channels.separation);
      });

      it(`into an ${form} MISR of ${width} cells let no two errors cancel`, () => {
        const channels = separateChannels(lfsr, { direction: 'in', count, separation });
        const errors = channels.taps.flatMap((taps) => statesOf(lfsr, channels.separation, vectorOf(taps)));
        assert.equal(new Set(errors).size, count * channels.separation);
      });
    }
  }
});
