import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { loadSpec } from '../../language/load-spec.js';
import { newRunner } from './runner.js';
import { scratch } from './scratch.js';

export async function planAt(file: string) {
  const { plan, problems } = await loadSpec(file, (name) => readFileSync(name, 'utf8'));
  assert.ok(plan, problems.map(({ message }) => message).join('\n'));
  return plan;
}

/** Puts a spec and its netlists into a fresh folder, and reads it. */
export function planWith(spec: string, files: Record<string, string>) {
  return planAt(path.join(scratch({ 'main.bist': spec, ...files }), 'main.bist'));
}

/** The problems that the engine finds with a spec that the language accepts. */
export async function problemsWith(spec: string, files: Record<string, string>) {
  return newRunner().check(await planWith(spec, files));
}

/** Designs and simulates the last scheme of a spec. `write` emits it and gives the folder. */
export async function simulated(spec: string, files: Record<string, string> = {}, runner = newRunner()) {
  const plan = await planWith(spec, files);
  const scheme = plan.schemes.at(-1)!;
  return {
    name: scheme.name,
    design: await runner.design(scheme),
    outline: await runner.outline(scheme),
    grading: await runner.grade(scheme),
    activity: await runner.measurePower(scheme),
    async write() {
      const written = await runner.write(scheme, scheme.emit.kinds, path.dirname(plan.file));
      return path.dirname(written.files[0]);
    },
  };
}

export type Simulated = Awaited<ReturnType<typeof simulated>>;
