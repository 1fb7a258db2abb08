import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { SHARED } from './paths.js';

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
