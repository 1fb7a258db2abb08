import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { EXAMPLES, sourcesIn } from '../compatibility/records.js';
import { needsTools } from '../support/needs.js';
import { COMMAND, ROOT } from '../support/paths.js';
import { scratch } from '../support/scratch.js';
import type { Block } from './pages.js';
import { blocksOf, MANUAL, WALKTHROUGH } from './pages.js';

/** For each language, where a block is saved and what runs it. */
const RUNNERS = {
  bist: { file: 'block.bist', command: ['bistro', 'run'] },
  sh: { file: 'block.sh', command: ['bash', '-e', '-o', 'pipefail'] },
  js: { file: 'block.mjs', command: [process.execPath] },
  verilog: { file: 'block.v', command: ['iverilog', '-t', 'null'] },
};

/** The settings for Neovim need a later one than Debian has. */
const NOT_RUN = ['lua'];

/** Has Bistro installed, and holds the files of all examples. */
function readersFolder() {
  const folder = scratch();
  for (const example of readdirSync(EXAMPLES).map((name) => path.join(EXAMPLES, name))) {
    sourcesIn(example).forEach((name) => cpSync(path.join(example, name), path.join(folder, name)));
  }
  mkdirSync(path.join(folder, 'node_modules/.bin'), { recursive: true });
  symlinkSync(ROOT, path.join(folder, 'node_modules/bistro'));
  symlinkSync(COMMAND, path.join(folder, 'node_modules/.bin/bistro'));
  return folder;
}

function run({ language, text, marks }: Block, folder: string, cwd: string) {
  assert.ok(language in RUNNERS, `Nothing runs this block:\n${text}`);
  const file = path.join(folder, RUNNERS[language].file);
  (marks.continued ? appendFileSync : writeFileSync)(file, text);
  const [program, ...args] = RUNNERS[language].command;
  const PATH = [path.join(folder, 'node_modules/.bin'), process.env.PATH].join(path.delimiter);
  const options = { cwd, env: { ...process.env, PATH }, encoding: 'utf8' } as const;
  const { status, stdout, stderr } = spawnSync(program, [...args, file], options);
  assert.equal(status, 0, `${text}\n${stdout}${stderr}`);
  assert.doesNotMatch(stdout, /^FAIL/m);
  return stdout;
}

/** Does what a reader would. `shellFolder` is where the page says to type its commands. */
function follow(blocks: Block[], shellFolder = '.') {
  const folder = readersFolder();
  let printed;
  blocks.forEach((block, index) => {
    const { language, text, marks } = block;
    if (marks.test) {
      assert.ok(existsSync(path.join(ROOT, marks.test)), marks.test);
    } else if (marks.file) {
      assert.ok(
        blocks.slice(index + 1).some((later) => later.text.includes(marks.file!)),
        `Nothing uses ${marks.file}.`,
      );
      writeFileSync(path.join(folder, marks.file), text);
    } else if (marks.output) {
      assert.equal(printed, text);
    } else {
      printed = run(block, folder, path.join(folder, language === 'sh' ? shellFolder : '.'));
    }
  });
}

describe('the examples in the docs', () => {
  needsTools('bash', 'iverilog');

  for (const page of MANUAL) {
    const blocks = blocksOf(page).filter(({ language }) => !NOT_RUN.includes(language));
    if (blocks.length > 0) {
      it(`work in ${page}`, () => follow(blocks));
    }
  }

  it('work in the walkthrough', () => follow(WALKTHROUGH.flatMap(blocksOf), 'generated/plain'));
});
