import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { classifyFaults } from '../../engine/atpg/classify.js';
import { fillCube, FILLS } from '../../engine/atpg/cube.js';
import { classificationOf, FaultClass } from '../../engine/atpg/fault-class.js';
import { generateTests } from '../../engine/atpg/generate-tests.js';
import { gradeAll } from '../../engine/faults/grader.js';
import { listStuckAtFaults } from '../../engine/faults/stuck-at.js';
import { Random } from '../../engine/math/random.js';
import { storedStimulus } from '../../engine/sim/stored-stimulus.js';
import { iscas } from '../support/golden.js';
import { needsShared } from '../support/needs.js';
import { shared } from '../support/paths.js';

/** The known number of redundant faults, and the patterns that Atalanta (c) or FAN_ATPG (s) needs. */
const KNOWN = {
  c17: [0, 6],
  c432: [4, 48],
  c499: [8, 53],
  c880: [0, 48],
  c1355: [8, 85],
  c1908: [9, 124],
  c2670: [117, 108],
  c3540: [137, 148],
  c5315: [59, 114],
  c6288: [34, 30],
  c7552: [131, 202],
  s1423: [14, Infinity],
  s5378: [40, 117],
  s9234: [452, 156],
  s13207: [151, Infinity],
  s15850: [389, 133],
  s35932: [3984, 21],
  s38417: [165, 105],
  s38584: [1506, 133],
};

const grade = (circuit, faults, patterns) =>
  gradeAll(circuit, faults, storedStimulus(patterns), undefined, patterns.length);

describe('test generation on the ISCAS circuits', () => {
  needsShared();

  for (const [name, [redundant, mostPatterns]] of Object.entries(KNOWN)) {
    it(`proves ${redundant} faults of ${name} redundant, and detects the others with few patterns`, async () => {
      const circuit = iscas(name);
      const faults = listStuckAtFaults(circuit);
      const { patterns, classes } = await generateTests(circuit, faults);
      assert.equal(classificationOf(classes, 0).redundant, redundant);
      assert.equal(grade(circuit, faults, patterns).filter(Boolean).length, faults.count - redundant);
      assert.ok(patterns.length <= mostPatterns, `${patterns.length} patterns`);
    });
  }

  it("aborts no fault of the other ISCAS'89 circuits", async () => {
    const names = readdirSync(shared('benchmarks/iscas89')).map((file) => file.replace('.bench', ''));
    for (const name of names.filter((name) => !(name in KNOWN))) {
      const circuit = iscas(name);
      const faults = listStuckAtFaults(circuit);
      assert.ok(
        !(await classifyFaults(circuit, faults, new Int32Array(faults.count))).includes(FaultClass.Aborted),
        name,
      );
    }
  });

  it('makes cubes for s9234 that detect every testable fault under each fill', async () => {
    const circuit = iscas('s9234');
    const faults = listStuckAtFaults(circuit);
    const { patterns } = await generateTests(circuit, faults, { fill: 'none' });
    for (const fill of FILLS) {
      const random = new Random(1);
      const filled = patterns.map((cube) => fillCube(cube, fill, random));
      assert.equal(grade(circuit, faults, filled).filter(Boolean).length, faults.count - 452);
    }
  });
});
