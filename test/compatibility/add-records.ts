// `npm run record` freezes and records each example and command line that has no record yet. It changes none.
import { cpSync, existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { COMMANDS } from './commands.js';
import { agree, EXAMPLES, FROZEN, runCommand, runSpec, sourcesIn, STORED, unrecordedExamples } from './records.js';

for (const spec of unrecordedExamples()) {
  const folder = path.join(EXAMPLES, path.dirname(spec));
  const frozen = homeFor(folder);
  const { record } = runSpec(path.join(EXAMPLES, spec));
  sourcesIn(folder).forEach((name) => cpSync(path.join(folder, name), path.join(frozen, name)));
  write(path.join(frozen, `${path.basename(spec, '.bist')}.json`), record);
}

for (const [name, line] of Object.entries(COMMANDS)) {
  const file = path.join(STORED, `${name}.json`);
  if (!existsSync(file)) {
    write(file, runCommand(line));
  }
}

/** `frozen/alu`; or `frozen/alu.2` and so on, where files of that example have changed since. */
function homeFor(folder: string) {
  for (let edition = 1; ; edition++) {
    const home = path.join(FROZEN, path.basename(folder) + (edition > 1 ? `.${edition}` : ''));
    if (agree(folder, home)) {
      return home;
    }
  }
}

function write(file: string, record: object) {
  writeFileSync(file, `${JSON.stringify(record, undefined, 2)}\n`);
  console.log(`Recorded ${path.relative('.', file)}`);
}
