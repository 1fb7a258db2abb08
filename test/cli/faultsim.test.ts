import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { bistro } from '../support/command.js';
import { goldenLines } from '../support/golden.js';
import { needsShared } from '../support/needs.js';
import { shared } from '../support/paths.js';
import { randomBench } from '../support/random-circuit.js';
import { scratch } from '../support/scratch.js';

const NETLIST = randomBench(5, { inputs: 8, outputs: 4, flipFlops: 6, gates: 90 });

describe('bistro faultsim', () => {
  it("gives a scheme's own vectors the scheme's coverage", () => {
    const spec = 'cut c from "c.bench" scan s for c { count 4 } bist b { cut c scan s patterns 25 }';
    const folder = scratch({ 'c.bench': NETLIST, 'main.bist': spec });
    const [scheme] = bistro(folder, 'run', 'main.bist', '--json').json().schemes;
    const graded = bistro(folder, 'faultsim', 'c.bench', '--patterns', 'generated/b/b.pat', '--json').json();
    assert.deepEqual(
      [graded.format, graded.patterns, graded.faults.detected, graded.coverage],
      [1, 25, scheme.faults.detected, scheme.coverage],
    );
  });

  it('overwrites its own list of undetected faults, and no other file', () => {
    const folder = scratch({ 'c.bench': NETLIST });
    const list = (file) => bistro(folder, 'faultsim', 'c.bench', '--random', '5', '--undetected', file).status;
    assert.deepEqual([list('left.txt'), list('left.txt'), list('c.bench')], [0, 0, 2]);
    assert.equal(readFileSync(path.join(folder, 'c.bench'), 'utf8'), NETLIST);
  });

  it('needs patterns from one source', () => {
    const folder = scratch({ 'c.bench': NETLIST, 'c.pat': '' });
    assert.equal(bistro(folder, 'faultsim', 'c.bench').status, 2);
    assert.equal(bistro(folder, 'faultsim', 'c.bench', '--random', '5', '--patterns', 'c.pat').status, 2);
    assert.match(bistro(folder, 'faultsim', 'c.bench', '--seed', '5', '--patterns', 'c.pat').stderr, /cannot be used/);
  });

  it('refuses, as atpg does, to write two outputs to one file', () => {
    const folder = scratch({ 'c.bench': NETLIST });
    const graded = bistro(folder, 'faultsim', 'c.bench', '--random', '5', '--undetected', 'out', '--faults', './out');
    assert.match(graded.stderr, /out:1:1: Both --undetected and --faults name this file/);
    const generated = bistro(folder, 'atpg', 'c.bench', '--output', 'out', '--faults', 'out');
    assert.match(generated.stderr, /Both --output and --faults/);
    assert.deepEqual([graded.status, generated.status, readdirSync(folder)], [2, 2, ['c.bench']]);
  });

  describe('on a public circuit', () => {
    needsShared();
    it('lists the undetected faults that the reference tools list', () => {
      const folder = scratch();
      const args = ['--patterns', shared('reference/golden/c2670.pat'), '--undetected', 'left.txt'];
      bistro(folder, 'faultsim', shared('benchmarks/iscas85/c2670.bench'), ...args);
      assert.deepEqual(
        readFileSync(path.join(folder, 'left.txt'), 'utf8').trimEnd().split('\n'),
        goldenLines('c2670.undetected'),
      );
    });
  });
});
