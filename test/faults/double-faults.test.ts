import assert from 'node:assert/strict';
import fc from 'fast-check';
import { generateDoubleTests } from '../../engine/atpg/double-tests.js';
import { FaultClass } from '../../engine/atpg/fault-class.js';
import { Driver, faninsOf, patternInputs, patternOutputs } from '../../engine/circuit/circuit.js';
import { withMaskingPairs } from '../../engine/faults/masking-pairs.js';
import { faultAt, faultNames, linesOf, listStuckAtFaults } from '../../engine/faults/stuck-at.js';
import { readBench } from '../../engine/formats/bench.js';
import { range } from '../../engine/math/bits.js';
import { outputSink, STEM } from '../../engine/sim/line.js';
import { UNHURRIED } from '../../engine/sim/pace.js';
import { gateOutput } from '../../engine/sim/plain.js';
import { storedStimulus } from '../../engine/sim/stored-stimulus.js';
import { circuits } from '../support/random-test.js';
import { simulated } from '../support/schemes.js';

function respond(circuit, pattern, lines) {
  const values: number[] = [];
  const entering = (sink, net) => lines.find((line) => line.sink === sink)?.value ?? values[net];
  patternInputs(circuit).forEach((net, input) => (values[net] = pattern[input]));
  circuit.drivers.forEach((driver, net) => {
    const pins = [...faninsOf(circuit, net)].map((fanin, pin) => entering(circuit.faninStart[net] + pin, fanin));
    const value =
      driver < Driver.Zero ? values[net] : Number(gateOutput(driver, pins.filter(Boolean).length, pins.length));
    values[net] = lines.find((line) => line.sink === STEM && line.net === net)?.value ?? value;
  });
  return patternOutputs(circuit)
    .map((net, output) => entering(outputSink(circuit, output), net))
    .join('');
}

const fails = (circuit, patterns, lines) =>
  patterns.some((pattern) => respond(circuit, pattern, lines) !== respond(circuit, pattern, []));

const patternOf = (circuit, bits) => patternInputs(circuit).map((_, input) => (bits >> input) & 1);

const pairsUnder = (circuit, faults, patterns) =>
  withMaskingPairs({ circuit, faults, stimulus: storedStimulus(patterns), patterns: patterns.length, pace: UNHURRIED });

const SMALL = circuits({ inputs: 4, flipFlops: 2, gates: 12 });
const XOR = 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = XOR(a, b)';

describe('double stuck-at faults', () => {
  it('are named by both lines', async () => {
    const circuit = readBench(XOR, 'xor.bench');
    const faults = await pairsUnder(circuit, listStuckAtFaults(circuit), [[1, 1]]);
    assert.deepEqual(faultNames(circuit, faults).slice(6).sort(), ['a /0 + b /0', 'a /0 + y /0', 'b /0 + y /0']);
  });

  it('are just the pairs that trying every pair finds masked', async () => {
    const property = fc.asyncProperty(
      SMALL,
      fc.array(fc.noBias(fc.nat(63)), { minLength: 1, maxLength: 6 }),
      async (circuit, numbers) => {
        const singles = listStuckAtFaults(circuit);
        const patterns = numbers.map((bits) => patternOf(circuit, bits));
        const lines = range(singles.count).map((fault) => faultAt(singles, fault));
        const detected = lines.map((line) => fails(circuit, patterns, [line]));
        const expected = lines.flatMap((a, first) =>
          lines
            .slice(0, first)
            .filter((b, second) => (a.net !== b.net || a.sink !== b.sink) && (detected[first] || detected[second]))
            .filter((b) => !fails(circuit, patterns, [a, b]))
            .map((b) => [a, b]),
        );
        const faults = await pairsUnder(circuit, singles, patterns);
        const found = range(faults.count)
          .slice(singles.count)
          .map((fault) => linesOf(faults, fault));
        const sorted = (pairs) =>
          pairs
            .map((pair) =>
              pair
                .map((line) => JSON.stringify(line))
                .sort()
                .join(),
            )
            .sort();
        assert.deepEqual(sorted(found), sorted(expected));
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it('are covered by the generated test wherever exhaustive search can', async () => {
    let pairs = 0;
    const property = fc.asyncProperty(circuits({ inputs: 4, flipFlops: 2, gates: 25 }), async (circuit) => {
      const { faults, patterns, classes } = await generateDoubleTests(circuit, listStuckAtFaults(circuit));
      const all = range(2 ** patternInputs(circuit).length).map((bits) => patternOf(circuit, bits));
      for (const fault of range(faults.count).slice(faults.count - faults.partners!.length)) {
        const hasTest = fails(circuit, all, linesOf(faults, fault));
        assert.equal(classes[fault], hasTest ? FaultClass.Testable : FaultClass.Redundant);
        assert.equal(fails(circuit, patterns, linesOf(faults, fault)), hasTest);
        pairs += Number(hasTest);
      }
    });
    await fc.assert(property, { seed: 2, numRuns: 80 });
    assert.ok(pairs > 0);
  });

  it("count against a scheme's coverage until a top-off covers them", async () => {
    const spec = (item) => `cut c from "c.bench" bist b { cut c patterns 1 faults double_stuck_at ${item} }`;
    const [short, topped] = await Promise.all(
      ['', 'topoff reseeding()'].map((item) => simulated(spec(item), { 'c.bench': XOR })),
    );
    assert.deepEqual([short.grading.total, short.grading.detected], [9, 3]);
    assert.deepEqual([topped.grading.total, topped.grading.detected], [9, 9]);
  });
});
