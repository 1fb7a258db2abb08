import { forEachLane } from '../sim/planes.js';
import { BLOCK } from '../sim/stimulus.js';
import type { Cube } from './cube.js';
import type { Workbench } from './workbench.js';

/** A cube or pattern, and faults that it is known to detect. */
export interface Test {
  cube: Cube;
  detects: number[];
}

/** Drops every pattern whose faults the others detect too. In the result, `detects` is complete. */
export async function compactStatically(bench: Workbench, generated: Test[], faults: number[]): Promise<Test[]> {
  const tests = generated.map(({ cube }): Test => ({ cube, detects: [] }));
  for (let first = 0; first < tests.length; first += BLOCK) {
    await bench.pace.breathe();
    bench.simulator.apply(tests.slice(first, first + BLOCK).map((test) => test.cube));
    bench.simulator.detect(faults, (fault, lanes) =>
      forEachLane(lanes, (lane) => tests[first + lane].detects.push(fault)),
    );
  }
  const detections = countDetections(tests, bench.faults.count);
  return tests.filter(({ detects }) => {
    const isNeeded = detects.some((fault) => detections[fault] === 1);
    if (!isNeeded) {
      detects.forEach((fault) => detections[fault]--);
    }
    return isNeeded;
  });
}

/** How many of the tests detect each fault. */
export function countDetections(tests: Test[], faults: number): Int32Array {
  const detections = new Int32Array(faults);
  tests.forEach(({ detects }) => detects.forEach((fault) => detections[fault]++));
  return detections;
}
