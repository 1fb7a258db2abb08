import assert from 'node:assert/strict';
import fc from 'fast-check';
import { FaultClass } from '../../engine/atpg/fault-class.js';
import { generateTests } from '../../engine/atpg/generate-tests.js';
import { findLongestPaths } from '../../engine/atpg/longest-paths.js';
import { atSpeedLayout, listPathFaults, listTransitionFaults } from '../../engine/faults/delay-faults.js';
import { gradeAll } from '../../engine/faults/grader.js';
import { DETECTIONS, pathName } from '../../engine/faults/path-delay.js';
import { randomStimulus } from '../../engine/faults/random-stimulus.js';
import { faultAt, faultNames } from '../../engine/faults/stuck-at.js';
import { readBench } from '../../engine/formats/bench.js';
import { range } from '../../engine/math/bits.js';
import { gateOfPin } from '../../engine/sim/line.js';
import { UNHURRIED } from '../../engine/sim/pace.js';
import { unpackPatterns } from '../../engine/sim/planes.js';
import { storedStimulus } from '../../engine/sim/stored-stimulus.js';
import { loadOf } from '../../engine/sim/two-frames.js';
import { allPaths, detectsPath, detectsTransition, twoVectorTest } from '../support/plain-delay.js';
import { circuits, randomLayout } from '../support/random-test.js';

function schemes(most) {
  return fc.tuple(circuits(most), fc.nat(), fc.constantFrom('capture', 'shift')).map(([circuit, seed, launch]) => {
    const layout = atSpeedLayout(randomLayout(circuit, seed), { launch, divider: 2 });
    return { circuit, layout, rows: layout.shifts * layout.chains.length };
  });
}

/** The tests of every load, less those that differ only in bits that reach no input of the circuit. */
function allTests({ circuit, layout, rows }) {
  const { chains, shifts, atSpeed } = layout;
  const reach = atSpeed.launch === 'shift' ? [0, 1] : [0];
  const used = chains.flatMap((cells, chain) =>
    cells.flatMap(({ drives }, position) =>
      drives === undefined ? [] : reach.map((back) => (shifts - 1 - back - position) * chains.length + chain),
    ),
  );
  const free = [...new Set(used)];
  return range(2 ** free.length).map((bits) => {
    const load = new Uint8Array(rows).map((_, row) => (free.includes(row) ? (bits >> free.indexOf(row)) & 1 : 0));
    return twoVectorTest(circuit, layout, load);
  });
}

const TINY = { inputs: 2, flipFlops: 3, gates: 14 };
const detections = fc.constantFrom(...DETECTIONS);

describe('transition faults', () => {
  it('are named by the slow direction', () => {
    const circuit = readBench('INPUT(a)\nOUTPUT(y)\ny = NOT(a)', 'not.bench');
    const faults = listTransitionFaults(
      circuit,
      atSpeedLayout(randomLayout(circuit, 1), { launch: 'shift', divider: 2 }),
    );
    assert.deepEqual(faultNames(circuit, faults), ['a /rise', 'a /fall', 'y /rise', 'y /fall']);
  });

  it('are first detected where the plain simulator says', () => {
    const property = fc.property(
      schemes({ inputs: 6, flipFlops: 8, gates: 40 }),
      fc.constantFrom(3, 70, 530),
      (scheme, patterns) => {
        const { circuit, layout, rows } = scheme;
        const faults = listTransitionFaults(circuit, layout);
        const stimulus = randomStimulus(rows);
        const tests = unpackPatterns(stimulus, rows, patterns).map((load) => twoVectorTest(circuit, layout, load));
        const expected = faults.net.map(
          (_, fault) => 1 + tests.findIndex((test) => detectsTransition(circuit, test, faultAt(faults, fault))),
        );
        assert.deepEqual(gradeAll(circuit, faults, stimulus, layout, patterns), expected);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  it('get a test from the generator just where exhaustive search finds one', async () => {
    const property = fc.asyncProperty(schemes({ ...TINY, gates: 30 }), async (scheme) => {
      const { circuit, layout } = scheme;
      const faults = listTransitionFaults(circuit, layout);
      const tests = allTests(scheme);
      const { patterns, classes, firstDetected } = await generateTests(circuit, faults);
      const loads = patterns.map((pattern) => loadOf(circuit, layout, pattern));
      assert.deepEqual(firstDetected, gradeAll(circuit, faults, storedStimulus(loads), layout, loads.length));
      assert.ok(!classes.includes(FaultClass.Aborted));
      for (const fault of range(faults.count)) {
        const hasTest = tests.some((test) => detectsTransition(circuit, test, faultAt(faults, fault)));
        assert.deepEqual([classes[fault] === FaultClass.Testable, firstDetected[fault] > 0], [hasTest, hasTest]);
      }
    });
    await fc.assert(property, { seed: 2, numRuns: 80 });
  });
});

describe('path delay faults', () => {
  it('are first detected where the plain simulator says', () => {
    const property = fc.property(
      schemes({ inputs: 5, flipFlops: 5, gates: 16 }),
      detections,
      ({ circuit, layout, rows }, detection) => {
        const paths = allPaths(circuit).slice(0, 200);
        const stimulus = randomStimulus(rows);
        const tests = unpackPatterns(stimulus, rows, 100).map((load) => twoVectorTest(circuit, layout, load));
        const expected = paths.map(
          (path) => 1 + tests.findIndex((test) => detectsPath(circuit, test, path, detection)),
        );
        assert.deepEqual(
          [...gradeAll(circuit, listPathFaults(paths, detection, layout), stimulus, layout, 100)],
          expected,
        );
      },
    );
    fc.assert(property, { seed: 3, numRuns: 150 });
  });

  it('are the longest that exhaustive search can test, and every longer path is named untestable', async () => {
    const property = fc.asyncProperty(
      schemes(TINY),
      detections,
      fc.integer({ min: 1, max: 12 }),
      async (scheme, detection, count) => {
        const { circuit, layout } = scheme;
        const tests = allTests(scheme);
        const hasTest = (path) => tests.some((test) => detectsPath(circuit, test, path, detection));
        const length = ({ pins }) => pins.filter((pin) => !circuit.internal[gateOfPin(circuit, pin)]).length;
        const paths = allPaths(circuit).sort((a, b) => length(b) - length(a));
        const { testable, untestable } = await findLongestPaths(circuit, { layout, detection, count, pace: UNHURRIED });

        assert.deepEqual(testable.map(length), paths.filter(hasTest).slice(0, count).map(length));
        assert.ok(testable.every(hasTest) && !untestable.some(hasTest));
        const starts = (path, start) =>
          path.source === start.source &&
          path.from === start.from &&
          start.pins.every((pin, step) => path.pins[step] === pin);
        const shortest = testable.length === count ? length(testable.at(-1)) : -1;
        const longer = paths.filter((path) => length(path) > shortest && !hasTest(path));
        assert.ok(longer.every((path) => untestable.some((start) => starts(path, start))));
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 100 });
  });

  it('tell the kinds of detection apart on a textbook AND', () => {
    const circuit = readBench('INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = AND(a, b)', 'and.bench');
    const layout = atSpeedLayout(
      { shifts: 1, chains: [[{ drives: 0 }], [{ drives: 1 }]] },
      { launch: 'shift', divider: 2 },
    );
    const [rise, fall] = allPaths(circuit);
    const kinds = (path, ...load) =>
      DETECTIONS.filter(
        (kind) => gradeAll(circuit, listPathFaults([path], kind, layout), storedStimulus([load]), layout, 1)[0],
      );
    assert.equal(pathName(circuit, fall), 'a -> y /fall');
    // A load is a and b in the first vector, then in the second.
    assert.deepEqual(kinds(rise, 0, 0, 1, 1), ['robust', 'strong', 'weak']);
    assert.deepEqual(kinds(fall, 1, 1, 0, 1), ['robust', 'strong', 'weak']);
    assert.deepEqual(kinds(fall, 1, 0, 0, 1), ['weak']);
    assert.deepEqual(kinds(fall, 1, 1, 0, 0), []);
  });
});
