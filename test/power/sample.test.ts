import assert from 'node:assert/strict';
import fc from 'fast-check';
import { atSpeedLayout } from '../../engine/faults/delay-faults.js';
import { randomStimulus } from '../../engine/faults/random-stimulus.js';
import { metric } from '../../engine/flow/metrics.js';
import type { RequirementPlan } from '../../engine/flow/plan.js';
import { judge } from '../../engine/flow/requirements.js';
import { readBench } from '../../engine/formats/bench.js';
import { mergeActivity } from '../../engine/power/activity-share.js';
import { measurePlain } from '../../engine/power/plain-power.js';
import { PowerMeter } from '../../engine/power/power-meter.js';
import { drawSample, extrapolate } from '../../engine/power/sample.js';
import { BLOCK, clocksPerPattern } from '../../engine/sim/stimulus.js';
import { randomBench } from '../support/random-circuit.js';
import { circuits, randomLayout } from '../support/random-test.js';

function testOn(circuit, patterns, launch?) {
  const plain = randomLayout(circuit, 3);
  const layout = launch ? atSpeedLayout(plain, { launch, divider: 1 }) : plain;
  return { circuit, layout, patterns, stimulus: randomStimulus(layout.shifts * layout.chains.length, 5) };
}

/** Deals the blocks, last first, to the meters. */
function measure({ circuit, stimulus, layout, patterns }, sample?, threads = 1) {
  const meters = Array.from(
    { length: threads },
    () => new PowerMeter(circuit, stimulus, layout, patterns, undefined, sample),
  );
  for (let block = meters[0].blocks - 1; block >= 0; block--) {
    meters[block % threads].measureBlock(block);
  }
  const activity = mergeActivity(meters.map((meter) => meter.share()));
  return sample ? extrapolate(activity, { circuit, layout, patterns, sample }) : activity;
}

const tests = fc
  .tuple(circuits(), fc.constantFrom(1, 511, 512, 1300), fc.constantFrom(undefined, 'capture', 'shift'))
  .map(([circuit, patterns, launch]) => testOn(circuit, patterns, launch));

describe('sampled power', () => {
  it('gives each clock of the sample the weight that the plain simulation does, on any number of threads', () => {
    const property = fc.property(tests, (test) => {
      const { circuit, stimulus, layout, patterns } = test;
      const sample = drawSample(layout, patterns, 2, 3);
      const [sampled, plain] = [measure(test, sample), measurePlain(circuit, stimulus, layout, patterns)];
      const period = clocksPerPattern(layout);
      const captures = period > layout.shifts + 1 ? [-1, 0] : [0];
      const expected = new Uint32Array(plain.clockTrace.weights.length);
      let clocks = 0;
      for (const { block, shifts } of sample) {
        for (let frame = block * BLOCK; frame < (block + 1) * BLOCK && frame <= patterns; frame++) {
          for (const step of frame === 0 ? shifts : [...captures, ...shifts]) {
            expected[frame * period + step - 1] = plain.clockTrace.weights[frame * period + step - 1];
            clocks++;
          }
        }
      }
      assert.deepEqual(sampled.clockTrace.weights, expected);
      assert.equal(sampled.sampledClocks, clocks);
      assert.deepEqual([sampled.shift.clocks, sampled.capture.clocks], [plain.shift.clocks, plain.capture.clocks]);
      assert.deepEqual(measure(test, sample, 2), sampled);
    });
    fc.assert(property, { numRuns: 25 });
  });

  it('is the exact power where the sample is the whole test', () => {
    const property = fc.property(tests, (test) => {
      const exact = measure(test);
      const sampledClocks = exact.shift.clocks + exact.capture.clocks;
      assert.deepEqual(measure(test, drawSample(test.layout, test.patterns, 99, 99)), {
        ...exact,
        sampledClocks,
        stream: undefined,
        dissipation: undefined,
      });
    });
    fc.assert(property, { numRuns: 25 });
  });

  const circuit = readBench(randomBench(1, { inputs: 8, outputs: 8, flipFlops: 300, gates: 900 }), 'random.bench');
  const test = testOn(circuit, 8000);
  let exact, sampled;
  before(() => {
    [exact, sampled] = [undefined, drawSample(test.layout, test.patterns, 4, 16)].map((sample) => ({
      activity: measure(test, sample),
    }));
  });

  it('estimates the averages and sums of the whole test', () => {
    const sums = ['toggles', 'scan_in.weighted', 'scan_out.weighted'] as const;
    for (const name of ['power.average', 'shift.average', 'capture.average', ...sums] as const) {
      const [estimate, truth] = [sampled, exact].map((results) => metric(name).read(results)!);
      assert.ok(Math.abs(estimate / truth - 1) < 0.02, `${name}: ${estimate} for ${truth}`);
    }
  });

  it('settles a requirement only where a measured clock passes a fixed limit', () => {
    const verdict = (name, comparison, limit, own = sampled, reference?) => {
      const requirement = { metric: name, comparison, limit, of: reference && { name: 'other' } } as RequirementPlan;
      const { met, unproved } = judge(requirement, own, reference)!;
      return `${met ? 'met' : 'unmet'}${unproved ? ', unproved' : ''}`;
    };
    assert.equal(verdict('power.peak', '<=', 99), 'met, unproved');
    assert.equal(verdict('power.peak', '<=', 1), 'unmet');
    assert.equal(verdict('power.peak', '>=', 1), 'met');
    assert.equal(verdict('power.peak', '>=', 99), 'unmet, unproved');
    assert.equal(verdict('power.average', '<=', 1), 'unmet, unproved');
    assert.equal(verdict('power.peak', '<=', 50, sampled, exact), 'unmet');
    assert.equal(verdict('power.peak', '<=', 50, exact, sampled), 'unmet, unproved');
    assert.equal(verdict('power.peak', '<=', 99, exact), 'met');
  });
});
