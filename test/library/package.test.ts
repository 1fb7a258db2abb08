import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { tool } from '../support/icarus.js';
import { ROOT } from '../support/needs.js';
import { scratch } from '../support/scratch.js';

const SCRIPT = `
import { faultSimulate, InputError, inputNames, loadNetlist, readBench, simulate } from 'bistro';

const { circuit } = await loadNetlist('and.bench');
const report = await faultSimulate(circuit, ['11', '01']);
console.log(inputNames(circuit).join(), simulate(circuit, ['11', '0X', '1X']).join(), report.detected, report.total);
try {
  readBench('nonsense', 'bad.bench');
} catch (error) {
  console.log(error instanceof InputError && error.problems[0].at.line);
}
`;

describe('the package as a library', () => {
  const folder = scratch({
    'and.bench': 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = AND(a, b)',
    'script.mjs': SCRIPT,
    'typed.mts': `${SCRIPT}\n// @ts-expect-error A coverage is a number.\nreport.coverage.toUpperCase();`,
  });
  mkdirSync(path.join(folder, 'node_modules'));
  symlinkSync(ROOT, path.join(folder, 'node_modules/bistro'), 'junction');

  it('can be imported by name', () => {
    assert.equal(tool(folder, process.execPath, 'script.mjs'), 'a,b 1,0,X 3 4\n1\n');
  });

  it('has types', () => {
    const compiler = path.join(ROOT, 'node_modules/typescript/bin/tsc');
    tool(
      folder,
      process.execPath,
      compiler,
      '--noEmit',
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2023',
      'typed.mts',
    );
  });
});
