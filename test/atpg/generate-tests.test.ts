import assert from 'node:assert/strict';
import fc from 'fast-check';
import { classifyFaults } from '../../engine/atpg/classify.js';
import { cubeText, fillCube, FILLS, heldCube, X } from '../../engine/atpg/cube.js';
import { FaultClass } from '../../engine/atpg/fault-class.js';
import { generateTests } from '../../engine/atpg/generate-tests.js';
import { Workbench } from '../../engine/atpg/workbench.js';
import { gradeAll } from '../../engine/faults/grader.js';
import { faultAt, listStuckAtFaults } from '../../engine/faults/stuck-at.js';
import { readBench } from '../../engine/formats/bench.js';
import { range } from '../../engine/math/bits.js';
import { Random } from '../../engine/math/random.js';
import { UNHURRIED } from '../../engine/sim/pace.js';
import { respondPlain } from '../../engine/sim/plain.js';
import { storedStimulus } from '../../engine/sim/stored-stimulus.js';
import { randomBench } from '../support/random-circuit.js';
import { circuits } from '../support/random-test.js';

const grade = (circuit, faults, patterns) =>
  gradeAll(circuit, faults, storedStimulus(patterns), undefined, patterns.length);

/** Every pattern that agrees with a cube. */
function allFills(cube) {
  const free = range(cube.length).filter((input) => cube[input] === X);
  return range(2 ** free.length).map((bits) =>
    cube.map((bit, input) => (bit === X ? (bits >> free.indexOf(input)) & 1 : bit)),
  );
}

function exhaustiveClasses(circuit, faults) {
  const held = grade(circuit, faults, allFills(heldCube(circuit)));
  const free = grade(circuit, faults, allFills(heldCube(circuit).fill(X)));
  return Uint8Array.from(held, (pattern, fault) => {
    const missed = free[fault] ? FaultClass.Held : FaultClass.Redundant;
    return pattern ? FaultClass.Testable : missed;
  });
}

function assertDetectsUnderAnyFill(circuit, fault, cube) {
  for (const pattern of allFills(cube)) {
    assert.notDeepEqual(respondPlain(circuit, pattern, fault), respondPlain(circuit, pattern));
  }
}

/** Small enough for exhaustive search. One in three holds an input. */
const small = (gates = 70) =>
  fc
    .tuple(circuits({ inputs: 5, flipFlops: 4, gates }), fc.noBias(fc.nat(5)), fc.boolean())
    .map(([circuit, held, collapse]) => {
      if (held < 2) {
        circuit.held.set(circuit.inputs[0], held ? 1 : 0);
      }
      return { circuit, faults: listStuckAtFaults(circuit, { collapse }) };
    });

describe('test generation', () => {
  it('classifies each fault as exhaustive search does', async () => {
    const property = fc.asyncProperty(small(150), async ({ circuit, faults }) => {
      assert.deepEqual(
        await classifyFaults(circuit, faults, new Int32Array(faults.count)),
        exhaustiveClasses(circuit, faults),
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });

  it('does so by SAT alone too, with cubes that detect under any fill', async () => {
    const property = fc.asyncProperty(small(), async ({ circuit, faults }) => {
      const bench = new Workbench(circuit, faults, {});
      for (const [fault, expected] of exhaustiveClasses(circuit, faults).entries()) {
        bench.builder.start(bench.held);
        const outcome = await bench.builder.extendBySat(bench.targetOf(fault), 10_000, UNHURRIED);
        assert.equal(outcome, expected === FaultClass.Testable ? 'found' : 'impossible');
        if (outcome === 'found') {
          assertDetectsUnderAnyFill(circuit, faultAt(faults, fault), bench.builder.cube());
        }
      }
    });
    await fc.assert(property, { seed: 2, numRuns: 60 });
  });

  it('gives each testable fault a cube that detects it under any fill', async () => {
    const property = fc.asyncProperty(small(), async ({ circuit, faults }) => {
      const { patterns, classes, firstDetected } = await generateTests(circuit, faults, { fill: 'none' });
      assert.deepEqual(classes, exhaustiveClasses(circuit, faults));
      for (const fault of range(faults.count).filter((fault) => classes[fault] === FaultClass.Testable)) {
        assertDetectsUnderAnyFill(circuit, faultAt(faults, fault), patterns[firstDetected[fault] - 1]);
      }
    });
    await fc.assert(property, { seed: 3, numRuns: 60 });
  });

  it('gives patterns that keep held inputs, detect every testable fault and are all needed', async () => {
    const property = fc.asyncProperty(small(), fc.constantFrom(...FILLS), async ({ circuit, faults }, fill) => {
      const { patterns, classes, firstDetected } = await generateTests(circuit, faults, { fill });
      const detected = (some) => grade(circuit, faults, some).filter(Boolean).length;
      assert.deepEqual(classes, exhaustiveClasses(circuit, faults));
      assert.deepEqual(firstDetected, grade(circuit, faults, patterns));
      assert.equal(detected(patterns), classes.filter((each) => each === FaultClass.Testable).length);
      patterns.forEach((pattern, index) => {
        assert.ok(heldCube(circuit).every((bit, input) => pattern[input] < X && (bit === X || bit === pattern[input])));
        assert.ok(detected(patterns.toSpliced(index, 1)) < detected(patterns));
      });
    });
    await fc.assert(property, { seed: 4, numRuns: 60 });
  });

  it('sets no bit that a fault does not need', async () => {
    const circuit = readBench(
      'INPUT(a)\nINPUT(b)\nINPUT(c)\nINPUT(d)\nOUTPUT(y)\nOUTPUT(d)\nn = OR(b, c)\ny = AND(a, n)',
      'c.bench',
    );
    const faults = listStuckAtFaults(circuit);
    const bench = new Workbench(circuit, faults, {});
    await bench.search(bench.held, faults.net.indexOf(circuit.inputs[0]));
    assert.match(cubeText(bench.builder.cube()), /^0(1x|x1)x$/);
  });

  describe('on a large random circuit', () => {
    const circuit = readBench(randomBench(3, { inputs: 30, outputs: 20, flipFlops: 10, gates: 600 }), 'large.bench');
    const faults = listStuckAtFaults(circuit);

    it('reports what it gives up on as aborted, never as redundant', async () => {
      const full = await generateTests(circuit, faults);
      const hasty = await generateTests(circuit, faults, { conflicts: 0 });
      assert.ok(hasty.classes.includes(FaultClass.Aborted) && !full.classes.includes(FaultClass.Aborted));
      assert.ok(hasty.classes.every((each, fault) => each === FaultClass.Aborted || each === full.classes[fault]));
      assert.deepEqual(hasty.firstDetected, grade(circuit, faults, hasty.patterns));
    });

    it('repeats its result', async () => {
      assert.deepEqual(await generateTests(circuit, faults), await generateTests(circuit, faults));
    });

    it('stops when it is cancelled', async () => {
      let breaths = 0;
      const pace = {
        ...UNHURRIED,
        breathe: () => (++breaths === 100 ? Promise.reject(new Error('cancelled')) : Promise.resolve()),
      };
      await assert.rejects(generateTests(circuit, faults, { pace }), /cancelled/);
      assert.equal(breaths, 100);
    });
  });
});

describe('fillCube', () => {
  it('fills as each kind says', () => {
    const filled = (fill) => cubeText(fillCube(Uint8Array.of(X, 1, X, X, 0, X), fill, new Random(1)));
    assert.deepEqual(['0', '1', 'min-transition'].map(filled), ['010000', '111101', '111100']);
    assert.match(filled('random'), /^[01]1[01][01]0[01]$/);
  });
});
