import { existsSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import type { Command } from 'commander';
import { InvalidArgumentError, Option } from 'commander';
import type { CutPlan, ResetPlan } from '../engine/circuit/cut-plan.js';
import { refuse } from '../engine/circuit/problem.js';
import { formatCount } from '../engine/circuit/wording.js';
import { fileNamed } from '../server/host/read-text.js';
import type { TeamOptions } from '../server/host/team.js';
import { makeFolder, resolveLinks } from '../server/host/write-files.js';

export interface CommonOptions {
  json?: boolean;
  threads?: number;
}

export interface NetlistOptions {
  top?: string;
  library?: string[];
  /** `NAME` or `NAME:low`. */
  reset?: string;
  clock?: string;
}

const MOST_THREADS = 256;

export function jsonOption(): Option {
  return new Option('--json', 'print JSON');
}

export function threadsOption(): Option {
  return new Option('--threads <n>', 'threads to simulate on (default: one for each core)').argParser(
    wholeNumber(1, MOST_THREADS),
  );
}

export function libraryOption(): Option {
  const append = (file: string, files: string[] = []): string[] => [...files, file];
  return new Option('--library <file>', 'a cell library; may be given more than once').argParser(append);
}

/** Adds the netlist argument, and the options that say how to read it. */
export function takingNetlist(command: Command): Command {
  return command
    .argument('<netlist>', 'the circuit')
    .option('--top <name>', 'the top module')
    .addOption(libraryOption());
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = /^\d[\d_]*$/.test(text) ? Number(text.replaceAll('_', '')) : NaN;
    if (!(value >= least && value <= most)) {
      throw new InvalidArgumentError(`Give a whole number from ${least} to ${formatCount(most)}.`);
    }
    return value;
  };
}

export function teamOptions({ threads = availableParallelism() }: CommonOptions): TeamOptions {
  return { threads, workerFile: path.join(__dirname, 'helper-thread.cjs') };
}

/** Refuses, before any long work, an `--output` that would replace a file that the command reads, by whatever name. */
export function checkOutput({ output, library = [] }: NetlistOptions & { output?: string }, sources: string[]): void {
  const written = output && identityOf(output);
  if (written && [...sources, ...library].some((file) => identityOf(file) === written)) {
    refuse(fileNamed(output).at, 'The command reads this file, so it is not overwritten. Name another with --output.');
  }
}

/** Refuses two options that name one file, since the second would replace the first. A device or a pipe takes both. */
export function checkDistinct(outputs: Record<string, string | undefined>): void {
  const optionOf = new Map<string, string>();
  for (const [option, file] of Object.entries(outputs)) {
    if (!file || (existsSync(file) && !identityOf(file))) {
      continue;
    }
    const target = resolveLinks(path.resolve(file));
    const earlier = optionOf.get(target);
    if (earlier) {
      refuse(fileNamed(file).at, `Both --${earlier} and --${option} name this file. Give each its own.`);
    }
    optionOf.set(target, option);
  }
}

/** Nothing, unless it is a plain file. */
function identityOf(file: string): string | undefined {
  try {
    const stats = statSync(file, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    // Reading or writing it will say what is wrong.
    return undefined;
  }
}

/** Makes the folder that a file is to go in, and refuses one that cannot be written to. */
export function makeFolderFor(file: string): void {
  makeFolder(path.dirname(path.resolve(file)), fileNamed(file).at);
}

export function resetNamed(text: string): Omit<ResetPlan, 'at'> {
  return { name: text.replace(/:(low|high)$/, ''), active: text.endsWith(':low') ? 'low' : 'high' };
}

/** The `cut` block that a netlist on the command line stands for. */
export function cutPlanOf(netlist: string, { top, library = [], clock, reset }: NetlistOptions): CutPlan {
  const { at } = fileNamed(netlist);
  const libraries = library.map(fileNamed);
  return {
    name: 'cut',
    at,
    netlist: fileNamed(netlist),
    top: top ? { name: top, at } : undefined,
    clocks: clock === undefined || /\.bench$/i.test(netlist) ? [] : [{ name: clock, at }],
    resets: reset === undefined ? [] : [{ ...resetNamed(reset), at }],
    libraries,
  };
}
