import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { range } from '../engine/math/bits.js';
import { COMMAND, SHARED } from '../test/support/paths.js';
import { printHeader, printRow, programSeconds } from './section.js';

const SHARDS = 8;

const SCHEMES = [
  { netlist: 'itc99/b18_opt', items: 'scan s patterns 40_000' },
  { netlist: 'iscas89/s38417', items: 'scan s supply mesh patterns 150_000' },
  { netlist: 'iscas89/s9234', items: 'scan s patterns 20_000 require masked >= 0' },
  { netlist: 'iscas89/s15850', items: 'patterns 20_000' },
];

/** What a shard and the merge cost beside a single run, each as a whole command on one thread. */
export function shards(): void {
  printHeader('Circuit', 'Scheme', 'One run', `Each of ${SHARDS} shards`, 'Merge', 'Largest shard');
  for (const { netlist, items } of SCHEMES) {
    const folder = mkdtempSync(path.join(os.tmpdir(), 'bistro-bench-'));
    const spec = path.join(folder, 'bench.bist');
    const cut = `cut c from "${path.join(SHARED, 'benchmarks', netlist)}.bench"`;
    const blocks = 'scan s for c { count 32 } supply mesh for c {}';
    writeFileSync(spec, `${cut} ${blocks} bist b { cut c ${items} emit verilog, testbench }`);
    printRow(path.basename(netlist), `\`${items}\``, ...costsOf(spec));
    rmSync(folder, { recursive: true });
  }
}

function costsOf(spec: string): string[] {
  const files = range(SHARDS).map((index) => `${spec}.${index}.shard`);
  const single = seconds('run', spec);
  const each = files.map((file, index) => seconds('run', spec, '--shard', `${index + 1}/${SHARDS}`, '--output', file));
  const merge = seconds('merge', ...files);
  const largest = Math.max(...files.map((file) => statSync(file).size));
  return [
    `${single.toFixed(1)} s`,
    `${Math.min(...each).toFixed(1)} to ${Math.max(...each).toFixed(1)} s`,
    `${merge.toFixed(1)} s`,
    `${(largest / 2 ** 20).toFixed(1)} MB`,
  ];
}

function seconds(...args: string[]): number {
  return programSeconds(process.execPath, [COMMAND, ...args, '--threads', '1']);
}
