import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { range } from '../../engine/math/bits.js';
import { roundWeights, transitionsOf, type ModelKind } from '../../engine/methods/sequence-models/model.js';
import { learnModels } from '../../engine/methods/sequence-models/state-merging.js';
import { UNHURRIED } from '../../engine/sim/pace.js';
import { parseVector } from '../../engine/sim/sequential/sequence.js';
import { assertHardwareAgrees } from '../support/conformance.js';
import { needsShared, needsTools } from '../support/needs.js';
import { ROOT, shared } from '../support/paths.js';
import { problemsWith, simulated } from '../support/schemes.js';
import { MIXED_RESETS } from '../support/sequential-netlists.js';

const TRAINING = ['****0 1*001 0*101 10*01 0**01', '****0 1*001 0*101 11*01', '****0 1*001 0*001 1*001'].map((line) =>
  line.replaceAll('*', 'X').split(' ').map(parseVector),
);
const WATCHDOG = { 'c.bench': readFileSync(path.join(ROOT, 'examples/watchdog/watchdog.bench'), 'utf8') };

const learn = (kind: ModelKind) => learnModels(TRAINING, { kind, mostStates: 8, pace: UNHURRIED });
const spec = (items: string, cut = '"c.bench"') => `cut c from ${cut} lfsr g bist b { cut c ${items} }`;

function assertLikelihoods(models: { logLikelihood: number }[], expected: number[]) {
  expected.forEach((value, step) =>
    assert.ok(Math.abs(2 ** models[step].logLikelihood / value - 1) < 1e-5, `step ${step}`),
  );
}

describe('state merging', () => {
  it("takes the paper's example through the published merges and likelihoods", async () => {
    const models = await learn('hmmp');
    assertLikelihoods(
      models,
      [27, 27, 54, 216, 2048, 13824, 3294172].map((inverse) => 1 / inverse),
    );
    const patterns = models.map(({ states }) => states.map(({ pattern }) => pattern));
    const fresh = range(6).map((step) =>
      patterns[step + 1].filter((pattern) => !patterns[step].includes(pattern)).join(),
    );
    assert.deepEqual(fresh, ['11001', '0*#01', '1#001', '', '', '0*#0#']);
    assert.deepEqual(models[5].starts, [3, 0, 0]);
    assert.deepEqual(models[5].states, [
      { pattern: '****0', visits: 3, next: [0, 3, 0], ends: 0 },
      { pattern: '1#001', visits: 6, next: [0, 0, 4], ends: 2 },
      { pattern: '0*#01', visits: 4, next: [0, 3, 0], ends: 1 },
    ]);
    assert.deepEqual(transitionsOf(models[5]), [
      [0, 3, 0],
      [2, 0, 4],
      [1, 3, 0],
    ]);
  });

  it('gives the independence model its likelihoods, which rise at first', async () => {
    const models = await learn('imp');
    assertLikelihoods(models, [4.04676e-14, 4.9399e-13, 3.33443e-12, 1.24457e-11, 3 ** 12 / 2 ** 55, 1.37302e-11]);
    assert.deepEqual(
      models[4].states.map(({ pattern, visits }) => `${pattern} ${visits}`),
      ['****0 3', '1#001 6', '0*#01 4'],
    );
  });

  it('rounds probabilities as the paper does, and loses no edge', () => {
    assert.deepEqual(roundWeights([4, 27, 6], 8), [1, 6, 1]);
    assert.deepEqual(roundWeights([0, 64, 31], 8), [0, 5, 3]);
    assert.deepEqual(roundWeights([1, 1e6], 32), [1, 31]);
  });
});

describe('hmmp and imp', () => {
  it('say what they cannot work with', async () => {
    const message = async (items: string) => (await problemsWith(spec(items), WATCHDOG)).at(-1)?.message ?? '';
    assert.match(await message('generator hmmp(g) start unknown'), /Use 'start reset'/);
    assert.match(await message('generator imp(g, random: 50) patterns 50'), /must be more than 50/);
    assert.match(await message('generator imp(g) patterns 2_000_000'), /at most 1_000_000/);
  });

  it("learn from the user's sequences, with or without a reset between them", async () => {
    const hold = '1 0 X\n'.repeat(70);
    const learned = async (items: string, text: string) =>
      (
        await simulated(spec(`generator hmmp(g, states: 2, sequences: "s.pat") patterns 400 ${items}`), {
          ...WATCHDOG,
          's.pat': text,
        })
      ).outline.model;
    const model = await learned('', `${hold}* reset\n${hold}`);
    assert.deepEqual(model?.states, ['reset', '10*']);
    assert.deepEqual(model?.edges.at(-1), { from: 1, to: 1, probability: 252 / 256 });
    assert.deepEqual((await learned('start unknown', `010\n${hold}`))?.states, ['010', '10*']);
  });

  describe('in Icarus', () => {
    needsTools('iverilog', 'verilator');
    for (const method of ['hmmp', 'imp']) {
      it(`${method} builds the best size that it tries, and predicts its coverage`, async () => {
        const scheme = await simulated(spec(`generator ${method}(g) patterns 700`), WATCHDOG);
        const { candidates } = scheme.outline.model!;
        assert.ok(candidates.length > 1 && candidates.every(({ area }) => area > 0));
        const coverage = (100 * scheme.grading.detected) / scheme.grading.total;
        assert.equal(coverage, Math.max(...candidates.map((candidate) => candidate.coverage)));
        assert.ok(coverage > 90);
        await assertHardwareAgrees(scheme);
      });

      it(`${method} drives synchronous and asynchronous resets`, async () => {
        const items = `generator ${method}(g, states: 3, random: 1) patterns 60`;
        await assertHardwareAgrees(await simulated(spec(items, '"c.v" { reset clear }'), { 'c.v': MIXED_RESETS }));
      });
    }
  });

  describe('on public circuits', () => {
    needsShared();
    const published = {
      s298: [1000, 3, 89.9],
      s344: [1000, 3, 97.6],
      s382: [5000, 4, 94.5],
      s386: [2000, 3, 89.6],
      s444: [5000, 4, 93.4],
      s526: [5000, 5, 85.5],
      s1488: [10_000, 7, 97.2],
    };
    for (const [name, [length, states, coverage]] of Object.entries(published)) {
      it(`${name} comes within 3 points of the paper's ${coverage}%`, async () => {
        const items = `generator hmmp(g, states: ${states}, random: 1000) patterns ${1000 + length} faults stuck_at(collapse: false)`;
        const { grading } = await simulated(spec(items, `"${shared(`benchmarks/iscas89/${name}.bench`)}"`));
        assert.ok((100 * grading.detected) / grading.total >= coverage - 3, `${grading.detected} of ${grading.total}`);
      });
    }
  });
});
