import path from 'node:path';
import { InputError } from '../engine/circuit/problem.js';
import { loadSpec } from '../language/load-spec.js';
import { SHARED } from '../test/support/paths.js';
import { newRunner } from '../test/support/runner.js';
import { CALLS, CHAINS } from './results/topoff.js';
import { printHeader, printRow } from './section.js';

const ITEMS = [...CALLS.map((call) => `topoff ${call}`), 'patterns 32_768 testpoints cop(count: 20)'];

/** Designing each top-off of s38417 on one thread, and asking for it again after an edit that leaves it as it is. */
export async function topoff(): Promise<void> {
  const runner = newRunner();
  async function time(items: string): Promise<number> {
    const text = `cut c from "iscas89/s38417.bench" scan s for c { count ${CHAINS} } bist b { scan s ${items} }`;
    const { plan, problems } = await loadSpec(path.join(SHARED, 'benchmarks/experiment.bist'), () => text);
    if (!plan) {
      throw new InputError(problems);
    }
    await runner.circuit(plan.schemes[0].test.cut);
    const start = process.cpuUsage();
    await runner.design(plan.schemes[0]);
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1e6;
  }
  printHeader('Items', 'CPU time', 'After another edit');
  for (const items of ITEMS) {
    const [first, again] = [await time(items), await time(`require area < 9 ${items}`)];
    printRow(`\`${items}\``, `${first.toFixed(1)} s`, `${again.toFixed(3)} s`);
  }
  await runner.dispose();
}
