import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beginJunit } from '../../cli/junit.js';
import { bistro } from '../support/command.js';
import { needsTools } from '../support/needs.js';
import { scratch } from '../support/scratch.js';

const NETLIST = 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = NAND(a, b)\n';
const STALE = '<testsuites tests="1" failures="0" errors="0"/>';

const AS_JSON = `
import json, sys, xml.etree.ElementTree as tree
def plain(node): return {**node.attrib, 'tag': node.tag, 'text': node.text, 'inner': [plain(each) for each in node]}
print(json.dumps(plain(tree.parse(sys.argv[1]).getroot())))`;

/** As Python's parser reads it. */
const parsed = (...file: string[]) =>
  JSON.parse(execFileSync('python3', ['-c', AS_JSON, path.join(...file)], { encoding: 'utf8' }));

describe('--junit', () => {
  needsTools('python3');

  it('gives a case for each requirement, with its value and place', () => {
    const spec = 'a&"b" <é>.bist';
    const folder = scratch({
      'c.bench': NETLIST,
      [spec]: `cut c from "c.bench"
        bist one { cut c patterns 99 require coverage >= 100% }
        bist two extends one {
          require cycles < 50% of one }`,
    });
    assert.equal(bistro(folder, 'run', spec, '--no-emit', '--junit', 'new/j.xml').status, 1);
    const { tests, failures, errors, inner: suites } = parsed(folder, 'new/j.xml');
    assert.deepEqual([tests, failures, errors], ['3', '1', '0']);
    const cases = suites.flatMap((suite) => suite.inner);
    assert.deepEqual(
      cases.map(({ classname, name, file, line, inner: [properties, verdict] }) => [
        [classname, name, file, line, verdict.tag],
        properties.inner.map((property) => `${property.name}=${property.value}`).join(' '),
      ]),
      [
        [['a&"b" <é>.one', 'coverage >= 100%', spec, '2', 'system-out'], 'metric=coverage value=100 limit=100'],
        [['a&"b" <é>.two', 'coverage >= 100%', spec, '2', 'system-out'], 'metric=coverage value=100 limit=100'],
        [['a&"b" <é>.two', 'cycles < 50% of one', spec, '4', 'failure'], 'metric=cycles value=100 limit=50'],
      ],
    );
    assert.equal(cases[2].inner[1].text, `${spec}:4:11: cycles is 100 but must be below 50 (50% of one).`);
  });

  const failures: [string, string[], RegExp][] = [
    ['a bad spec', ['run', 'a.bist', '--junit', 'j.xml'], /^a.bist:2:12: Cannot read .*no\uFFFD<&\.v/],
    ['a bad command line', ['run', 'a.bist', '--threads', '0', '--junit=j.xml'], /Give a whole number/],
    ['missing shards', ['merge', 'a.bist', '--junit', 'j.xml'], /^a.shards:1:1: Cannot read shards here/],
    ['its use on a shard', ['run', 'a.bist', '--shard', '1/2', '--junit', 'j.xml'], /to `bistro merge`/],
  ];
  for (const [what, args, message] of failures) {
    it(`replaces a stale pass with the error for ${what}`, () => {
      const folder = scratch({ 'a.bist': '\ncut c from "no\x01<&.v" bist b { cut c }', 'j.xml': STALE });
      assert.equal(bistro(folder, ...args).status, 2);
      const { errors, inner } = parsed(folder, 'j.xml');
      assert.equal(errors, '1');
      assert.match(inner[0].inner[0].inner[0].text, message);
    });
  }

  it('holds an error from the start of a run, in case it is killed', async () => {
    const folder = scratch({ 'j.xml': STALE });
    await beginJunit(path.join(folder, 'j.xml'));
    assert.equal(parsed(folder, 'j.xml').errors, '1');
  });

  it('overwrites no other kind of file', () => {
    const folder = scratch({ 'c.bench': NETLIST, 'a.bist': 'cut c from "c.bench" bist b { cut c }' });
    const { status, stderr } = bistro(folder, 'run', 'a.bist', '--junit', 'c.bench');
    assert.deepEqual([status, readFileSync(path.join(folder, 'c.bench'), 'utf8')], [2, NETLIST]);
    assert.match(stderr, /^c.bench:1:1: This is not JUnit XML/);
    assert.match(bistro(folder, 'run', 'a.bist', '--junit', 'c.bench/j.xml').stderr, /a file stands where a folder/);
  });
});
