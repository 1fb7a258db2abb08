import assert from 'node:assert/strict';
import fc from 'fast-check';
import { patternInputs } from '../../engine/circuit/circuit.js';
import { gradeAll, Grader } from '../../engine/faults/grader.js';
import { newOpening, takeSlices } from '../../engine/faults/opening.js';
import { randomStimulus } from '../../engine/faults/random-stimulus.js';
import { faultAt, listStuckAtFaults } from '../../engine/faults/stuck-at.js';
import { respondPlain } from '../../engine/sim/plain.js';
import { laneBit, unpackPatterns } from '../../engine/sim/planes.js';
import { BLOCK } from '../../engine/sim/stimulus.js';
import { circuits, tests } from '../support/random-test.js';

describe('Grader', () => {
  it('finds the first detecting pattern that the plain simulator finds', () => {
    const property = fc.property(tests(), fc.boolean(), (test, collapse) => {
      const { circuit, stimulus, layout, patterns } = test;
      const faults = listStuckAtFaults(circuit, { collapse });
      const applied = appliedPatterns(test);
      const good = applied.map((inputs) => respondPlain(circuit, inputs));
      const firstUses = [...new Set(applied.map(String).map((text, _, all) => all.indexOf(text)))];
      const expected = faults.net.map((_, fault) => {
        const fails = (index) =>
          Buffer.compare(respondPlain(circuit, applied[index], faultAt(faults, fault)), good[index]);
        return (firstUses.find(fails) ?? -1) + 1;
      });
      assert.deepEqual(gradeAll(circuit, faults, stimulus, layout, patterns), expected);
    });
    fc.assert(property, { seed: 1, numRuns: 70 });
  });

  it('gives the same result however the blocks are shared out and ordered', () => {
    const turns = fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 });
    const property = fc.property(tests(), turns, fc.nat(31), ({ circuit, stimulus, layout }, order, owners) => {
      const patterns = 4 * BLOCK + 77;
      const faults = listStuckAtFaults(circuit);
      const first = new Int32Array(new SharedArrayBuffer(4 * faults.count));
      const graders = [0, 1].map(() => new Grader(circuit, faults, stimulus, layout, patterns, first));
      order.forEach((block) => graders[(owners >> block) & 1].gradeBlock(block));
      assert.deepEqual([...first], [...gradeAll(circuit, faults, stimulus, layout, patterns)]);
    });
    fc.assert(property, { seed: 2, numRuns: 60 });
  });

  it('gives the same result when graders share the slices of an opening, whichever block it is', () => {
    const [circuit] = fc
      .sample(fc.noBias(circuits({ inputs: 40, flipFlops: 60, gates: 6000 })), { seed: 5, numRuns: 9 })
      .sort((a, b) => b.drivers.length - a.drivers.length);
    const faults = listStuckAtFaults(circuit, { collapse: false });
    const stimulus = randomStimulus(patternInputs(circuit).length);
    const patterns = 2 * BLOCK + 77;
    const expected = gradeAll(circuit, faults, stimulus, undefined, patterns);
    assert.ok([...takeSlices(newOpening(), faults.count)].length > 2);
    for (const order of [
      [0, 1, 2],
      [2, 0, 1],
    ]) {
      const [first, opening] = [new Int32Array(faults.count), newOpening()];
      const graders = [0, 1].map(() => new Grader(circuit, faults, stimulus, undefined, patterns, first, opening));
      order.forEach((block, turn) => graders[turn % 2].gradeBlock(block));
      assert.deepEqual(first, expected);
    }
  });

  it('shows the inputs and good outputs of each block', () => {
    const property = fc.property(tests(), (test) => {
      const { circuit, stimulus, layout, patterns } = test;
      const faults = listStuckAtFaults(circuit);
      const grader = new Grader(circuit, faults, stimulus, layout, patterns, new Int32Array(faults.count));
      appliedPatterns(test).forEach((inputs, pattern) => {
        if (pattern % BLOCK === 0) {
          grader.gradeBlock(pattern / BLOCK);
        }
        const read = (planes, like) => like.map((_, row) => laneBit(planes, row, pattern % BLOCK));
        const outputs = respondPlain(circuit, inputs);
        assert.deepEqual([read(grader.inputs, inputs), read(grader.outputs, outputs)], [inputs, outputs]);
      });
    });
    fc.assert(property, { seed: 3, numRuns: 30 });
  });
});

/** Shifts each load into the chains bit by bit. */
function appliedPatterns({ circuit, stimulus, layout, rows, patterns }) {
  const loads = unpackPatterns(stimulus, rows, patterns);
  if (!layout) {
    return loads;
  }
  return loads.map((load) => {
    const inputs = Uint8Array.from(patternInputs(circuit), (net) => circuit.held.get(net) ?? 0);
    layout.chains.forEach((cells, chain) => {
      const shifted = load.filter((_, row) => row % layout.chains.length === chain).reverse();
      cells.forEach(({ drives }, position) => {
        if (drives !== undefined) {
          inputs[drives] = shifted[position];
        }
      });
    });
    return inputs;
  });
}
