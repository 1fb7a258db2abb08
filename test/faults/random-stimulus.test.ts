import assert from 'node:assert/strict';
import { randomStimulus } from '../../engine/faults/random-stimulus.js';
import { unpackPatterns } from '../../engine/sim/planes.js';

describe('randomStimulus', () => {
  const stimulus = randomStimulus(40);
  const patterns = unpackPatterns(stimulus, 40, 2000);

  it('gives the same patterns from any starting point', () => {
    for (const start of [1, 32, 511, 700]) {
      const later = { fill: (first, planes) => stimulus.fill(first + start, planes) };
      assert.deepEqual(unpackPatterns(later, 40, 600), patterns.slice(start, start + 600));
    }
  });

  it('sets each bit about half the time, and repeats no pattern', () => {
    for (let row = 0; row < 40; row++) {
      assert.ok(Math.abs(patterns.filter((bits) => bits[row]).length - 1000) < 100);
    }
    assert.equal(new Set(patterns.map(String)).size, 2000);
  });

  it('depends on the seed', () => {
    assert.notDeepEqual(unpackPatterns(randomStimulus(40, 2), 40, 1), patterns.slice(0, 1));
  });
});
