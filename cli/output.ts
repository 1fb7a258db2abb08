import path from 'node:path';
import type { Problem } from '../engine/circuit/problem.js';
import { describeProblem } from '../engine/circuit/problem.js';

export enum Exit {
  Well,
  Unmet,
  BadInput,
  Failed,
}

/** Rises only if a field of the JSON changes its meaning. New fields may appear at any time. */
const JSON_FORMAT = 1;

export function printJson(body: object): void {
  clearProgress();
  console.log(JSON.stringify({ format: JSON_FORMAT, ...body }, undefined, 2));
}

export function print(...lines: string[]): void {
  clearProgress();
  console.log(lines.join('\n'));
}

export function printProblems(problems: Problem[]): void {
  clearProgress();
  for (const problem of problems) {
    console.error(describeProblem({ ...problem, at: { ...problem.at, file: shownPath(problem.at.file) } }));
  }
}

export function problemsJson(problems: Problem[]): object[] {
  return problems.map(({ at, severity, message }) => ({
    file: at.file,
    line: at.line,
    column: at.column,
    severity,
    message,
  }));
}

/** Relative where the file lies under the working folder. */
export function shownPath(file: string): string {
  const relative = path.relative(process.cwd(), file);
  return relative.startsWith('..') || relative === '' ? file : relative;
}

export function roundSeconds(seconds: number): number {
  return Math.round(seconds * 1000) / 1000;
}

const CLEAR_LINE = '\r\x1b[K';
let showsProgress = false;

/** Shown only on a terminal, on one line that the next output replaces. */
export function showProgress(task: string, fraction: number): void {
  if (process.stderr.isTTY) {
    process.stderr.write(`${CLEAR_LINE}${task}: ${Math.floor(100 * fraction)}%`);
    showsProgress = true;
  }
}

function clearProgress(): void {
  if (showsProgress) {
    process.stderr.write(CLEAR_LINE);
    showsProgress = false;
  }
}
