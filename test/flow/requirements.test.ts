import assert from 'node:assert/strict';
import { judge } from '../../engine/flow/requirements.js';
import { randomBench } from '../support/random-circuit.js';
import { simulated } from '../support/schemes.js';

const at = { file: 'main.bist', line: 1, column: 1 };
const requirement = (metric, comparison, limit, of?) => ({ text: '', at, metric, comparison, limit, of });

describe('a requirement', () => {
  let results;
  before(async () => {
    const files = { 'c.bench': randomBench(3, { inputs: 9, outputs: 5, flipFlops: 0, gates: 60 }) };
    results = await simulated('cut c from "c.bench" bist b { cut c patterns 900 }', files);
  });

  it('on power names the peak and counts the clocks over the limit', () => {
    const percents = [...results.activity.clockTrace.weights].map(
      (weight) => (100 * weight) / results.activity.fullWeight,
    );
    const peak = Math.max(...percents);
    const clock = percents.indexOf(peak) + 1;
    const over = percents.filter((percent) => percent > 40).length;
    assert.ok(over > 0 && over < 899);
    assert.equal(
      judge(requirement('power.peak', '<=', 40), results)!.message,
      `power.peak is ${peak.toFixed(2)}% but must be at most 40.00%. ` +
        `The peak is at pattern ${clock + 1}, clock ${clock}; ${over} of 899 clocks pass the limit.`,
    );
  });

  it('is judged on the unrounded figure, and shows why it is missed', () => {
    const close = { ...results, grading: { ...results.grading, total: 100_000, detected: 94_999 } };
    const { met, message } = judge(requirement('coverage', '>=', 95), close)!;
    assert.deepEqual([met, message], [false, 'coverage is 94.99900% but must be at least 95.00%.']);
  });

  it('can be a share of another scheme', () => {
    const other = { outline: { ...results.outline, cycles: 1802 } };
    const share = (comparison) => judge(requirement('cycles', comparison, 50, { name: 'long' }), results, other)!;
    assert.deepEqual([share('<=').met, share('<').met, share('<').limit], [true, false, 901]);
  });

  it('waits for its results, and is not met by a figure that the scheme lacks', () => {
    assert.equal(judge(requirement('coverage', '>=', 1), { outline: results.outline }), undefined);
    assert.equal(judge(requirement('shift.peak', '<=', 100), results)!.met, false);
  });
});
