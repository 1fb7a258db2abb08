import assert from 'node:assert/strict';
import { patternOutputs } from '../../engine/circuit/circuit.js';
import { Grader } from '../../engine/faults/grader.js';
import { faultNames, listStuckAtFaults } from '../../engine/faults/stuck-at.js';
import { laneBit } from '../../engine/sim/planes.js';
import { storedStimulus } from '../../engine/sim/stored-stimulus.js';
import { goldenLines, goldenPatterns, goldenResponses, iscas, sharedBench } from '../support/golden.js';
import { needsShared } from '../support/needs.js';

const COMBINATIONAL = ['c17', 'c432', 'c499', 'c880', 'c1908', 'c2670', 'c3540', 'c6288', 'c7552'];
const FULL_SCAN = ['s27', 's1423', 's5378', 's9234', 's38417'];

describe('fault simulation against HOPE and FSIM', () => {
  needsShared();

  for (const name of COMBINATIONAL) {
    it(`agrees on ${name}`, () => check(name, iscas(name)));
  }
  for (const name of FULL_SCAN) {
    it(`agrees on ${name} in full scan`, () => check(`${name}_fs`, iscas(name)));
  }
  it('agrees on b14 in full scan', () => check('b14_fs', sharedBench('benchmarks/itc99/b14.bench')));
  it('agrees on b14 with its flip-flops made ports', () =>
    check('b14_fs', sharedBench('reference/fullscan/b14_fs.bench')));
});

function check(name, circuit) {
  const faults = listStuckAtFaults(circuit);
  const names = faultNames(circuit, faults);
  assert.deepEqual(names.toSorted(), goldenLines(`${name}.faults`).sort());

  const patterns = goldenPatterns(name);
  const first = new Int32Array(faults.count);
  const grader = new Grader(circuit, faults, storedStimulus(patterns), undefined, patterns.length, first);
  grader.gradeBlock(0);
  assert.deepEqual(names.filter((_, fault) => first[fault] === 0).sort(), goldenLines(`${name}.undetected`).sort());

  const outputs = patternOutputs(circuit);
  const responses = patterns.map((_, lane) => ({
    outputs: outputs.map((_, row) => laneBit(grader.outputs, row, lane)).join(''),
    detected: first.filter((pattern) => pattern === lane + 1).length,
  }));
  assert.deepEqual(responses, goldenResponses(name));
}
