// `npm run bench -- [SECTION…] [--fsim PATH] [--hope PATH]`. docs/performance.md says how each figure is taken.
import { existsSync } from 'node:fs';
import { Command } from 'commander';
import { SHARED } from '../test/support/paths.js';
import { atpg } from './atpg.js';
import { editor } from './editor.js';
import { faultSimulation } from './fault-simulation.js';
import { goodCircuit } from './good-circuit.js';
import { loading } from './loading.js';
import { power } from './power.js';
import { scale } from './scale.js';
import { schemes } from './schemes.js';
import type { BenchOptions, Section } from './section.js';
import { sequenceModels } from './sequence-models.js';
import { sequential } from './sequential.js';
import { shards } from './shards.js';
import { supply } from './supply.js';
import { threads } from './threads.js';
import { topoff } from './topoff.js';

const SECTIONS: Record<string, Section> = {
  faults: faultSimulation,
  power,
  threads,
  'good-circuit': goodCircuit,
  atpg,
  schemes,
  editor,
  sequential,
  'sequence-models': sequenceModels,
  topoff,
  loading,
  supply,
  scale,
  shards,
};

const program = new Command('npm run bench --')
  .argument('[sections...]', `any of ${Object.keys(SECTIONS).join(', ')}; all by default`)
  .option('--fsim <path>', 'a built FSIM, to be timed beside Bistro')
  .option('--hope <path>', 'a built HOPE, to be timed beside Bistro')
  .parse();

const options = program.opts<BenchOptions>();
const names = program.args.length > 0 ? program.args : Object.keys(SECTIONS);
for (const name of names.filter((name) => !Object.hasOwn(SECTIONS, name))) {
  program.error(`There is no section "${name}". Choose from ${Object.keys(SECTIONS).join(', ')}.`);
}
if (!existsSync(SHARED)) {
  program.error(`The benchmarks read the public circuits from ${SHARED}, which is missing.`);
}
for (const name of names) {
  console.log(`\n## ${name}\n`);
  await SECTIONS[name](options);
}
