import assert from 'node:assert/strict';
import path from 'node:path';
import { loadSpec } from '../../language/load-spec.js';
import { portablePath } from '../../server/host/portable-path.js';

export const FOLDER = path.resolve('/specs');
export const CUT = 'cut c from "c.bench"\n';

/** Loads `text` as main.bist, with `others` beside it. */
export function load(text: string, others: Record<string, string> = {}) {
  const files: Record<string, string> = { 'main.bist': text, ...others };
  return loadSpec(path.join(FOLDER, 'main.bist'), (file) => {
    const found = files[portablePath(FOLDER, file)];
    if (found === undefined) {
      throw Object.assign(new Error('missing'), { code: 'ENOENT' });
    }
    return found;
  });
}

export async function planOf(text: string, others?: Record<string, string>) {
  const { plan, problems } = await load(text, others);
  assert.deepEqual(problems, []);
  return plan!;
}

/** Checks that `marked` has one problem, which stands between « and », and returns it. */
export async function problemIn(marked: string, message: RegExp, others?: Record<string, string>) {
  const text = marked.replace(/[«»]/g, '');
  const { plan, problems } = await load(text, others);
  assert.equal(problems.length, 1, problems.map((problem) => problem.message).join('\n'));
  const [problem] = problems;
  assert.match(problem.message, message);
  const lines = text.split('\n');
  const offset = (line: number, column: number) => lines.slice(0, line - 1).join('').length + line + column - 2;
  const start = offset(problem.at.line, problem.at.column);
  const end = offset(problem.at.endLine!, problem.at.endColumn!);
  assert.equal(`${text.slice(0, start)}«${text.slice(start, end)}»${text.slice(end)}`, marked);
  assert.equal(plan === undefined, problem.severity === 'error');
  const fixed = problem.fix?.kind === 'replace' ? text.slice(0, start) + problem.fix.text + text.slice(end) : undefined;
  return { ...problem, fixed };
}
