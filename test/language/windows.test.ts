import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';
import { ROOT } from '../support/paths.js';
import { scratch } from '../support/scratch.js';

describe('a spec on Windows', () => {
  it('resolves paths with drive letters, backslashes, spaces and accents', async () => {
    // The language is built with Windows' rules for paths and URIs, so that this runs on any system.
    const outfile = path.join(scratch(), 'windows.cjs');
    await build({
      entryPoints: [path.join(ROOT, 'language/load-spec.ts')],
      outfile,
      bundle: true,
      platform: 'node',
      alias: { 'node:path': 'node:path/win32' },
      define: { 'process.platform': '"win32"' },
    });
    const files = {
      'c:\\mon café\\main.bist':
        'import "D:\\new\\lib.bist"  cut near from "nets/a b.v"  bist b { cut far  emit verilog to "..\\out" }',
      'd:\\new\\lib.bist': 'cut far from "..\\rtl\\top.v"',
    };
    const { loadSpec } = createRequire(import.meta.url)(outfile);
    const { plan, problems } = await loadSpec('C:\\mon café\\main.bist', (file) => files[file]);
    assert.deepEqual(problems, []);
    assert.equal(plan.cuts[0].netlist.path, 'c:\\mon café\\nets\\a b.v');
    assert.equal(plan.schemes[0].test.cut.netlist.path, 'd:\\rtl\\top.v');
    assert.equal(plan.schemes[0].emit.folder, 'c:\\out');
  });
});
