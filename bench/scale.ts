import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { cutVerilog } from '../engine/emit/cut-verilog.js';
import { readBench } from '../engine/formats/bench.js';
import type { SchemeResult } from '../library/scheme-result.js';
import { COMMAND } from '../test/support/paths.js';
import { benchText, generateDesign, verilogText } from './scale-design.js';
import { editorAtScale } from './scale-editor.js';
import { cpuSeconds, leastOf, printHeader, printRow } from './section.js';

const SIZES = [100_000, 1_000_000];
const PATTERNS = 10_000;

/** Exact power is timed on one block of 512 frames, with two slices of shifts so that two threads can share it. */
const POWER_TEST = { patterns: 511, length: 256 };

/** Makes the command end by printing what all its threads have used. */
const PRINT_USAGE =
  'data:text/javascript,process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))';

/** The built command and language server on generated designs of up to a million gates. */
export async function scale(): Promise<void> {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'bistro-bench-'));
  try {
    const columns = SIZES.map((gates) => measureSize(folder, gates));
    console.log(`Load average after the runs: ${os.loadavg()[0].toFixed(1)}.\n`);
    printHeader('Gates', ...SIZES.map((gates) => gates.toLocaleString('en-US')));
    for (const figure of Object.keys(columns[0])) {
      printRow(figure, ...columns.map((column) => column[figure]));
    }
    console.log();
    await editorAtScale(folder, specOf(PATTERNS, 500));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function specOf(patterns: number, length: number): string {
  return `cut core from "design.bench" { constrain in0_0 = 1 }
scan chains for core { length ${length} }
bist plain {
  scan chains
  patterns ${patterns}
  require power.peak <= 90%
}
`;
}

/** Leaves the design in `folder`. */
function measureSize(folder: string, gates: number): Record<string, string> {
  writeDesign(folder, gates);
  const [bench, verilog] = ['design.bench', 'design.v'].map((netlist) =>
    bistro<Pick<SchemeResult, 'seconds' | 'coverage'>>(folder, 'faultsim', netlist, '--random', String(PATTERNS)),
  );
  const run = (spec: string, ...options: string[]): Outcome<{ schemes: SchemeResult[] }> => {
    writeFileSync(path.join(folder, 'design.bist'), spec);
    return bistro(folder, 'run', 'design.bist', '--no-emit', ...options);
  };
  const exact = run(specOf(POWER_TEST.patterns, POWER_TEST.length));
  const sampled = run(specOf(PATTERNS, 500), '--sample-power');
  return {
    'Load `.bench`': inSeconds(bench.json.seconds.load),
    'Load Verilog': inSeconds(verilog.json.seconds.load),
    'Grade, `faultsim`': inSeconds(bench.json.seconds.faults),
    Coverage: `${bench.json.coverage}%`,
    'All of `faultsim`, `.bench`': bench.usage,
    'All of `faultsim`, Verilog': verilog.usage,
    'Grade with scan, `run`': inSeconds(sampled.json.schemes[0].seconds.faults),
    'Sampled power': inSeconds(sampled.json.schemes[0].seconds.power),
    'All of that `run`': sampled.usage,
    'Exact power, short test': inSeconds(exact.json.schemes[0].seconds.power),
    'All of the short `run`': exact.usage,
    'Verilog output, CPU time': inSeconds(timeVerilog(path.join(folder, 'design.bench'))),
  };
}

function writeDesign(folder: string, gates: number): void {
  const design = generateDesign(gates);
  writeFileSync(path.join(folder, 'design.bench'), benchText(design));
  writeFileSync(path.join(folder, 'design.v'), verilogText(design));
}

function timeVerilog(netlist: string): number {
  const circuit = readBench(readFileSync(netlist, 'utf8'), netlist);
  const options = { moduleName: 'cut', segments: [[...circuit.flipFlops.keys()]] };
  return leastOf(2, () =>
    cpuSeconds(() => Array.from(cutVerilog(circuit, options), (piece) => Buffer.from(piece).length)),
  );
}

interface Outcome<Json> {
  json: Json;
  /** The whole command's CPU time and peak memory. */
  usage: string;
}

function bistro<Json>(folder: string, ...args: string[]): Outcome<Json> {
  const command = ['--import', PRINT_USAGE, COMMAND, ...args, '--json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd: folder, encoding: 'utf8' });
  if (status !== 0) {
    throw new Error(`bistro ${args.join(' ')} failed: ${stderr}`);
  }
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(
    stderr.trim().split('\n').at(-1) ?? '',
  ) as NodeJS.ResourceUsage;
  const usage = `${inSeconds((userCPUTime + systemCPUTime) / 1e6)} CPU, ${Math.round(maxRSS / 1024)} MB`;
  return { json: JSON.parse(stdout) as Json, usage };
}

function inSeconds(seconds: number): string {
  return `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`;
}
