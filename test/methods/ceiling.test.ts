import assert from 'node:assert/strict';
import { gradeAll } from '../../engine/faults/grader.js';
import { range } from '../../engine/math/bits.js';
import { unreachableFaults } from '../../engine/methods/ceiling.js';
import { findMethod } from '../../engine/methods/registry.js';
import { UNHURRIED } from '../../engine/sim/pace.js';
import { storedStimulus } from '../../engine/sim/stored-stimulus.js';
import { randomBench } from '../support/random-circuit.js';
import { simulated } from '../support/schemes.js';

const specOf = (call: string) => `cut c from "c.bench" lfsr g { width 32 } scan s for c { count 1 }
  bist b { cut c scan s generator ${call} patterns 30_000 }`;

describe("a generator's holes", () => {
  const calls = { bit_swap: {}, low_transition: {}, bipartite: {}, hra: { repeat: 1 } };

  for (const [name, args] of Object.entries(calls)) {
    it(`of ${name} put out of reach just the faults that it never detects`, async () => {
      let lost = 0;
      for (const seed of range(6)) {
        const files = { 'c.bench': randomBench(seed, { inputs: 4, outputs: 2, flipFlops: 3, gates: 40 }) };
        const { design, grading } = await simulated(specOf(`${name}(g)`), files);
        const { circuit, faults, layout } = design;
        const loads = range(2 ** layout!.shifts).map((load) =>
          range(layout!.shifts).map((shift) => (load >> shift) & 1),
        );
        const testable = gradeAll(circuit, faults, storedStimulus(loads), layout, loads.length);
        const missed = range(faults.count).filter((fault) => testable[fault] > 0 && grading.firstDetected[fault] === 0);
        const holes = findMethod(name)!.holes({ arguments: args });
        assert.deepEqual(await unreachableFaults(holes, { ...design, pace: UNHURRIED }, range(faults.count)), missed);
        const note = design.problems.find(({ message }) => message.includes('caps coverage'));
        assert.equal(
          note?.message.match(/detects (\d+) or more/)![1],
          missed.length > 0 ? `${missed.length}` : undefined,
        );
        lost += missed.length;
      }
      assert.ok(lost > 0);
    });
  }
});
