import assert from 'node:assert/strict';
import { X } from '../../../engine/atpg/cube.js';
import { patternInputs } from '../../../engine/circuit/circuit.js';
import { range } from '../../../engine/math/bits.js';
import { sumOf } from '../../../engine/math/lists.js';
import { Random } from '../../../engine/math/random.js';
import { solveFill } from '../../../engine/methods/supply/reshape/fill-program.js';
import { Filler } from '../../../engine/methods/supply/reshape/filler.js';
import { netWeights } from '../../../engine/power/weights.js';
import { networkOf } from '../../../engine/sim/network.js';
import { UNHURRIED } from '../../../engine/sim/pace.js';
import { respondPlain, simulatePlain } from '../../../engine/sim/plain.js';
import { twoFramesOf } from '../../../engine/sim/two-frames.js';
import { circuitOf, SEQUENTIAL, supplied } from '../../supply/support.js';
import { iscas } from '../../support/golden.js';
import { needsShared } from '../../support/needs.js';
import { randomBench } from '../../support/random-circuit.js';

function layoutOf(circuit) {
  const cells = patternInputs(circuit).map((_, drives) => ({ drives }));
  return { shifts: cells.length, chains: [cells], atSpeed: { launch: 'capture', divider: 2 } };
}

/** The launch's weighted switching on the top tier, and in all. */
function switching(circuit, tier, pattern) {
  const second = [
    ...pattern.slice(0, circuit.inputs.length),
    ...respondPlain(circuit, pattern).slice(circuit.outputs.length),
  ];
  const [before, after] = [pattern, second].map((vector) => simulatePlain(circuit, vector));
  const toggled = netWeights(circuit).map((weight, net) => weight * (before[net] ^ after[net]));
  return [sumOf(toggled.filter((_, net) => tier[net] === 0)), sumOf(toggled)];
}

function fillsOf(cube) {
  return [...cube].reduce(
    (fills, bit) => fills.flatMap((fill) => (bit === X ? [0, 1] : [bit]).map((each) => [...fill, each])),
    [[]],
  );
}

const quieter = (a, b) => a[0] - b[0] || a[1] - b[1];

describe('the fill of a cube', () => {
  describe('on s27', () => {
    needsShared();

    it("is the top tier's optimum, and not the whole chip's", async () => {
      const circuit = iscas('s27');
      const tier = Uint8Array.from(circuit.names, (name) =>
        Number(!['G7', 'G9', 'G12', 'G13', 'G15', 'G16'].includes(name)),
      );
      const cube = Uint8Array.of(0, 0, 1, X, 1, 1, X);
      assert.deepEqual(
        fillsOf(cube).map((fill) => switching(circuit, tier, fill)),
        [
          [4, 11],
          [9, 16],
          [0, 13],
          [5, 18],
        ],
      );
      const fill = await new Filler(circuit, layoutOf(circuit), tier).least(
        cube,
        { nodes: 100, windows: 1 },
        UNHURRIED,
      );
      assert.deepEqual(fill, { pattern: Uint8Array.of(0, 0, 1, 1, 1, 1, 0), isOptimal: true });
    });
  });

  it('by the program alone equals brute force', async () => {
    const random = new Random(3);
    for (const seed of range(12)) {
      const circuit = circuitOf(randomBench(seed, { inputs: 4, outputs: 3, flipFlops: 7, gates: 35 }));
      const tier = Uint8Array.from(circuit.names, () => random.below(2));
      const cube = new Uint8Array(11).map(() => Math.min(X, random.below(5)));
      const { network, first, second } = twoFramesOf(circuit, layoutOf(circuit));
      const terms = Array.from(netWeights(circuit), (all, net) => {
        const literal = networkOf(circuit).literalOf[net];
        return { first: first(literal), second: second(literal), top: tier[net] ? 0 : all, all };
      });
      const { pattern, isOptimal } = await solveFill(network, terms, cube, 10_000);
      const [best] = fillsOf(cube)
        .map((fill) => switching(circuit, tier, fill))
        .sort(quieter);
      assert.deepEqual([switching(circuit, tier, pattern), isOptimal], [best, true]);
      assert.ok(cube.every((bit, input) => bit === X || pattern[input] === bit));
    }
  });

  it('keeps its care bits and beats preferred fill when it is too large to prove', async () => {
    const circuit = circuitOf(randomBench(7, { inputs: 10, outputs: 8, flipFlops: 60, gates: 500 }));
    const tier = Uint8Array.from(circuit.names, (_, net) => net % 2);
    const cube = new Uint8Array(70).map((_, input) => (input % 9 === 0 ? 1 : X));
    const filler = new Filler(circuit, layoutOf(circuit), tier);
    const { pattern, isOptimal } = await filler.least(cube, { nodes: 1, windows: 2 }, UNHURRIED);
    assert.equal(isOptimal, false);
    assert.ok(cube.every((bit, input) => (bit === X ? pattern[input] < X : pattern[input] === bit)));
    assert.ok(switching(circuit, tier, pattern)[0] < switching(circuit, tier, filler.preferred(cube))[0]);
  });
});

describe('reshape', () => {
  it('loses no coverage on a spent budget, unless told to drop what stays risky', async () => {
    const run = (call, limit) =>
      supplied(
        `tiers 2 limit ${limit} mV`,
        `scan s faults transition() patterns 1 topoff reshape(${call})`,
        SEQUENTIAL,
      );
    const stored = ({ activity }) => activity.droop.riskyPatterns.filter((pattern) => pattern > 1).length;
    const { activity } = await run('fill: none', 100);
    const limit = (1000 * activity.droop.byPattern.toSorted()[activity.droop.byPattern.length >> 2]).toFixed(3);
    const [plain, reshaped, dropped] = await Promise.all(
      ['fill: none', 'nodes: 1', 'fill: preferred, risky: drop'].map((call) => run(call, limit)),
    );
    assert.equal(reshaped.grading.detected, plain.grading.detected);
    assert.ok(stored(reshaped) <= stored(plain));
    assert.equal(stored(dropped), 0);
    const lost = plain.grading.detected - dropped.grading.detected;
    assert.match(dropped.design.problems.at(-1).message, new RegExp(`No safe pattern was found for ${lost} faults`));
  });

  const REMEDIES = { 'limit 0.001 mV': 'Add bumps or power vias', 'frequency 100 GHz': 'Lower the frequency' };
  for (const [supply, remedy] of Object.entries(REMEDIES)) {
    it(`says what would help the patterns that stay risky with ${supply}`, async () => {
      const scheme = 'scan s faults transition() patterns 1 topoff reshape(fill: preferred)';
      const { design, activity } = await supplied(supply, scheme);
      const kept = activity.droop.riskyPatterns.filter((pattern) => pattern > 1).length;
      assert.match(design.problems.at(-1).message, new RegExp(`keeps ${kept} patterns .*IR estimate.*\\. ${remedy},`));
    });
  }
});
