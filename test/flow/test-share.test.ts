import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { brokenChainsOf } from '../../engine/faults/diagnosis/broken-chain.js';
import type { SchemePlan } from '../../engine/flow/plan.js';
import { ALONE } from '../../engine/flow/simulate.js';
import { addTestShares, resultsOfShare, simulatePortion } from '../../engine/flow/test-share.js';
import { range } from '../../engine/math/bits.js';
import { UNHURRIED } from '../../engine/sim/pace.js';
import { ROOT } from '../support/paths.js';
import { newRunner } from '../support/runner.js';
import { planAt, planWith } from '../support/schemes.js';

const example = (file: string) => path.join(ROOT, 'examples', file);
const runner = newRunner();

async function sharesOf(scheme: SchemePlan, count: number) {
  const request = { design: await runner.design(scheme), findsMasked: scheme.test.findsMasked === true };
  return Promise.all(
    range(count).map((index) => simulatePortion({ ...request, portion: { index, count } }, ALONE, UNHURRIED)),
  );
}

async function assertAddsUp(scheme: SchemePlan, count: number) {
  const sum = (await sharesOf(scheme, count)).reverse().reduce(addTestShares);
  const { grading, activity } = resultsOfShare(await runner.design(scheme), sum);
  assert.deepEqual({ ...grading, seconds: 0 }, { ...(await runner.grade(scheme)), seconds: 0 }, scheme.name);
  assert.deepEqual(activity, { ...(await runner.measurePower(scheme)), seconds: 0 }, scheme.name);
}

async function uartScheme(items: string) {
  const spec = `cut c from "uart.v" scan s for c { count 3 } misr narrow { width 3 } supply mesh for c { grid 2 by 2 }
    bist b { cut c ${items} }`;
  return (await planWith(spec, { 'uart.v': readFileSync(example('uart/uart.v'), 'utf8') })).schemes[0];
}

describe('the portions of a test', () => {
  const specs = [
    'alu/low-power',
    'uart/at-speed',
    'uart/on-the-bench',
    'watchdog/vendor-core',
    'watchpoint/test-points',
  ];
  for (const spec of specs) {
    it(`add up to the whole for the schemes of ${spec}, also where some are empty`, async () => {
      for (const scheme of (await planAt(example(`${spec}.bist`))).schemes) {
        await assertAddsUp(scheme, 3);
      }
    });
  }

  it('each simulate their own patterns for faults, power and droop', async () => {
    const scheme = await uartScheme('scan s supply mesh patterns 2047 faults transition(launch: capture)');
    for (const [index, { grading, activity, stream, droop }] of (await sharesOf(scheme, 4)).entries()) {
      const blocks = grading.firstDetected.filter((pattern) => pattern > 0).map((pattern) => (pattern - 1) >> 9);
      assert.deepEqual(new Set(blocks), new Set([index]));
      assert.equal(activity.capture.clocks, 2 * (index === 0 ? 511 : 512));
      assert.equal(stream!.launch.count, index === 3 ? 511 : 512);
      assert.deepEqual(
        droop!.listed.map(({ block }) => block),
        [index],
      );
    }
    await assertAddsUp(scheme, 4);
  });

  it('each grade their own faults without scan, and the first measures power', async () => {
    const scheme = await uartScheme('patterns 1200');
    const shares = await sharesOf(scheme, 3);
    const detected = shares.map(({ grading }) => grading.firstDetected.filter((pattern) => pattern > 0).length);
    assert.ok(detected.every((count) => count > 0));
    assert.equal(detected[0] + detected[1] + detected[2], (await runner.grade(scheme)).detected);
    assert.deepEqual(
      shares.map(({ activity }) => activity.capture.clocks),
      [1199, 0, 0],
    );
    await assertAddsUp(scheme, 3);
  });

  it('find the faults that only the whole test masks, stuck flip-flops among them', async () => {
    const scheme = await uartScheme('scan s compactor narrow patterns 1500 require masked <= 0');
    const { circuit, faults, layout } = await runner.design(scheme);
    const { masked } = await runner.grade(scheme);
    const broken = brokenChainsOf(circuit, faults, layout).map(({ fault }) => fault);
    assert.deepEqual(new Set(masked!.map((fault) => broken.includes(fault))), new Set([true, false]));
    const tried = (await sharesOf(scheme, 5)).flatMap(({ masking }) => masking!.brokenChains.map(({ fault }) => fault));
    assert.deepEqual(tried, broken);
    await assertAddsUp(scheme, 2);
    await assertAddsUp(scheme, 5);
  });
});
