import assert from 'node:assert/strict';
import { appendFileSync } from 'node:fs';
import path from 'node:path';
import { bistro } from '../support/command.js';
import { runIcarus } from '../support/icarus.js';
import { needsTools } from '../support/needs.js';
import { scratch } from '../support/scratch.js';
import { NETLIST, SPEC } from './fixtures.js';

const folderWith = (spec) => scratch({ 'main.bist': spec, 'watchpoint.bench': NETLIST });
const explore = (folder, ...args) => bistro(folder, 'explore', 'main.bist', '--scheme', 'goal', ...args);

describe('bistro explore', () => {
  let folder, first, candidates, schemes;

  before(() => {
    folder = folderWith(SPEC);
    first = explore(folder, '--trials', '12', '--json', '--threads', '1');
    ({ candidates } = first.json());
    appendFileSync(path.join(folder, 'main.bist'), candidates.map(({ source }) => source).join(''));
    ({ schemes } = bistro(folder, 'run', 'main.bist', '--json', '--threads', '1').json());
  });

  it('puts the schemes that meet every requirement first, by area', () => {
    assert.equal(first.status, 0);
    const met = candidates.filter((each) => each.requirements.every((line) => line.met));
    assert.ok(met.length > 0 && met.length < candidates.length);
    assert.deepEqual(
      candidates.slice(0, met.length),
      met.toSorted((a, b) => a.area - b.area),
    );
    assert.deepEqual([first.json().stopped, first.json().trials, first.json().binding], ['trials', 12, null]);
  });

  it('gives the figures that each source has at the end of the spec', () => {
    for (const { source, met, ...figures } of candidates) {
      const run = schemes.find(({ name }) => name === figures.name);
      assert.deepEqual({ ...figures, seconds: run.seconds, files: run.files }, run);
      assert.equal(
        met,
        run.requirements.every((line) => line.met),
      );
      assert.match(source, new RegExp(`^bist ${figures.name} extends goal \\{`, 'm'));
      assert.doesNotMatch(source, /require/);
    }
  });

  it('gives the same bytes again under --trials, on more threads', () => {
    assert.equal(explore(folderWith(SPEC), '--trials', '12', '--json', '--threads', '2').stdout, first.stdout);
  });

  it('gives the nearest schemes, and names the requirement that binds', () => {
    const spec = SPEC.replace('shift.average <= 85% of plain', 'area <= 10');
    const { status, stdout, stderr } = explore(folderWith(spec), '--trials', '4', '--threads', '1');
    assert.equal(status, 1);
    assert.match(stderr, /^main\.bist:7:3: warning: .*'area <= 10' binds: the best figure found is \d/);
    assert.match(stdout.split('\n')[1], / 1\/2 .*topoff/);
    assert.match(stdout, /To take the nearest, append this to the spec:\n[^]*extends goal/);
  });

  it('stops when its time is up', () => {
    const { stopped, candidates: found } = explore(folderWith(SPEC), '--seconds', '1', '--json').json();
    assert.equal(stopped, 'seconds');
    assert.ok(found.length > 0);
  });

  it('refuses a scheme that is not there, and a bound that is no number', () => {
    const unknown = bistro(folder, 'explore', 'main.bist', '--scheme', 'gaol');
    assert.equal(unknown.status, 2);
    assert.match(unknown.stderr, /No scheme is named 'gaol'/);
    assert.match(explore(folder, '--trials', '0').stderr, /whole number from 1/);
  });

  describe('in Icarus', () => {
    needsTools('iverilog');

    it('passes with its first candidate', () => {
      const [{ name, signature }] = candidates;
      assert.deepEqual(runIcarus(path.join(folder, 'generated', name)), [`PASS signature=${signature}`]);
    });
  });
});
