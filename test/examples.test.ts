import assert from 'node:assert/strict';
import { cpSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { bistro } from './support/command.js';
import { runIcarus } from './support/icarus.js';
import { needsTools, ROOT } from './support/needs.js';
import { scratch } from './support/scratch.js';

const EXAMPLES = path.join(ROOT, 'examples');

describe('the examples', () => {
  needsTools('iverilog');
  const specs = readdirSync(EXAMPLES, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.bist'));

  for (const spec of specs) {
    it(`${spec} meets its requirements without a warning, and passes in Icarus`, () => {
      const folder = scratch();
      cpSync(EXAMPLES, folder, { recursive: true, filter: (file) => path.basename(file) !== 'generated' });
      const { status, stderr, json } = bistro(folder, 'run', spec, '--json');
      assert.equal(status, 0, stderr);
      assert.doesNotMatch(stderr, /warning/);
      for (const { files, signature } of json().schemes) {
        const bench = files.find((file) => file.endsWith('_tb.v'));
        if (bench) {
          assert.deepEqual(runIcarus(path.join(folder, path.dirname(spec), path.dirname(bench))), [
            `PASS signature=${signature}`,
          ]);
        }
      }
    });
  }
});
