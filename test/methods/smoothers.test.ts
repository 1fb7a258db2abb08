import assert from 'node:assert/strict';
import { range } from '../../engine/math/bits.js';
import { usefulPatterns } from '../../engine/methods/generators/folding.js';
import { SELECT_CYCLES } from '../../engine/methods/generators/rotational.js';
import { randomBench } from '../support/random-circuit.js';
import { simulated } from '../support/schemes.js';
import { distance, lfsr, outputToggles, patternsOf, stepDistances, streamsOf, togglesOf } from './streams.js';

describe('rotational', () => {
  it('steps through its select values by shifts', () => {
    for (const [degree, cycle] of Object.entries(SELECT_CYCLES)) {
      assert.deepEqual(
        cycle.toSorted((a, b) => a - b),
        range(2 ** Number(degree)),
      );
      cycle.forEach((value, index) => assert.equal(cycle[(index + 1) % cycle.length] % (cycle.length / 2), value >> 1));
    }
  });

  it('gives example 5.1 of the thesis, 40 toggles on every output', async () => {
    const streams = await streamsOf(lfsr([7, 1], '1111111', 'internal'), 'rotational(g, degree: 2)', { chains: 4 }, 8);
    assert.equal(streams[0].slice(0, 32), '11100000010000001000000100000011');
    assert.deepEqual(streams.map(togglesOf), [40, 40, 40, 40]);
  });

  it('toggles 2^(n−2) + 2^(n−2−k) times in a period', async () => {
    const toggles = async (taps, call) =>
      (await streamsOf(lfsr(taps), call, { shifts: 64 }, 2 ** taps[0] / 64)).map(togglesOf)[0];
    assert.equal(await toggles([15, 14], 'rotational(g, degree: 2)'), 10_240);
    assert.equal(await toggles([15, 14], 'rotational(g, degree: 3)'), 9216);
    assert.equal(await toggles([21, 19], 'rotational(g, degree: 4)'), 557_056);
    assert.equal(await toggles([17, 14], 'rotational(g, degree: 2, phase_shifter: true)'), 40_960);
  });

  it('per clock still applies every pattern', async () => {
    const patterns = await patternsOf(lfsr([6, 5]), 'rotational(g, degree: 2)', 6, 64);
    assert.equal(new Set(patterns).size, 63);
    assert.deepEqual(outputToggles(patterns), [24, 16, 16, 24, 32, 32]);
  });
});

describe('low_transition', () => {
  it("gives the paper's trace, and its continuation", async () => {
    const patterns = await patternsOf(lfsr([8, 1], '01001011'), 'low_transition(g)', 8, 13);
    const expected =
      '10101011 10101111 10100101 11110101 01010101 01010111 01010010 00000010 00100010 00100000 00101001 10111001 10011001';
    assert.equal(patterns.join(' '), expected);
    const chains = await streamsOf(lfsr([8, 1], '01001011'), 'low_transition(g)', { chains: 8, shifts: 5 }, 1);
    assert.deepEqual(chains.map(togglesOf), [1, 1, 1, 1, 1, 1, 1, 0]);
  });

  it("shows the LFSR's states on every fourth clock, at a quarter of its toggles", async () => {
    const register = lfsr([8, 6, 5, 4]);
    const patterns = await patternsOf(register, 'low_transition(g)', 8, 1021);
    assert.deepEqual(
      patterns.filter((_, clock) => clock % 4 === 2),
      (await patternsOf(register, 'g', 8, 256)).slice(1),
    );
    assert.deepEqual(outputToggles(patterns), new Array(8).fill(128));
    const distances = stepDistances(patterns);
    assert.deepEqual(
      [0, 1, 2].map((size) => distances.filter((each) => each === size).length),
      [188, 640, 192],
    );
  });

  it('changes at most a quarter of the bits on a clock, rounded up in the larger half', async () => {
    for (const [width, most] of [
      [7, 2],
      [15, 4],
      [16, 4],
      [20, 5],
    ]) {
      const patterns = await patternsOf(`lfsr g { width ${width} }`, 'low_transition(g)', width, 10_000);
      assert.equal(Math.max(...stepDistances(patterns)), most);
    }
  });

  it('never loads a run shorter than three', async () => {
    const streams = await streamsOf('lfsr g { width 20 }', 'low_transition(g, random_cell: 3)', { chains: 5 }, 300);
    assert.doesNotMatch(streams.join(' '), /010|101|0110|1001/);
  });
});

describe('the parts of the LT-LFSR', () => {
  const register = 'lfsr g { width 20 }';

  it('random_injection splits each distance between two patterns', async () => {
    const plain = await patternsOf(register, 'g', 20, 400);
    const patterns = await patternsOf(register, 'random_injection(g)', 20, 799);
    assert.deepEqual(
      patterns.filter((_, clock) => clock % 2 === 0),
      plain,
    );
    const halves = stepDistances(patterns);
    assert.deepEqual(
      range(399).map((step) => halves[2 * step] + halves[2 * step + 1]),
      stepDistances(plain),
    );
  });

  it('bipartite changes one half at a time, and makes an LFSR step in two clocks', async () => {
    const patterns = await patternsOf(register, 'bipartite(g)', 20, 600);
    assert.deepEqual(
      patterns.filter((_, clock) => clock % 2 === 1),
      (await patternsOf(register, 'g', 20, 301)).slice(1),
    );
    patterns.slice(1).forEach((pattern, clock) => {
      const still = clock % 2 === 0 ? [0, 10] : [10, 20];
      assert.equal(distance(pattern.slice(...still), patterns[clock].slice(...still)), 0);
    });
  });
});

describe('folding', () => {
  it("gives the papers' single-input-change tables", async () => {
    assert.equal((await patternsOf(lfsr([4, 1], '0110'), 'folding(g)', 4, 5)).join(' '), '0110 1110 1100 1101 1001');
    assert.equal(
      (await patternsOf(lfsr([5, 3], '10111'), 'folding(g)', 5, 6)).join(' '),
      '10111 00111 00011 00010 00000 01000',
    );
  });

  it('applies the folding function at even distances upwards, then odd ones downwards', async () => {
    const fold = (k, seed) => [...seed].map((bit, index) => Number(bit) ^ (Math.min(index + 1, k) % 2)).join('');
    assert.equal(fold(3, '1001'), '0010');
    for (const n of [1, 2, 7, 32, 64]) {
      const seeds = await patternsOf('lfsr g { width 64 }', 'g', n, 3);
      const distances = range(n + 1).map((count) => (2 * count <= n ? 2 * count : 2 * (n - count) + 1));
      const expected = seeds.flatMap((seed) => distances.map((k) => fold(k, seed)));
      assert.deepEqual(await patternsOf('lfsr g { width 64 }', 'folding(g)', n, 3 * (n + 1)), expected);
    }
  });

  it('gated passes the patterns that detect something, and so keeps every detection', async () => {
    const firsts = [16, 9, 4, 0, 3, 1, 0].flatMap((faults, pattern) => new Array(faults).fill(pattern + 1));
    assert.deepEqual(usefulPatterns(Int32Array.from([0, ...firsts])), [0, 1, 2, 4, 5]);
    const files = { 'c.bench': randomBench(4, { inputs: 14, outputs: 5, flipFlops: 0, gates: 90 }) };
    const run = (call) =>
      simulated(`cut c from "c.bench" lfsr g { width 32 } bist b { cut c generator ${call} }`, files);
    const [free, gated] = [await run('folding(g)'), await run('folding(g, gated: true)')];
    assert.deepEqual(gated.grading.firstDetected, free.grading.firstDetected);
    assert.ok(gated.activity.toggles < free.activity.toggles / 20);
  });
});

describe('toggle_limited', () => {
  it('toggles at the rate asked for', async () => {
    for (const rate of [6.25, 25, 37.5]) {
      for (const stream of await streamsOf(
        'lfsr g { width 32 }',
        `toggle_limited(g, rate: ${rate}%)`,
        { chains: 2, shifts: 500 },
        100,
      )) {
        assert.ok(Math.abs((100 * togglesOf(stream)) / stream.length - rate) < 0.8);
      }
    }
  });
});
