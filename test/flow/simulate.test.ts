import assert from 'node:assert/strict';
import fc from 'fast-check';
import { readBench } from '../../engine/formats/bench.js';
import { scanCellsOf } from '../../engine/flow/chains.js';
import { assertPlainAgrees } from '../support/conformance.js';
import { randomBench, seededPicker } from '../support/random-circuit.js';
import { newRunner } from '../support/runner.js';
import { simulated } from '../support/schemes.js';

const form = fc.constantFrom('external', 'internal');

const anyTest = fc.record({
  seed: fc.nat(),
  size: fc.record({
    inputs: fc.integer({ min: 1, max: 12 }),
    outputs: fc.integer({ min: 1, max: 12 }),
    flipFlops: fc.constantFrom(0, 0, 1, 4, 9),
    gates: fc.integer({ min: 4, max: 40 }),
  }),
  lfsr: fc.record({ width: fc.constantFrom(3, 8, 32, 33, 70), form }),
  misr: fc.record({ width: fc.constantFrom(9, 32, 67), form, seed: fc.nat(255) }),
  patterns: fc.oneof(fc.constantFrom(1, 2, 511, 512, 513), fc.integer({ min: 1, max: 1100 })),
  chains: fc.nat(4),
});

/** Unequal chains in a shuffled order, the wrapper cells among the flip-flops. */
function shuffledChains(netlist: string, count: number, seed: number) {
  const below = seededPicker(seed);
  const chains: string[][] = Array.from({ length: count }, () => []);
  for (const name of scanCellsOf(readBench(netlist, 'c.bench')).keys()) {
    const chain = chains[below(count)];
    chain.splice(below(chain.length + 1), 0, name);
  }
  return chains.flatMap((cells, index) => (cells.length > 0 ? [`chain c${index} = [${cells.join(', ')}]`] : []));
}

function specOf({ seed, size, lfsr, misr, patterns, chains }, netlist: string) {
  const scanned = chains > 0 || size.flipFlops > 0;
  return `cut c from "c.bench"
    lfsr g { width ${lfsr.width} form ${lfsr.form} }
    misr m { width ${misr.width} form ${misr.form} seed ${misr.seed} }
    scan s for c { ${chains > 0 ? shuffledChains(netlist, chains, seed).join(' ') : 'length 4'} }
    bist b { cut c ${scanned ? 'scan s' : ''} generator g compactor m patterns ${patterns} }`;
}

describe('a simulated scheme', () => {
  it('has the signature, cycles, vectors and activity of its hardware run clock by clock', async () => {
    const property = fc.asyncProperty(anyTest, async (test) => {
      const netlist = randomBench(test.seed, test.size);
      assertPlainAgrees(await simulated(specOf(test, netlist), { 'c.bench': netlist }));
    });
    await fc.assert(property, { seed: 1, numRuns: 25, endOnFailure: true });
  });

  it('has the same results on one thread and on two', async () => {
    const pair = newRunner(2);
    pair.team.assemble();
    const figures = ({ grading, activity }) => [
      { ...grading, seconds: 0 },
      { ...activity, seconds: 0 },
    ];
    const property = fc.asyncProperty(anyTest, async (test) => {
      const files = { 'c.bench': randomBench(test.seed, { ...test.size, gates: 400 }) };
      const spec = specOf({ ...test, patterns: 40_000 + test.patterns }, files['c.bench']);
      assert.deepEqual(figures(await simulated(spec, files, pair)), figures(await simulated(spec, files)));
    });
    await fc.assert(property, { seed: 2, numRuns: 8, endOnFailure: true });
    await pair.dispose();
  });

  it('has a coverage curve that counts what each number of patterns detects', async () => {
    const files = { 'c.bench': randomBench(7, { inputs: 12, outputs: 6, flipFlops: 0, gates: 80 }) };
    const grade = async (patterns) =>
      (await simulated(`cut c from "c.bench" bist b { cut c patterns ${patterns} }`, files)).grading;
    const { curve, detected } = await grade(3000);
    assert.equal(curve.at(-1)!.detected, detected);
    for (const point of [curve[0], curve[3], curve.at(-1)!]) {
      assert.equal((await grade(point.patterns)).detected, point.detected);
    }
    assert.equal((await grade(curve[3].patterns - 1)).detected, curve[2].detected);
  });
});
