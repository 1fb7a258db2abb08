import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { bistro } from '../support/command.js';
import { goldenLines } from '../support/golden.js';
import { needsShared } from '../support/needs.js';
import { shared } from '../support/paths.js';
import { scratch } from '../support/scratch.js';
import { MIXED_RESETS, SETTLING } from '../support/sequential-netlists.js';

describe('--sequential', () => {
  it('faultsim confirms what atpg writes, with the resets of the netlist', () => {
    const folder = scratch({ 'c.v': MIXED_RESETS });
    const common = ['c.v', '--sequential', '--reset', 'clear', '--json'];
    const made = bistro(folder, 'atpg', ...common, '--cubes', '--output', 't.pat').json();
    const graded = bistro(folder, 'faultsim', ...common, '--patterns', 't.pat').json();
    assert.ok(made.sequences > 1 && made.coverage > 70);
    assert.deepEqual([graded.patterns, graded.coverage, graded.mismatches], [made.patterns, made.coverage, 0]);
  });

  it('faultsim confirms the vectors and the coverage of a scheme that resets as it goes', () => {
    const spec = 'cut c from "c.v" { reset clear } lfsr g bist b { cut c generator hmmp(g, random: 1) patterns 60 }';
    const folder = scratch({ 'c.v': MIXED_RESETS, 'c.bist': spec });
    const [scheme] = bistro(folder, 'run', 'c.bist', '--json').json().schemes;
    const graded = bistro(
      folder,
      'faultsim',
      'c.v',
      '--sequential',
      '--reset',
      'clear',
      '--patterns',
      'generated/b/b.pat',
      '--json',
    ).json();
    assert.match(readFileSync(path.join(folder, 'generated/b/b.pat'), 'utf8'), /xx \* reset/);
    assert.deepEqual([graded.patterns, graded.coverage, graded.mismatches], [60, scheme.coverage, 0]);
  });

  it('faultsim replays the STIL of a scheme without scan, whether a reset or a clear starts it', () => {
    const scheme = 'lfsr g bist b { cut c generator hmmp(g, random: 1) patterns 60 emit stil }';
    for (const [netlist, text, item, options] of [
      ['c.v', MIXED_RESETS, 'reset clear', ['--reset', 'clear']],
      ['c.bench', SETTLING, '', []],
    ] as const) {
      const folder = scratch({ [netlist]: text, 'c.bist': `cut c from "${netlist}" { ${item} } ${scheme}` });
      const [{ coverage }] = bistro(folder, 'run', 'c.bist', '--json').json().schemes;
      const replay = ['faultsim', netlist, ...options, '--sequential', '--patterns', 'generated/b/b.stil', '--json'];
      const graded = bistro(folder, ...replay).json();
      assert.deepEqual([graded.patterns, graded.coverage, graded.mismatches], [60, coverage, 0]);
    }
  });

  it('names the line of a wrong response, a ragged row and a reset that the test does not have', () => {
    const files = { 'wrong.pat': '110 000\n110 111\n', 'ragged.pat': '110\n11\n', 'reset.pat': '110\n* reset\n110\n' };
    const folder = scratch({ 'c.bench': SETTLING, ...files });
    const run = (file: string) =>
      bistro(folder, 'faultsim', 'c.bench', '--sequential', '--start', 'unknown', '--patterns', file);
    assert.deepEqual(
      Object.keys(files)
        .map(run)
        .map(({ status, stderr }) => [status, stderr.split(':', 2).join(':')]),
      [
        [1, 'wrong.pat:2'],
        [2, 'ragged.pat:2'],
        [2, 'reset.pat:2'],
      ],
    );
    assert.match(bistro(folder, 'faultsim', 'c.bench', '--random', '9', '--start', 'reset').stderr, /add --sequential/);
  });

  describe('on public circuits', () => {
    needsShared();
    it('lists the faults that HOPE leaves, from either start', () => {
      const folder = scratch();
      for (const [start, golden] of [
        ['unknown', 's298'],
        ['reset', 's298.init0'],
      ]) {
        const options = ['--sequential', '--start', start, '--patterns', shared('reference/golden/s298.pat')];
        bistro(folder, 'faultsim', shared('benchmarks/iscas89/s298.bench'), ...options, '--undetected', 'left');
        assert.deepEqual(
          readFileSync(path.join(folder, 'left'), 'utf8').trimEnd().split('\n'),
          goldenLines(`${golden}.undetected`),
        );
      }
    });
  });
});
