import assert from 'node:assert/strict';
import fc from 'fast-check';
import { patternInputs } from '../../engine/circuit/circuit.js';
import { FaultSimulator } from '../../engine/faults/fault-simulator.js';
import { randomStimulus } from '../../engine/faults/random-stimulus.js';
import { listStuckAtFaults } from '../../engine/faults/stuck-at.js';
import { circuits } from '../support/random-test.js';

describe('FaultSimulator', () => {
  it('finds the same whenever screening starts', () => {
    const large = circuits({ inputs: 20, flipFlops: 30, gates: 300 });
    const property = fc.property(large, fc.integer({ min: 1, max: 30 }), fc.nat(200), (circuit, every, patience) => {
      const faults = listStuckAtFaults(circuit);
      const simulator = new FaultSimulator(circuit, faults, randomStimulus(patternInputs(circuit).length));
      const live = [...faults.net.keys()].filter((fault) => fault % every === 0);
      simulator.live.set(live);
      simulator.good.simulate(0);
      const detect = (patience) => {
        const found = new Map();
        simulator.detect(live.length, 500, (fault, lane) => found.set(fault, lane), patience);
        return found;
      };
      const unscreened = detect(2 ** 30);
      assert.deepEqual(detect(0), unscreened);
      assert.deepEqual(detect(patience), unscreened);
    });
    fc.assert(property, { seed: 7, numRuns: 300 });
  });
});
