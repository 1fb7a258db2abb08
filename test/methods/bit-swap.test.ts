import assert from 'node:assert/strict';
import { bitOf, range } from '../../engine/math/bits.js';
import { step } from '../../engine/math/lfsr.js';
import { tapsOf } from '../../engine/math/polynomial.js';
import { wiringsFor } from '../../engine/methods/generators/bit-swap.js';
import { lfsr, outputToggles, patternsOf, primitivePolynomials, streamsOf, togglesOf } from './streams.js';

const period = (taps, form?, call = 'bit_swap(g)') =>
  patternsOf(lfsr(taps, undefined, form), call, taps[0], 2 ** taps[0]);

describe('bit_swap', () => {
  it('gives table 3.2 of the thesis', async () => {
    const expected =
      '11111 01111 00111 00011 10001 11000 10010 01110 11011 11101 10110 10111 01011 10101 10100 00101 00100 00001 ' +
      '01000 10000 00010 01100 01001 01010 11100 01101 00110 10011 11001 11010 11110 11111';
    const patterns = await period([5, 3]);
    assert.equal(patterns.join(' '), expected);
    assert.deepEqual(outputToggles(patterns), [12, 12, 12, 12, 16]);
  });

  it('per clock applies every pattern once, and saves a quarter on each pair', async () => {
    for (const n of [3, 4, 5, 6, 7, 8, 9, 10]) {
      for (const polynomial of primitivePolynomials(n).slice(0, 3)) {
        const patterns = await period(tapsOf(polynomial));
        const toggles = outputToggles(patterns);
        assert.equal(new Set(patterns).size, 2 ** n - 1);
        range((n - 1) >> 1).forEach((pair) =>
          assert.equal(toggles[2 * pair] + toggles[2 * pair + 1], 3 * 2 ** (n - 2)),
        );
      }
    }
    assert.deepEqual(outputToggles(await period([7, 1])), [64, 32, 48, 48, 48, 48, 64]);
    assert.deepEqual(outputToggles(await period([8, 6, 5, 4])), [96, 96, 96, 96, 96, 96, 128, 128]);
  });

  it('leaves out the pairs of an internal LFSR that have an XOR between them', async () => {
    assert.deepEqual(outputToggles(await period([8, 6, 5, 4], 'internal')), [96, 96, 96, 96, 128, 128, 128, 128]);
  });

  it('gives table 4.4 for one chain', async () => {
    assert.deepEqual(await streamsOf(lfsr([4, 1]), 'bit_swap(g)', {}, 1), ['1101110000001111']);
    assert.deepEqual(await streamsOf(lfsr([4, 1], '1111', 'internal'), 'bit_swap(g)', {}, 1), ['1111000000111011']);
  });

  it('has ten wirings, each with 2^(n−2) toggles, 2^(n−1) ones and the four holes', () => {
    const lemmas = new Set();
    for (const n of [3, 4, 5, 6, 7, 8, 9, 10]) {
      for (const polynomial of primitivePolynomials(n)) {
        for (const register of ['external', 'internal'].map((form) => ({ polynomial, form, seed: 1n }))) {
          for (const wiring of wiringsFor(register)) {
            const stream = streamOfWiring(register, n, wiring);
            assert.equal(togglesOf(stream), 2 ** (n - 2), wiring.lemma);
            assert.equal(stream.slice(1).replaceAll('0', '').length, 2 ** (n - 1));
            assert.doesNotMatch(stream, /01001|01101|10010|10110/);
            lemmas.add(wiring.lemma);
          }
        }
      }
    }
    assert.equal(lemmas.size, 10);
  });

  it('halves the toggles of several chains too, whatever the polynomial', async () => {
    for (const form of ['external', 'internal']) {
      const streams = await streamsOf(lfsr([10, 7], '1', form), 'bit_swap(g)', { chains: 4 }, 64);
      assert.deepEqual(streams.map(togglesOf), [256, 256, 256, 256]);
      assert.doesNotMatch(streams.join(' '), /01001|01101|10010|10110/);
    }
  });
});

describe('dual_speed', () => {
  it('slows half the inputs by its ratio, with bit_swap inside or outside alike', async () => {
    const run = (call) => patternsOf('lfsr g { width 21 }', call, 21, 4001);
    const slow = outputToggles(await run('dual_speed(g, ratio: 8)')).filter((toggles) => toggles < 300);
    assert.ok(slow.length === 10 && slow.every((toggles) => toggles > 200));
    assert.deepEqual(await run('bit_swap(dual_speed(g))'), await run('dual_speed(bit_swap(g))'));
  });
});

function streamOfWiring(register, n, { select, ifOne, ifZero }) {
  let state = register.seed;
  const bits = range(2 ** n).map(() => {
    const cell = (number) => bitOf(state, n - number);
    const bit = cell(select.reduce((sum, number) => sum ^ cell(number), 0) ? ifOne : ifZero);
    state = step(register, state);
    return bit;
  });
  return bits.join('');
}
