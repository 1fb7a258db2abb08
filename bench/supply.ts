import { measureDesign } from '../engine/flow/simulate.js';
import { designTest } from '../engine/flow/design.js';
import type { Design } from '../engine/flow/design.js';
import { UNHURRIED } from '../engine/sim/pace.js';
import { loadSpec } from '../language/load-spec.js';
import { printHeader, printRow, readShared } from './section.js';

const NETLIST = 'benchmarks/iscas89/s38417.bench';

/** Each job starts from a netlist just read, so it includes the min-cut placement. One thread. */
export async function supply(): Promise<void> {
  printHeader('On s38417', 'CPU time');
  await time('Design, power and droop of 10,000 at-speed patterns on two tiers', async () => {
    await measureDesign(await designOf('supply p  faults transition()  patterns 10_000'));
  });
  await time('A droop sequence of 20 frames', () => designOf('patterns 1  extra droop_test()'));
}

async function designOf(items: string): Promise<Design> {
  const text = `cut c from "c.bench"  scan s for c { count 32 }  supply p for c { tiers 2 }  bist b { scan s  ${items} }`;
  const { plan } = await loadSpec('/bench.bist', () => text);
  if (!plan) {
    throw new Error("The benchmark's spec has an error.");
  }
  const [{ test, at }] = plan.schemes;
  return designTest(test, at, readShared(NETLIST), UNHURRIED, () => '');
}

async function time(job: string, work: () => Promise<unknown>): Promise<void> {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  printRow(job, `${((user + system) / 1e6).toFixed(1)} s`);
}
