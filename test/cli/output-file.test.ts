import assert from 'node:assert/strict';
import { readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { bistro } from '../support/command.js';
import { scratch } from '../support/scratch.js';

const NETLIST = 'INPUT(a)\nOUTPUT(q)\nq = DFF(a)\n';

describe('--output', () => {
  for (const [command, output] of [
    ['learn', 'c.bench'],
    ['atpg', './c.bench'],
    ['init', 'link'],
  ]) {
    it(`of ${command} never replaces the netlist`, () => {
      const folder = scratch({ 'c.bench': NETLIST });
      symlinkSync('c.bench', path.join(folder, 'link'));
      const { status, stderr } = bistro(folder, command, 'c.bench', '--output', output);
      assert.equal(status, 2);
      assert.match(stderr, /:1:1: The command reads this file/);
      assert.equal(readFileSync(path.join(folder, 'c.bench'), 'utf8'), NETLIST);
    });
  }
});
