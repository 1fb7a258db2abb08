import path from 'node:path';
import type { CutPlan } from '../engine/circuit/cut-plan.js';
import { CircuitCache } from '../server/host/circuit-cache.js';
import { loadLibrary } from '../server/host/libraries.js';
import { fileNamed } from '../server/host/read-text.js';
import { SHARED } from '../test/support/paths.js';
import { printHeader, printRow } from './section.js';

const benchmark = (file: string): CutPlan['netlist'] => fileNamed(path.join(SHARED, 'benchmarks', file));

/** From the file on disk to a checked circuit: the first time in a process, and again as after an edit of the spec. */
export async function loading(): Promise<void> {
  const circuits = new CircuitCache();
  const cut =
    (netlist: CutPlan['netlist'], ...libraries: CutPlan['netlist'][]) =>
    (): Promise<unknown> =>
      circuits.get({ name: 'cut', at: netlist.at, netlist, libraries, clocks: [], resets: [] });
  const loads: Record<string, () => unknown> = {
    'RI5CY with Nangate45': cut(
      benchmark('mapped/ri5cy-dc-nangate45/riscv_core_scan.v'),
      benchmark('liberty/nangate45_typ.lib.gz'),
    ),
    'sky130 library': () => loadLibrary(benchmark('liberty/sky130hd_tt.lib.gz')),
    's38417.v': cut(benchmark('iscas89-verilog/s38417.v')),
    'b18_opt.bench': cut(benchmark('itc99/b18_opt.bench')),
    'div.blif': cut(benchmark('blif-epfl/div.blif')),
  };
  printHeader('Input', 'First load', 'CPU time', 'Cached');
  for (const [name, load] of Object.entries(loads)) {
    const [first, again] = [await timed(load), await timed(load)];
    printRow(name, `${first.clock.toFixed(2)} s`, `${first.cpu.toFixed(2)} s`, `${(1000 * again.clock).toFixed(1)} ms`);
  }
}

async function timed(work: () => unknown): Promise<{ clock: number; cpu: number }> {
  const [started, usage] = [performance.now(), process.cpuUsage()];
  await work();
  const { user, system } = process.cpuUsage(usage);
  return { clock: (performance.now() - started) / 1000, cpu: (user + system) / 1e6 };
}
