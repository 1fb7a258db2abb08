import { Grader } from '../faults/grader.js';
import type { Stimulus } from '../sim/stimulus.js';
import type { TestSite } from './generator-site.js';

/** Grades patterns that a method is trying out. Gives each fault's first detecting pattern, from 1, or 0. */
export async function gradeTrial(
  site: TestSite,
  stimulus: Stimulus,
  task: string,
  patterns = site.patterns,
): Promise<Int32Array> {
  const { circuit, faults, layout, pace } = site;
  const firstDetected = new Int32Array(faults.count);
  const grader = new Grader(circuit, faults, stimulus, layout, patterns, firstDetected);
  for (let block = 0; block < grader.blocks; block++) {
    grader.gradeBlock(block);
    pace.report(task, block / grader.blocks);
    await pace.breathe();
  }
  return firstDetected;
}

/** At most `most` of the items, evenly spread. */
export function sampleOf<Item>(items: Item[], most: number): Item[] {
  const stride = Math.ceil(items.length / most);
  return items.filter((_, index) => index % stride === 0);
}
