import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { referencePages } from '../../scripts/reference-pages.js';
import { bistro } from '../support/command.js';
import { ROOT } from '../support/paths.js';
import { MANIFEST, MANUAL, proseOf, read, WALKTHROUGH } from './pages.js';

/** The first group of each match, with the page that it stands on. */
function found(pattern: RegExp, textOf = proseOf) {
  const pages = [...MANUAL, ...WALKTHROUGH];
  const matches = pages.flatMap((page) => [...textOf(page).matchAll(pattern)].map(([, text]) => ({ page, text })));
  assert.notEqual(matches.length, 0);
  return matches;
}

function links() {
  return found(/\]\((?!https?:)([^)]+)\)/g).map(({ page, text }) => {
    const [file, anchor] = text.split('#');
    return { page, anchor, target: file ? path.join(path.dirname(page), file) : page };
  });
}

/** As GitHub names them. */
function anchorsOf(page: string) {
  const headings = [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\p{L}\d_ -]/gu, '').replaceAll(' ', '-'));
}

const exists = (file: string) => existsSync(path.join(ROOT, file));

describe('the docs', () => {
  it('list the methods and metrics as the code does; `npm run docs` brings them up to date', async () => {
    (await referencePages()).forEach((text, file) => assert.equal(read(file), text));
  });

  it('link only to files and headings that exist', () => {
    const isBroken = ({ target, anchor }) => !exists(target) || (anchor && !anchorsOf(target).includes(anchor));
    assert.deepEqual(links().filter(isBroken), []);
  });

  it('have no page that none links to', () => {
    const linked = links().flatMap(({ page, target }) => (page === target ? [] : target));
    assert.deepEqual(
      MANUAL.filter((page) => !linked.includes(page)),
      ['README.md'],
    );
  });

  it('name only sources and npm scripts that exist', () => {
    const sources = found(/`((?:bench|cli|client|engine|examples|language|library|scripts|server|test)\/[\w./-]*)`/g);
    assert.deepEqual(
      sources.filter(({ text }) => !exists(text) && !text.includes('generated')),
      [],
    );
    assert.deepEqual(
      found(/npm run ([\w:]+)/g, read).filter(({ text }) => !MANIFEST.scripts[text]),
      [],
    );
  });

  it('name only commands and options that exist', () => {
    const lines = found(/`bistro ([a-z][^`]*)`/g).map(({ text }) => text.split(/\s+/));
    for (const command of new Set(lines.map(([first]) => first))) {
      const help = bistro(ROOT, command, '--help').stdout.split(/[\s,]+/);
      assert.equal(help[2], command);
      const options = lines.flatMap(([first, ...words]) =>
        first === command ? (words.join(' ').match(/--[\w-]+/g) ?? []) : [],
      );
      assert.deepEqual(
        options.filter((option) => !help.includes(option)),
        [],
        command,
      );
    }
  });

  it('indent no example, since only fenced ones are run', () => {
    const hasOne = (page: string) => /\n\n {4}(?!npm )\S/.test(proseOf(page));
    assert.deepEqual(MANUAL.filter(hasOne), []);
  });
});
