import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { ROOT } from './needs.js';

/** Runs the built command in `folder`. It must never print a stack trace. */
export function bistro(folder: string, ...args: string[]) {
  const command = [path.join(ROOT, 'dist/bistro.cjs'), ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd: folder, encoding: 'utf8' });
  assert.doesNotMatch(stderr, /^\s+at /m);
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}
