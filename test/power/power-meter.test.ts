import assert from 'node:assert/strict';
import fc from 'fast-check';
import { atSpeedLayout } from '../../engine/faults/delay-faults.js';
import { randomStimulus } from '../../engine/faults/random-stimulus.js';
import { readBench } from '../../engine/formats/bench.js';
import { mergeActivity, MOST_BUCKETS, MOST_TRACED_CLOCKS } from '../../engine/power/activity-share.js';
import { measurePlain } from '../../engine/power/plain-power.js';
import { PowerMeter, SHIFTS_PER_SLICE } from '../../engine/power/power-meter.js';
import { STRETCH } from '../../engine/power/stretches.js';
import { storedStimulus } from '../../engine/sim/stored-stimulus.js';
import { randomBench } from '../support/random-circuit.js';
import { randomLayout, tests } from '../support/random-test.js';

/** Deals the blocks, last first, to meters whose shares then cross a thread's boundary. */
function measure({ circuit, stimulus, layout, patterns }, threads = 1) {
  const meters = Array.from({ length: threads }, () => new PowerMeter(circuit, stimulus, layout, patterns));
  for (let block = meters[0].blocks - 1; block >= 0; block--) {
    meters[block % threads].measureBlock(block);
  }
  return mergeActivity(meters.map((meter) => structuredClone(meter.share())));
}

function assertLikePlain(test, threads) {
  assert.deepEqual(measure(test, threads), measurePlain(test.circuit, test.stimulus, test.layout, test.patterns));
}

describe('PowerMeter', () => {
  it('weighs a test-per-clock test as worked out by hand', () => {
    // The weights are a: 3, b: 2, y: 2, z: 2.
    const circuit = readBench('INPUT(a)\nINPUT(b)\nOUTPUT(y)\nOUTPUT(z)\ny = AND(a, b)\nz = NOT(a)', 'and.bench');
    const stimulus = storedStimulus(['00', '01', '11', '00'].map((bits) => [...bits].map(Number)));
    const activity = measure({ circuit, stimulus, layout: undefined, patterns: 4 });
    assert.equal(activity.fullWeight, 9);
    assert.deepEqual([...activity.clockTrace.weights], [2, 7, 9]);
    assert.deepEqual(activity.capture.peak, { weight: 9, pattern: 4, clock: 3 });
    assert.deepEqual([activity.toggles, activity.shift.clocks], [4, 0]);
  });

  it('weighs a scan test as worked out by hand', () => {
    // The weights are p: 2, q: 3, n: 2. The chain holds p q = 00, 10, 01, then captures 00 and unloads.
    const circuit = readBench('OUTPUT(q)\np = DFF(n)\nq = DFF(p)\nn = NOT(q)', 'ring.bench');
    const cells = [0, 1].map((index) => ({ drives: index, captures: index + 1 }));
    const activity = measure({
      circuit,
      stimulus: storedStimulus([[1, 0]]),
      layout: { shifts: 2, chains: [cells] },
      patterns: 1,
    });
    assert.deepEqual(activity.clockTrace, { firstClock: 3, weights: Uint32Array.of(2, 7, 5, 0, 0) });
    assert.deepEqual(activity.capture.peak, { weight: 5, pattern: 1, clock: 5 });
    assert.deepEqual(activity.chains, [{ scanIn: 1, scanOut: 2, weightedIn: 1, weightedOut: 0, toggles: 4 }]);
  });

  it('equals a clock-by-clock simulation, however the blocks are shared out', () => {
    fc.assert(fc.property(tests(), fc.integer({ min: 1, max: 3 }), assertLikePlain), { seed: 4, numRuns: 100 });
  });

  it('equals it where the inputs and the gates each fill more than a stretch', () => {
    const size = { inputs: STRETCH + 50, outputs: 6, flipFlops: 0, gates: STRETCH + 50 };
    const circuit = readBench(randomBench(1, size), 'large.bench');
    assertLikePlain({ circuit, stimulus: randomStimulus(size.inputs), layout: undefined, patterns: 140 });
  });

  it('equals it at speed, for both kinds of launch', () => {
    const scanned = tests().filter(({ layout }) => layout !== undefined);
    const property = fc.property(scanned, fc.constantFrom('capture', 'shift'), (test, launch) => {
      const layout = atSpeedLayout(test.layout, { launch, divider: 2 });
      assertLikePlain({ ...test, layout, stimulus: randomStimulus(layout.shifts * layout.chains.length) }, 2);
    });
    fc.assert(property, { seed: 5, numRuns: 50 });
  });

  it('equals it on chains that are measured in slices', () => {
    const circuit = readBench(randomBench(5, { inputs: 4, outputs: 4, flipFlops: 140, gates: 30 }), 'long.bench');
    const cells = randomLayout(circuit, 5).chains.flat();
    const layout = { shifts: cells.length - 3, chains: [cells.slice(3), cells.slice(0, 3)] };
    assert.ok(layout.shifts > SHIFTS_PER_SLICE);
    assertLikePlain({ circuit, layout, stimulus: randomStimulus(2 * layout.shifts), patterns: 520 }, 2);
    const launched = atSpeedLayout(layout, { launch: 'capture', divider: 2 });
    assertLikePlain({ circuit, layout: launched, stimulus: randomStimulus(2 * layout.shifts), patterns: 20 }, 2);
  });

  it('keeps only the start of a long clock trace', () => {
    const circuit = readBench('INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = AND(a, b)', 'and.bench');
    const traceOf = (patterns) =>
      measure({ circuit, stimulus: randomStimulus(2), layout: undefined, patterns }, 2).clockTrace;
    const long = traceOf(MOST_TRACED_CLOCKS + 700);
    assert.equal(long.weights.length, MOST_TRACED_CLOCKS);
    assert.deepEqual(long, traceOf(MOST_TRACED_CLOCKS + 1));
    assert.deepEqual(
      long.weights.slice(0, 999),
      measurePlain(circuit, randomStimulus(2), undefined, 1000).clockTrace.weights,
    );
  });

  it('equals it where several patterns share a bucket of the trace', () => {
    const circuit = readBench(randomBench(6, { inputs: 5, outputs: 3, flipFlops: 0, gates: 20 }), 'small.bench');
    assertLikePlain({ circuit, layout: undefined, stimulus: randomStimulus(5), patterns: 2 * MOST_BUCKETS + 5 }, 2);
  });
});
