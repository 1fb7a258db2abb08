import type { Circuit } from '../circuit/circuit.js';
import { gradeAll } from '../faults/grader.js';
import { withMaskingPairs } from '../faults/masking-pairs.js';
import type { FaultList } from '../faults/stuck-at.js';
import { range } from '../math/bits.js';
import { UNHURRIED } from '../sim/pace.js';
import { storedStimulus } from '../sim/stored-stimulus.js';
import { classify } from './classify.js';
import { compactDynamically } from './dynamic-compaction.js';
import { FaultClass } from './fault-class.js';
import type { AtpgOptions, TestSet } from './generate-tests.js';
import { generateTests } from './generate-tests.js';
import { Workbench } from './workbench.js';

/** A test of the single faults, followed by patterns for the pairs that mask each other under it. It makes no cubes. */
export async function generateDoubleTests(
  circuit: Circuit,
  singles: FaultList,
  options: AtpgOptions = {},
): Promise<TestSet & { faults: FaultList }> {
  const { pace = UNHURRIED, fill = 'random' } = options;
  const start = await generateTests(circuit, singles, options);
  const stimulus = storedStimulus(start.patterns);
  const faults = await withMaskingPairs({ circuit, faults: singles, stimulus, patterns: start.patterns.length, pace });

  const bench = new Workbench(circuit, faults, options);
  const pairs = range(faults.count).slice(singles.count);
  const classes = await classify(bench, pairs);
  classes.set(start.classes);
  const testable = pairs.filter((pair) => classes[pair] === FaultClass.Testable);
  const more = await compactDynamically(bench, testable, new Float64Array(faults.count).fill(1), fill);

  const patterns = [...start.patterns, ...more.map((test) => test.cube)];
  const firstDetected = gradeAll(circuit, faults, storedStimulus(patterns), undefined, patterns.length);
  const missed = (known: FaultClass): FaultClass => (known === FaultClass.Testable ? FaultClass.Aborted : known);
  return {
    faults,
    patterns,
    firstDetected,
    classes: classes.map((known, fault) => (firstDetected[fault] ? FaultClass.Testable : missed(known))),
  };
}
