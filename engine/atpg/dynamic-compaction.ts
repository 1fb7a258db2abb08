import { indexOfLargest } from '../math/lists.js';
import { Random } from '../math/random.js';
import { forEachLane } from '../sim/planes.js';
import { BLOCK } from '../sim/stimulus.js';
import type { Cube, Fill } from './cube.js';
import { fillCube } from './cube.js';
import type { Test } from './static-compaction.js';
import type { Workbench } from './workbench.js';

/** Starts each test with the most urgent fault left, and packs as many others into it as will fit. */
export async function compactDynamically(
  bench: Workbench,
  faults: number[],
  priority: Float64Array,
  fill: Fill | 'none',
): Promise<Test[]> {
  const tests: Test[] = [];
  const random = new Random(1);
  let pending = faults.toSorted((a, b) => priority[b] - priority[a]);
  while (pending.length > 0) {
    bench.pace.report('Generating patterns', 1 - pending.length / faults.length);
    let test = await packCube(bench, pending);
    if (!test) {
      pending.shift();
      continue;
    }
    if (fill !== 'none') {
      const pattern =
        fill === 'random' ? bestFill(bench, test.cube, pending, priority) : fillCube(test.cube, fill, random);
      test = simulate(bench, pattern, pending);
    }
    tests.push(test);
    const detected = new Set(test.detects);
    pending = pending.filter((fault) => !detected.has(fault));
  }
  return tests;
}

const BRIEF_CONFLICTS = 30;
const SAT_CALLS_PER_CUBE = 100;

/** The steps that packing one cube may take, for each node of the network. */
const WORK_PER_NODE = 15;
const LEAST_WORK = 100_000;

/** Undefined if the search gives up on the first fault. */
async function packCube(bench: Workbench, pending: number[]): Promise<Test | undefined> {
  const { builder } = bench;
  if ((await bench.search(bench.held, pending[0])) !== 'found') {
    return undefined;
  }
  const detects = [pending[0]];
  const deadline = builder.work + Math.max(LEAST_WORK, WORK_PER_NODE * builder.network.size);
  let satCalls = 0;
  for (let index = 1; index < pending.length && builder.work < deadline; index++) {
    const target = bench.targetOf(pending[index]);
    let outcome = builder.extend(target);
    if (outcome === 'aborted' && satCalls++ < SAT_CALLS_PER_CUBE) {
      outcome = await builder.extendBySat(target, BRIEF_CONFLICTS, bench.pace);
    }
    if (outcome === 'found') {
      detects.push(pending[index]);
    }
  }
  return { cube: builder.cube(), detects };
}

const CLIMBING_ROUNDS = 3;

/**
 * Takes the best of a block of random fills, and then the best of its variants for as long as that gains. A variant may
 * give up a care bit: where XOR trees leave no bit free, only that lets two hard faults share a pattern.
 */
function bestFill(bench: Workbench, cube: Cube, pending: number[], priority: Float64Array): Cube {
  const { simulator } = bench;
  simulator.applyFills(cube);
  let pattern = simulator.patternIn(bestLane(bench, pending, priority));
  for (let round = 0; round < CLIMBING_ROUNDS; round++) {
    simulator.applyVariants(pattern, bench.held);
    const lane = bestLane(bench, pending, priority);
    if (lane === 0) {
      break;
    }
    pattern = simulator.patternIn(lane);
  }
  return pattern;
}

function bestLane(bench: Workbench, pending: number[], priority: Float64Array): number {
  const scores = new Float64Array(BLOCK);
  bench.simulator.detect(pending, (fault, lanes) => forEachLane(lanes, (lane) => (scores[lane] += priority[fault])));
  return indexOfLargest(scores);
}

function simulate(bench: Workbench, pattern: Cube, pending: number[]): Test {
  const detects: number[] = [];
  bench.simulator.apply([pattern]);
  bench.simulator.detect(pending, (fault) => detects.push(fault));
  if (detects.length === 0) {
    throw new Error('A generated pattern detects none of the faults that it was made for.');
  }
  return { cube: pattern, detects };
}
