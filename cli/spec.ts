import type { Problem } from '../engine/circuit/problem.js';
import { InputError, refuse } from '../engine/circuit/problem.js';
import type { Plan, SchemePlan } from '../engine/flow/plan.js';
import { fileNamed, readText } from '../server/host/read-text.js';
import type { Runner } from '../server/host/runner.js';
import { showProgress } from './output.js';

export interface CheckedSpec {
  plan: Plan;
  /** Warnings and notes. */
  problems: Problem[];
  /** The spec and what it imports, as they were read, by absolute path. */
  texts: Map<string, string>;
}

/** Reads a spec, and throws all its problems if one is an error. */
export async function readSpec(file: string): Promise<CheckedSpec> {
  // Loaded here, so that commands which read no spec start without the parser.
  const { loadSpec } = await import('../language/load-spec.js');
  const texts = new Map<string, string>();
  const { plan, problems } = await loadSpec(file, (path) => {
    const text = readText(path, fileNamed(path).at);
    texts.set(path, text);
    return text;
  });
  if (!plan) {
    throw new InputError(problems);
  }
  return { plan, problems, texts };
}

/** Checks a spec against its circuits, and throws all its problems if one is an error. */
export async function checkSpec({ plan, problems: earlier, texts }: CheckedSpec, runner: Runner): Promise<CheckedSpec> {
  const found = await runner.check(plan, { onProgress: ({ task, fraction }) => showProgress(task, fraction) });
  const problems = [...earlier, ...found];
  if (problems.some(({ severity }) => severity === 'error')) {
    throw new InputError(problems);
  }
  return { plan, problems, texts };
}

/** The one scheme that a command works on. Its name can be left out where the spec has no other. */
export async function readScheme(file: string, name: string | undefined, runner: Runner): Promise<SchemePlan> {
  const spec = await readSpec(file);
  const plan = narrowed(spec.plan, name);
  if (plan.schemes.length !== 1) {
    refuse(fileNamed(file).at, `Name a scheme with --scheme. ${describeSchemes(plan)}`);
  }
  await checkSpec({ ...spec, plan }, runner);
  return plan.schemes[0];
}

/** The plan of just the named scheme; the whole plan, if none is named. */
export function narrowed(plan: Plan, name: string | undefined): Plan {
  if (name === undefined) {
    return plan;
  }
  const schemes = plan.schemes.filter((scheme) => scheme.name === name);
  if (schemes.length === 0) {
    refuse(fileNamed(plan.file).at, `No scheme is named '${name}'. ${describeSchemes(plan)}`);
  }
  return { ...plan, cuts: [], scans: [], schemes };
}

function describeSchemes({ schemes }: Plan): string {
  return `This spec has: ${schemes.map(({ name }) => name).join(', ') || 'none'}.`;
}
