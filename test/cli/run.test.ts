import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { bistro } from '../support/command.js';
import { scratch } from '../support/scratch.js';

const NETLIST = 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\nq = DFF(n)\nn = NAND(a, q)\ny = XOR(n, b)\n';
const HEAD = 'cut c from "c.bench"\nscan s for c { count 2 }\n';

const project = (schemes: string, netlist = NETLIST) => scratch({ 'c.bench': netlist, 'main.bist': HEAD + schemes });

function filesIn(folder: string) {
  return readdirSync(folder).map((name) => [name, readFileSync(path.join(folder, name), 'utf8')]);
}

describe('bistro run', () => {
  it('prints the documented JSON', () => {
    const { status, json } = bistro(
      project('bist b { cut c scan s patterns 50 require coverage >= 95% }'),
      'run',
      'main.bist',
      '--json',
    );
    const { format, schemes } = json();
    const [{ name, patterns, cycles, faults, coverage, storage, requirements, files, signature, seconds, ...rest }] =
      schemes;
    assert.deepEqual([status, format, name, patterns, cycles, coverage, storage], [0, 1, 'b', 50, 155, 100, 0]);
    assert.deepEqual([faults.model, faults.total, faults.detected], ['stuck_at', 12, 12]);
    assert.deepEqual(requirements, [{ text: 'coverage >= 95%', met: true }]);
    assert.deepEqual(
      files,
      ['b_cut.v', 'b_bist.v', 'b_tb.v', 'b.pat'].map((file) => `generated/b/${file}`),
    );
    assert.match(signature, /^0x[0-9a-f]{8}$/);
    const { power, shift, capture, toggles, area } = rest;
    assert.equal(power.peak, Math.max(shift.peak, capture.peak));
    assert.ok(
      power.average > 0 && toggles > 0 && area > 0 && seconds.load >= 0 && seconds.faults >= 0 && seconds.power >= 0,
    );
  });

  it('exits with 1 for an unmet requirement, names its line, and still writes', () => {
    const folder = project(
      'bist a { cut c scan s patterns 9 }\nbist b extends a { patterns 20\n  require cycles <= 90% of a }',
    );
    const { status, stdout, stderr } = bistro(folder, 'run', 'main.bist', '--scheme', 'b');
    assert.equal(status, 1);
    assert.equal(stderr, 'main.bist:5:3: warning: b: cycles is 65 but must be at most 28.8 (90% of a).\n');
    assert.match(stdout, /^b +20 /m);
    assert.deepEqual(readdirSync(path.join(folder, 'generated')), ['b']);
  });

  it('writes nothing for --no-emit or emit nothing', () => {
    const folder = project('bist a { cut c scan s } bist b extends a { emit nothing }');
    assert.equal(bistro(folder, 'run', 'main.bist', '--no-emit').status, 0);
    assert.equal(bistro(folder, 'run', 'main.bist', '--scheme', 'b').status, 0);
    assert.ok(!existsSync(path.join(folder, 'generated')));
  });

  it('writes equal bytes on any thread count, in a run that is long enough to start a helper', () => {
    const [one, two] = ['1', '2'].map((threads) => {
      const folder = project('bist b { cut c scan s patterns 1_000_000 emit verilog, testbench, vectors, report }');
      bistro(folder, 'run', 'main.bist', '--threads', threads);
      return filesIn(path.join(folder, 'generated/b'));
    });
    assert.deepEqual(one, two);
  });

  it('leaves earlier output as it was when any scheme has an error', () => {
    const folder = project('bist a { cut c scan s patterns 9 }');
    bistro(folder, 'run', 'main.bist');
    const before = filesIn(path.join(folder, 'generated/a'));
    for (const broken of ['bist b { cut c scan nowhere }', 'bist b extends a { emit verilog to "../outside" }']) {
      writeFileSync(path.join(folder, 'main.bist'), `${HEAD}bist a { cut c scan s patterns 10 }\n${broken}`);
      const { status, stderr } = bistro(folder, 'run', 'main.bist');
      assert.equal(status, 2);
      assert.match(stderr, /^main.bist:4:\d+: /);
      assert.deepEqual(filesIn(path.join(folder, 'generated/a')), before);
    }
  });

  it('writes beside the spec folder where --root allows it', () => {
    const folder = scratch({
      'dft/c.bench': NETLIST,
      'dft/main.bist': `${HEAD}bist b { cut c scan s emit verilog to "../rtl" }`,
    });
    assert.equal(bistro(folder, 'run', 'dft/main.bist', '--root', '.').status, 0);
    assert.deepEqual(readdirSync(path.join(folder, 'rtl/b')), ['b_bist.v', 'b_cut.v']);
  });

  it('refuses what it cannot use, with 2', () => {
    const folder = project('bist b { cut c scan s }');
    const refusals = [
      [['run', 'missing.bist'], /^missing.bist:1:1: /],
      [['run', 'main.bist', '--scheme', 'x'], /No scheme is named 'x'. This spec has: b/],
      [['run', 'main.bist', '--threads', '0'], /whole number from 1/],
      [['frobnicate'], /unknown command/],
    ] as const;
    for (const [args, message] of refusals) {
      const { status, stderr } = bistro(folder, ...args);
      assert.equal(status, 2);
      assert.match(stderr, message);
    }
  });
});

describe('bistro check', () => {
  it('is silent on a good spec, and writes nothing', () => {
    const folder = project('bist b { cut c scan s require cycles < 1 }');
    const { status, stdout, stderr } = bistro(folder, 'check', 'main.bist');
    assert.deepEqual([status, stdout, stderr, readdirSync(folder)], [0, '', '', ['c.bench', 'main.bist']]);
  });

  it('locates a mistake in the netlist, in text and in JSON', () => {
    const folder = project('bist b { cut c scan s }', NETLIST.replace('NAND(a, q)', 'NAND(a, y)'));
    const { status, stderr, json } = bistro(folder, 'check', 'main.bist', '--json');
    assert.equal(status, 2);
    assert.match(stderr, /^c.bench:[56]:\d+: .*loop/);
    assert.deepEqual(
      json().problems.map(({ file, severity }) => [file, severity]),
      [[path.join(folder, 'c.bench'), 'error']],
    );
  });
});

describe('bistro init', () => {
  it('writes a spec that runs, and never over an earlier one', () => {
    const folder = scratch({ 'my design/2-bit.bench': NETLIST });
    assert.equal(bistro(folder, 'init', 'my design/2-bit.bench').status, 0);
    const { status, stderr, json } = bistro(folder, 'run', 'my design/2-bit.bist', '--json');
    assert.deepEqual([status, stderr, json().schemes[0].coverage], [0, '', 100]);
    assert.match(bistro(folder, 'init', 'my design/2-bit.bench').stderr, /exists already/);
  });
});

describe('bistro methods', () => {
  it('lists the registry, and explains a method', () => {
    assert.ok(
      bistro(scratch(), 'methods', '--json')
        .json()
        .methods.some(({ name }) => name === 'stuck_at'),
    );
    assert.match(bistro(scratch(), 'methods', 'stuck_at').stdout, /collapse \(true or false\)/);
  });
});
