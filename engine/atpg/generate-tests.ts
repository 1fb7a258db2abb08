import type { Circuit } from '../circuit/circuit.js';
import type { FaultList } from '../faults/stuck-at.js';
import { forEachLane } from '../sim/planes.js';
import { classify } from './classify.js';
import type { Cube, Fill } from './cube.js';
import { compactDynamically } from './dynamic-compaction.js';
import { FaultClass } from './fault-class.js';
import type { Test } from './static-compaction.js';
import { compactStatically, countDetections } from './static-compaction.js';
import type { SearchOptions } from './workbench.js';
import { Workbench } from './workbench.js';

export interface AtpgOptions extends SearchOptions {
  /** `random` by default. With `none` the result is cubes, which detect their faults under any fill. */
  fill?: Fill | 'none';
}

export interface TestSet {
  patterns: Cube[];
  /** A `FaultClass` for each fault. The patterns detect every `Testable` one. */
  classes: Uint8Array;
  /** For each fault, the first pattern that detects it or the cube that was made to, counted from 1; 0 for none. */
  firstDetected: Int32Array;
}

/** A short full-scan test for stuck-at faults, and the reason for each fault that it misses. */
export async function generateTests(circuit: Circuit, faults: FaultList, options: AtpgOptions = {}): Promise<TestSet> {
  const bench = new Workbench(circuit, faults, options);
  const all = [...faults.net.keys()];
  const hits = await countRandomHits(bench, all);
  const resistant = all.filter((fault) => hits[fault] === 0);
  const classes = await classify(bench, resistant);
  const testable = all.filter((fault) => classes[fault] === FaultClass.Testable);
  const priority = hits.map((count) => 1 / (count + ENOUGH_HITS));
  const tests = await shortestTest(bench, testable, priority, options.fill ?? 'random');

  const firstDetected = new Int32Array(faults.count);
  tests.forEach(({ detects }, index) => detects.forEach((fault) => (firstDetected[fault] ||= index + 1)));
  for (const fault of testable.filter((fault) => firstDetected[fault] === 0)) {
    classes[fault] = FaultClass.Aborted;
  }
  return { patterns: tests.map((test) => test.cube), classes, firstDetected };
}

const RANDOM_BLOCKS = 32;
const ENOUGH_HITS = 16;

/** How many of some random patterns detect each fault. The count of an easy fault is extrapolated. */
async function countRandomHits(bench: Workbench, faults: number[]): Promise<Float64Array> {
  const hits = new Float64Array(faults.length);
  let rare = faults;
  for (let block = 1; block <= RANDOM_BLOCKS && rare.length > 0; block++) {
    await bench.pace.breathe();
    bench.simulator.applyFills(bench.held);
    bench.simulator.detect(rare, (fault, lanes) => {
      forEachLane(lanes, () => hits[fault]++);
      hits[fault] *= hits[fault] >= ENOUGH_HITS ? RANDOM_BLOCKS / block : 1;
    });
    rare = rare.filter((fault) => hits[fault] < ENOUGH_HITS);
  }
  return hits;
}

const MOST_PASSES = 4;
/** No further pass starts once the passes have taken this many steps. */
const WORK_FOR_PASSES = 12e6;

/** Generates the test several times. Each pass puts first the faults that made the last one drag on. */
async function shortestTest(
  bench: Workbench,
  faults: number[],
  priority: Float64Array,
  fill: Fill | 'none',
): Promise<Test[]> {
  const start = bench.builder.work;
  const passes: Test[][] = [];
  while (passes.length < MOST_PASSES && bench.builder.work - start < WORK_FOR_PASSES) {
    const generated = await compactDynamically(bench, faults, priority, fill);
    const tests = fill === 'none' ? generated : await compactStatically(bench, generated, faults);
    const detections = countDetections(tests, priority.length);
    tests.forEach(({ detects }, index) => {
      detects.filter((fault) => detections[fault] === 1).forEach((fault) => (priority[fault] += index / tests.length));
    });
    passes.push(tests);
  }
  const covered = (tests: Test[]): number => countDetections(tests, priority.length).filter(Boolean).length;
  return passes.sort((a, b) => covered(b) - covered(a) || a.length - b.length)[0];
}
