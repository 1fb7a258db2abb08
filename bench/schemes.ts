import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { METHODS } from '../engine/methods/registry.js';
import { leastOf, printHeader, printRow, SHARED } from './section.js';

const COMMAND = path.resolve(import.meta.dirname, '../dist/bistro.cjs');
const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

const SETTINGS = {
  'test-per-scan': { netlist: 'iscas89/s38417.bench', width: 64, items: 'scan s patterns 10_000' },
  'test-per-clock': { netlist: 'iscas85/c7552.bench', width: 207, items: 'patterns 200_000' },
};

type Setting = (typeof SETTINGS)[keyof typeof SETTINGS];

interface Run {
  wall: number;
  /** Faults and power, so without a method's search. */
  simulating: number;
  megabytes: number;
}

/** Whole runs of the command: a plain scheme, and each generator against it. */
export function schemes(): void {
  const runs = [0, 1, 2].map(() => run(SETTINGS['test-per-scan'], 'prpg'));
  const { wall, megabytes } = runs.reduce((a, b) => (a.wall < b.wall ? a : b));
  console.log(`s38417, 32 chains, 10,000 patterns: ${wall.toFixed(2)} s and ${megabytes.toFixed(0)} MB\n`);
  printHeader('Generator', 'Mode', 'Simulation, against the plain LFSR');
  for (const [mode, setting] of Object.entries(SETTINGS)) {
    const plain = leastOf(2, () => run(setting, 'prpg').simulating);
    for (const { example, slot, modes } of METHODS) {
      if (slot === 'generator' && modes.some((each) => each === mode)) {
        printRow(example, mode, (leastOf(2, () => run(setting, example).simulating) / plain).toFixed(2));
      }
    }
  }
}

function run({ netlist, width, items }: Setting, generator: string): Run {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'bistro-bench-'));
  const spec = path.join(folder, 'bench.bist');
  const declarations = `cut c from "${path.join(SHARED, 'benchmarks', netlist)}" lfsr prpg { width ${width} } scan s for c { count 32 }`;
  writeFileSync(spec, `${declarations} bist b { cut c generator ${generator} ${items} }`);
  const started = performance.now();
  const args = ['--import', REPORT_MEMORY, COMMAND, 'run', spec, '--no-emit', '--json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  const wall = (performance.now() - started) / 1000;
  rmSync(folder, { recursive: true });
  if (status !== 0) {
    throw new Error(stderr);
  }
  const [{ seconds }] = (JSON.parse(stdout) as { schemes: { seconds: { faults: number; power: number } }[] }).schemes;
  return { wall, simulating: seconds.faults + seconds.power, megabytes: Number(/peak (\d+)/.exec(stderr)?.[1]) / 1024 };
}
