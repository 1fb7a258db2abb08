/** Specs are run by the command, in a process of its own. So a script gets its very figures, and keeps its thread. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import type { Problem } from '../engine/circuit/problem.js';
import { InputError } from '../engine/circuit/problem.js';
import { distFolder } from '../server/host/dist-folder.js';
import type { SchemeResult } from './scheme-result.js';

export interface CheckOptions {
  /** One for each core by default. */
  threads?: number;
  /** Ends the work. The promise then rejects with an `AbortError`. */
  signal?: AbortSignal;
}

/** Each is the option of `bistro run` with that name. */
export interface RunOptions extends CheckOptions {
  scheme?: string;
  /** With `false` no files are written. */
  emit?: boolean;
  root?: string;
  classify?: boolean;
  masked?: boolean;
  /** `--sample-power`: where exact power would take long, a sample of the clocks is measured. */
  samplePower?: boolean;
}

export interface SpecResult {
  /** Whether every requirement is met, if only by a sample of the power. */
  met: boolean;
  schemes: SchemeResult[];
  /** Warnings and notes. */
  problems: Problem[];
}

/** Simulates a spec's schemes, judges their requirements and writes their files. Rejects with an `InputError`. */
export async function runSpec(file: string, options: RunOptions = {}): Promise<SpecResult> {
  const { scheme, emit, root, classify, masked, samplePower } = options;
  const flags = { scheme, 'no-emit': emit === false, root, classify, masked, 'sample-power': samplePower };
  const { schemes, problems } = await ask('run', file, flags, options);
  if (!schemes) {
    throw new InputError(problems);
  }
  return { met: schemes.every(({ requirements }) => requirements.every(({ met }) => met)), schemes, problems };
}

/** A spec's errors, warnings and notes. Nothing is graded or written. */
export async function checkSpec(file: string, options: CheckOptions = {}): Promise<Problem[]> {
  return (await ask('check', file, {}, options)).problems;
}

type Flags = Record<string, string | number | boolean | undefined>;

interface Printed {
  schemes?: SchemeResult[];
  problems: (Pick<Problem, 'severity' | 'message'> & Problem['at'])[];
}

const BAD_INPUT = 2;

async function ask(
  command: string,
  file: string,
  flags: Flags,
  options: CheckOptions,
): Promise<Partial<SpecResult> & { problems: Problem[] }> {
  const { threads, signal } = options;
  const words = [command, path.resolve(file), ...wordsOf({ ...flags, threads, json: true })];
  const child = spawn(process.execPath, [path.join(distFolder(), 'bistro.cjs'), ...words], {
    signal,
    windowsHide: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const [output, messages] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  if (output === '' || child.signalCode) {
    const Failure = child.exitCode === BAD_INPUT ? RangeError : Error;
    throw new Failure(child.signalCode ? `Bistro was ended by ${child.signalCode}.` : messages.trim());
  }
  const { schemes, problems } = JSON.parse(output) as Printed;
  return { schemes, problems: problems.map(({ severity, message, ...at }) => ({ severity, message, at })) };
}

function wordsOf(flags: Flags): string[] {
  return Object.entries(flags)
    .filter(([, value]) => value !== undefined && value !== false)
    .map(([name, value]) => (value === true ? `--${name}` : `--${name}=${value}`));
}
