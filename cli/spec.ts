import type { Problem } from '../engine/circuit/problem.js';
import { InputError } from '../engine/circuit/problem.js';
import type { Plan } from '../engine/flow/plan.js';
import { readText } from '../server/host/read-text.js';
import type { Runner } from '../server/host/runner.js';
import { fileNamed } from './options.js';
import { showProgress } from './output.js';

export interface CheckedSpec {
  plan: Plan;
  /** Warnings and notes. */
  problems: Problem[];
}

/** Reads a spec, and throws all its problems if one is an error. */
export async function readSpec(file: string): Promise<CheckedSpec> {
  // Loaded here, so that commands which read no spec start without the parser.
  const { loadSpec } = await import('../language/load-spec.js');
  const { plan, problems } = await loadSpec(file, (path) => readText(path, fileNamed(path).at));
  if (!plan) {
    throw new InputError(problems);
  }
  return { plan, problems };
}

/** Checks a spec against its circuits, and throws all its problems if one is an error. */
export async function checkSpec({ plan, problems: earlier }: CheckedSpec, runner: Runner): Promise<CheckedSpec> {
  const found = await runner.check(plan, { onProgress: ({ task, fraction }) => showProgress(task, fraction) });
  const problems = [...earlier, ...found];
  if (problems.some(({ severity }) => severity === 'error')) {
    throw new InputError(problems);
  }
  return { plan, problems };
}
