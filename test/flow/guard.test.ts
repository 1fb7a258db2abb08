import assert from 'node:assert/strict';
import { faultAt } from '../../engine/faults/stuck-at.js';
import { range } from '../../engine/math/bits.js';
import { STEM } from '../../engine/sim/line.js';
import { assertHardwareAgrees } from '../support/conformance.js';
import { figureOf } from '../support/figures.js';
import { passesWithFaults } from '../support/icarus.js';
import { needsTools } from '../support/needs.js';
import { randomBench } from '../support/random-circuit.js';
import { problemsWith, simulated } from '../support/schemes.js';

const FILES = { 'c.bench': randomBench(22, { inputs: 5, outputs: 3, flipFlops: 9, gates: 45 }) };
const specOf = (items: string) =>
  `cut c from "c.bench" lfsr g { width 32 } scan s for c { count 3 } bist b { scan s ${items} }`;

describe('a guard', () => {
  needsTools('iverilog', 'verilator');

  for (const items of [
    'patterns 530',
    'patterns 60 faults transition(launch: capture)',
    'patterns 6 topoff nine_code()',
  ]) {
    it(`keeps capture.peak within its limit in the hardware of { ${items} }`, async () => {
      const free = await simulated(specOf(`generator lca(g) ${items}`), FILES);
      const guarded = await simulated(specOf(`generator guarded(lca(g), limit: 32%) ${items}`), FILES);
      assert.ok(figureOf(free, 'capture.peak') > 32 && figureOf(guarded, 'capture.peak') <= 32);
      await assertHardwareAgrees(guarded);
    });
  }

  it('reports the faults that it loses, and they do pass the test', async () => {
    const free = await simulated(specOf('generator g patterns 30'), FILES);
    const guarded = await simulated(specOf('generator guarded(g, limit: 25%) patterns 30'), FILES);
    const { faults, circuit, problems } = guarded.design;
    const lost = range(faults.count).filter(
      (fault) => free.grading.firstDetected[fault] && !guarded.grading.firstDetected[fault],
    );
    assert.match(problems[0].message, new RegExp(`of 30 captures. That loses ${lost.length} faults`));
    const offChain = lost
      .map((fault) => faultAt(faults, fault))
      .filter(({ net, sink }) => sink === STEM && !circuit.flipFlops.some(({ q }) => q === net));
    assert.ok(offChain.length > 0);
    assert.ok(passesWithFaults(guarded, await guarded.write(), offChain).every(Boolean));
  });

  it('is refused under launch-on-shift', async () => {
    const [{ message }] = await problemsWith(
      specOf('generator guarded(g, limit: 30%) faults transition(launch: shift)'),
      FILES,
    );
    assert.match(message, /cannot withhold a launch that is a shift/);
  });
});
