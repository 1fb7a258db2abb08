import assert from 'node:assert/strict';
import { gradeSteps } from '../../../engine/faults/sequential/sequence-grader.js';
import { faultAt, faultNames, listStuckAtFaults } from '../../../engine/faults/stuck-at.js';
import { readBench } from '../../../engine/formats/bench.js';
import { range } from '../../../engine/math/bits.js';
import { GoodMachine } from '../../../engine/sim/sequential/good-machine.js';
import { UNKNOWN, vectorText, type Step } from '../../../engine/sim/sequential/sequence.js';
import { sequentialSetup } from '../../../engine/sim/sequential/setup.js';
import { goldenLines, goldenPatterns, goldenResponses, iscas } from '../../support/golden.js';
import { needsShared } from '../../support/needs.js';
import { plainFirstDetection } from '../../support/plain-sequence.js';
import { randomBench, seededPicker } from '../../support/random-circuit.js';

describe('sequential fault simulation', () => {
  it('equals the plain simulator on random circuits, with resets, masks and open bits', () => {
    let late = 0;
    for (const seed of range(30)) {
      const below = seededPicker(seed);
      const size = { inputs: 2 + below(5), outputs: 1 + below(3), flipFlops: 1 + below(5), gates: 8 + below(25) };
      const circuit = readBench(randomBench(seed, size), 'random.bench');
      const at = { file: '', line: 1, column: 1 };
      const declared = { clocks: [], resets: seed % 4 === 1 ? [{ name: 'i0', at, active: 'low' as const }] : [] };
      const setup = {
        ...sequentialSetup(circuit, seed % 2 ? 'reset' : 'unknown', declared),
        observedFrom: circuit.outputs.map(() => (seed % 3 === 0 ? 1 : 1 + below(140))),
      };
      const bit = () => (seed % 5 === 0 && below(8) === 0 ? UNKNOWN : below(2));
      const steps = range(160).map((): Step =>
        seed % 2 && !below(40) ? 'reset' : Uint8Array.from(circuit.inputs, bit),
      );
      const faults = listStuckAtFaults(circuit, { collapse: false });
      const expected = range(faults.count).map((fault) =>
        plainFirstDetection(circuit, setup, steps, faultAt(faults, fault)),
      );
      assert.deepEqual([...gradeSteps(circuit, faults, setup, steps)], expected, `seed ${seed}`);
      late += expected.filter((pattern) => pattern > 64).length;
    }
    assert.ok(late > 50);
  });

  describe('against HOPE', () => {
    needsShared();
    for (const name of ['s27', 's298', 's1423', 's5378', 's35932']) {
      for (const start of ['unknown', 'reset'] as const) {
        it(`${name} from ${start}: the same responses, and the same faults found by each vector`, () => {
          const golden = start === 'reset' ? `${name}.init0` : name;
          const circuit = iscas(name);
          const faults = { ...listStuckAtFaults(circuit), nonScan: true };
          const setup = sequentialSetup(circuit, start);
          const vectors = goldenPatterns(name);
          const first = gradeSteps(circuit, faults, setup, vectors);
          const good = new GoodMachine(circuit, setup).begin();
          const responses = vectors.map((vector, index) => {
            good.apply(vector);
            return { outputs: vectorText(good.outputs), detected: first.filter((at) => at === index + 1).length };
          });
          assert.deepEqual(responses, goldenResponses(golden));
          const undetected = faultNames(circuit, faults).filter((_, fault) => first[fault] === 0);
          assert.deepEqual(undetected.sort(), goldenLines(`${golden}.undetected`));
        });
      }
    }
  });
});
