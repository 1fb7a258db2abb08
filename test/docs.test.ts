import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { METHODS_PAGE, methodsPage } from '../scripts/methods-page.js';
import { bistro } from './support/command.js';
import { ROOT } from './support/needs.js';
import { scratch } from './support/scratch.js';

const read = (file: string) => readFileSync(path.resolve(ROOT, file), 'utf8');

describe('the docs', () => {
  it('list the methods as the registry does; `npm run docs` brings them up to date', async () => {
    assert.equal(read(METHODS_PAGE), await methodsPage());
  });

  it('link only to files that exist', () => {
    const pages = readdirSync(path.join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' }).map(
      (name) => `docs/${name}`,
    );
    const broken = ['README.md', ...pages.filter((page) => page.endsWith('.md'))].flatMap((page) => {
      const targets = [...read(page).matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, target]) => target);
      return targets
        .filter((target) => !existsSync(path.join(ROOT, path.dirname(page), target)))
        .map((target) => `${page}: ${target}`);
    });
    assert.deepEqual(broken, []);
  });

  it("open with a spec that meets its requirements on the example's ALU", () => {
    const [, spec] = /```bist\n([^]*?)```/.exec(read('README.md'))!;
    const folder = scratch({ 'alu.bist': spec, 'alu.v': read('examples/alu/alu.v') });
    const { status, stderr } = bistro(folder, 'run', 'alu.bist', '--no-emit');
    assert.equal(status, 0, stderr);
  });
});
