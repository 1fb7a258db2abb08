import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { bistro } from '../support/command.js';
import { scratch } from '../support/scratch.js';

// y = a + ab: of its 8 faults, `n /0` and `b /1` are redundant.
const NETLIST = 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\nn = AND(a, b)\ny = OR(a, n)\n';
const FAULTS = { model: 'stuck_at', total: 8, detected: 6, redundant: 2, held: 0, aborted: 0 };

const read = (folder, file) => readFileSync(path.join(folder, file), 'utf8');

describe('bistro atpg', () => {
  it('writes patterns that fault simulation confirms', () => {
    const folder = scratch({ 'c.bench': NETLIST });
    const made = bistro(folder, 'atpg', 'c.bench', '--output', 'c.pat', '--json').json();
    assert.deepEqual(
      [made.format, made.patterns, made.faults, made.coverage, made.test_coverage],
      [1, 2, FAULTS, 75, 100],
    );
    assert.match(read(folder, 'c.pat'), /^\d: 10 1$/m);
    assert.deepEqual(
      bistro(folder, 'faultsim', 'c.bench', '--patterns', 'c.pat', '--classify', '--json').json().faults,
      FAULTS,
    );
  });

  it('writes cubes', () => {
    const folder = scratch({ 'c.bench': `INPUT(idle)\n${NETLIST}` });
    assert.match(
      bistro(folder, 'atpg', 'c.bench', '--cubes', '--output', 'c.pat').stdout,
      /^2 cubes detect 6 of 10 faults/,
    );
    assert.match(read(folder, 'c.pat'), /^\d: x01$/m);
  });

  it('lists each fault with its class and pattern, and overwrites no other file', () => {
    const folder = scratch({ 'c.bench': NETLIST });
    const list = (file) => bistro(folder, 'atpg', 'c.bench', '--no-collapse', '--faults', file).status;
    assert.deepEqual([list('c.tsv'), list('c.tsv'), list('c.bench')], [0, 0, 2]);
    const rows = read(folder, 'c.tsv').trimEnd().split('\n').slice(1);
    assert.equal(rows.filter((row) => /\tdetected\t[12]$/.test(row)).length, 8);
    const redundant = ['a->n /0', 'b /0', 'b /1', 'n /0'].map((name) => `${name}\tredundant\t-`);
    assert.deepEqual(
      rows.filter((row) => !row.includes('detected')),
      redundant,
    );
  });

  it('writes two-vector tests for transition faults', () => {
    const folder = scratch({ 'c.bench': 'OUTPUT(q)\nq = DFF(n)\nn = NOT(q)' });
    const { faults } = bistro(folder, 'atpg', 'c.bench', '--model', 'transition', '--output', 'c.pat', '--json').json();
    assert.deepEqual(faults, { ...FAULTS, model: 'transition', total: 8, detected: 8, redundant: 0 });
    assert.deepEqual(
      read(folder, 'c.pat')
        .match(/(?<=^\d: ).*/gm)!
        .sort(),
      ['0 1 10', '1 0 01'],
    );
  });

  it('names the paths that have no test', () => {
    const folder = scratch({ 'c.bench': NETLIST });
    bistro(folder, 'atpg', 'c.bench', '--model', 'path_delay', '--launch', 'shift', '--faults', 'c.tsv');
    assert.match(read(folder, 'c.tsv'), /^a -> y \/rise\tdetected/m);
    assert.match(read(folder, 'c.tsv'), /^b -> n -> y \/rise\tredundant/m);
  });

  it('refuses an option that its model has no use for', () => {
    const { status, stderr } = bistro(scratch({ 'c.bench': NETLIST }), 'atpg', 'c.bench', '--launch', 'shift');
    assert.equal(status, 2);
    assert.match(stderr, /--launch goes only with --model transition or path_delay/);
  });

  it('refuses a fill that it does not know, or one for cubes', () => {
    const folder = scratch({ 'c.bench': NETLIST });
    assert.equal(bistro(folder, 'atpg', 'c.bench', '--fill', 'stripes').status, 2);
    assert.equal(bistro(folder, 'atpg', 'c.bench', '--fill', '0', '--cubes').status, 2);
  });
});

describe('test_coverage', () => {
  it('leaves out the redundant faults, and can be required', () => {
    const spec = 'cut c from "c.bench" bist b { cut c patterns 50 require test_coverage >= 100% emit nothing }';
    const run = bistro(scratch({ 'c.bench': NETLIST, 'main.bist': spec }), 'run', 'main.bist', '--json');
    const [scheme] = run.json().schemes;
    assert.deepEqual([run.status, scheme.faults, scheme.coverage, scheme.test_coverage], [0, FAULTS, 75, 100]);
  });

  it('counts one pattern in the singular, and puts no rows into a file named as STIL', () => {
    const folder = scratch({ 'one.bench': 'OUTPUT(y)\ny = vdd' });
    assert.match(bistro(folder, 'atpg', 'one.bench').stdout, /^1 pattern detects 1 of 2 faults/);
    const { status, stderr } = bistro(folder, 'atpg', 'one.bench', '--output', 'test.stil');
    assert.equal(status, 2);
    assert.match(stderr, /^test\.stil:1:1: atpg writes rows of bits/);
  });
});
