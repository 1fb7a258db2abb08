import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { COMMAND } from './paths.js';

/** Runs the built command in `folder`. It must never print a stack trace. */
export function bistro(folder: string, ...args: string[]) {
  const options = { cwd: folder, encoding: 'utf8' } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], options);
  assert.doesNotMatch(stderr, /^\s+at /m);
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}
