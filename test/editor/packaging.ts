import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { ROOT } from '../support/paths.js';
import { scratch } from '../support/scratch.js';

/** Packs what has been built, with the options of `npm run package`. */
export function packageExtension() {
  const { scripts } = JSON.parse(readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
  const options = /vsce (package .*) --out/.exec(scripts.package)![1].split(' ');
  const vsix = path.join(scratch(), 'bistro.vsix');
  execFileSync(process.execPath, ['node_modules/@vscode/vsce/vsce', ...options, '--out', vsix], {
    cwd: ROOT,
    stdio: 'pipe',
  });
  return vsix;
}

/** An empty extension that only carries the suite, so that the Bistro under test is the installed one. */
export async function packageSuite() {
  const manifest = { name: 'suite', publisher: 'bistro', version: '0.0.0', engines: { vscode: '*' }, main: 'main.cjs' };
  const folder = scratch({ 'package.json': JSON.stringify(manifest), 'main.cjs': '' });
  const tests = path.join(folder, 'suite.cjs');
  await build({
    entryPoints: [path.join(import.meta.dirname, 'inside/run.ts')],
    outfile: tests,
    bundle: true,
    platform: 'node',
    external: ['vscode', 'file:*'],
    define: { MOCHA_URL: JSON.stringify(import.meta.resolve('mocha')) },
  });
  return { folder, tests, results: path.join(folder, 'results.json') };
}
