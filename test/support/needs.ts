import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = path.resolve(path.dirname(fileURLToPath(import.meta.url)), '../..');

/** The folder of public circuits and reference results, which stands beside the checkout. */
export const SHARED = path.resolve(ROOT, '../shared');

export function shared(...parts: string[]) {
  return path.join(SHARED, ...parts);
}

/** Call inside a `describe` whose tests read the shared folder. */
export function needsShared() {
  needs(SHARED, () => existsSync(SHARED));
}

/** Call inside a `describe` whose tests run these programs. */
export function needsTools(...tools: string[]) {
  for (const tool of tools) {
    needs(tool, () => spawnSync(tool, ['--version']).error === undefined);
  }
}

function needs(what: string, isThere: () => boolean) {
  before(function () {
    if (isThere()) {
      return;
    }
    if (process.env.CI) {
      throw new Error(`${what} is missing, and CI may not skip the tests that need it.`);
    }
    console.log(`\n  Skipping "${this.test?.parent?.fullTitle()}": ${what} is missing.`);
    this.skip();
  });
}
