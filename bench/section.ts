import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Circuit } from '../engine/circuit/circuit.js';
import { readBench } from '../engine/formats/bench.js';
import { SHARED } from '../test/support/paths.js';

export interface BenchOptions {
  fsim?: string;
  hope?: string;
}

/** Takes some timings and prints them. */
export type Section = (options: BenchOptions) => void | Promise<void>;

export function readShared(file: string): Circuit {
  return readBench(readFileSync(path.join(SHARED, file), 'utf8'), file);
}

/** The CPU time of all this process's threads, which other work on the machine disturbs less than it does the clock. */
export function cpuSeconds(work: () => void): number {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

/** The CPU time of a program, as the shell's `times` reports it. */
export function programSeconds(program: string, args: string[]): number {
  const run = spawnSync('bash', ['-c', '"$@" > /dev/null && times', 'bash', program, ...args], { encoding: 'utf8' });
  if (run.status !== 0) {
    throw new Error(`${program} failed: ${run.error?.message ?? run.stderr}`);
  }
  const [, , user, system] = [...run.stdout.matchAll(/(\d+)m([\d.,]+)s/g)].map(
    ([, minutes, seconds]) => 60 * Number(minutes) + Number(seconds.replace(',', '.')),
  );
  return user + system;
}

export function leastOf(runs: number, time: () => number): number {
  return Math.min(...Array.from({ length: runs }, time));
}

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** Prints a row of a Markdown table. */
export function printRow(...cells: (string | number)[]): void {
  console.log(`| ${cells.map((cell) => cell.toLocaleString('en-US')).join(' | ')} |`);
}

export function printHeader(...titles: string[]): void {
  printRow(...titles);
  printRow(...titles.map(() => '---'));
}
