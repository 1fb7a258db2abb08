// Timing whole programs by the clock.
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { COMMAND } from '../test/support/paths.js';

const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

export interface Timed {
  wall: number;
  stdout: string;
  stderr: string;
}

export interface Seconds {
  load: number;
  faults: number;
  power: number;
}

export interface CommandRun {
  wall: number;
  /** What the command says that it spent, on the netlist or on its first scheme. */
  seconds: Seconds;
  faults: { total: number; detected: number };
}

export async function timeProgram(program: string, args: string[]): Promise<Timed> {
  const started = performance.now();
  const output = await promisify(execFile)(program, args);
  return { ...output, wall: (performance.now() - started) / 1000 };
}

/** Runs `bistro faultsim` or `bistro run`. */
export async function timeCommand(...args: string[]): Promise<CommandRun> {
  const { wall, stdout } = await timeProgram(process.execPath, [COMMAND, ...args, '--json']);
  const json = JSON.parse(stdout) as CommandRun & { schemes?: CommandRun[] };
  const { seconds, faults } = json.schemes?.[0] ?? json;
  return { wall, seconds, faults };
}

export async function peakMegabytes(...args: string[]): Promise<number> {
  const { stderr } = await timeProgram(process.execPath, ['--import', REPORT_MEMORY, COMMAND, ...args]);
  return Number(/peak (\d+)/.exec(stderr)?.[1]) / 1024;
}

/** Gives each contender's results. They take turns, so that a slow spell of the machine hits them alike. */
export async function inTurns<Results extends unknown[]>(
  rounds: number,
  ...contenders: { [Index in keyof Results]: () => Promise<Results[Index]> }
): Promise<{ [Index in keyof Results]: Results[Index][] }> {
  const results = contenders.map((): unknown[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, contender] of contenders.entries()) {
      results[index].push(await contender());
    }
  }
  return results as { [Index in keyof Results]: Results[Index][] };
}

export function least<Run>(runs: Run[], figure: (run: Run) => number): number {
  return Math.min(...runs.map(figure));
}

export async function inScratchFolder(work: (folder: string) => Promise<void>): Promise<void> {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'bistro-bench-'));
  try {
    await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
