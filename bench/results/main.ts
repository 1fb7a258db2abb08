// `npm run results -- [PAGE…]` reruns experiments on the public circuits, and writes docs/results/PAGE.md.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Command } from 'commander';
import { format, resolveConfig } from 'prettier';
import { ROOT, SHARED } from '../../test/support/paths.js';
import { droopSequences } from './droop-sequences.js';
import { exploration } from './explore.js';
import { generators } from './generators.js';
import type { Page } from './page.js';
import { sequenceModels } from './sequence-models.js';
import { supply } from './supply.js';
import { testPoints } from './test-points.js';
import { topoff } from './topoff.js';

const PAGES: Record<string, Page> = {
  explore: exploration,
  generators,
  topoff,
  'test-points': testPoints,
  supply,
  'droop-sequences': droopSequences,
  'sequence-models': sequenceModels,
};

const program = new Command('npm run results --')
  .argument('[pages...]', `any of ${Object.keys(PAGES).join(', ')}; all by default`)
  .parse();

const names = program.args.length > 0 ? program.args : Object.keys(PAGES);
for (const name of names.filter((each) => !Object.hasOwn(PAGES, each))) {
  program.error(`There is no page "${name}". Choose from ${Object.keys(PAGES).join(', ')}.`);
}
if (!existsSync(SHARED)) {
  program.error(`The experiments read the public circuits from ${SHARED}, which is missing.`);
}
for (const name of names) {
  const file = path.join(ROOT, 'docs/results', `${name}.md`);
  const parts = [...(await PAGES[name]()), `This page is written by \`npm run results -- ${name}\`.`];
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, await format(parts.join('\n\n'), { ...(await resolveConfig(file)), filepath: file }));
  console.log(`Wrote ${path.relative(ROOT, file)}`);
}
