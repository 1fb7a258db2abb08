// Builds everything under dist/: first the generated sources, then one bundle for each program.
import { copyFileSync } from 'node:fs';
import { build } from 'esbuild';
import { buildReportPage } from './client/report/build.js';
import { buildKernel } from './engine/sim/assembly/build.js';
import { generateLanguage } from './scripts/grammar.js';
import { writeLicences } from './scripts/licences.js';
import { buildYosys } from './server/host/build-yosys.js';

/** Programs that Node runs. A worker is a program of its own, found beside the bundle that starts it. */
const NODE_PROGRAMS = {
  bistro: 'cli/main.ts',
  commands: 'cli/commands.ts',
  'faultsim-alone': 'cli/faultsim-alone.ts',
  library: 'library/index.ts',
  extension: 'client/extension.ts',
  server: 'server/main.ts',
  'server-process': 'server/process.ts',
  jobs: 'server/live/job-process.ts',
  janitor: 'server/host/writing/janitor.ts',
  'helper-thread': 'server/host/helper-thread.ts',
};

await buildKernel();
await buildYosys();
await buildReportPage();
generateLanguage();

const { metafile } = await build({
  entryPoints: NODE_PROGRAMS,
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  external: ['vscode'],
  // Its CommonJS build looks for highs.wasm beside the bundle.
  alias: { highs: './node_modules/highs/build/highs.js' },
  metafile: true,
  logLevel: 'warning',
  // The sources use import.meta only when they run unbundled.
  logOverride: { 'empty-import-meta': 'silent' },
});

copyFileSync('node_modules/highs/build/highs.wasm', 'dist/highs.wasm');
writeLicences(Object.keys(metafile.inputs), 'dist/licences.txt');
