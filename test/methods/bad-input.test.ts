import assert from 'node:assert/strict';
import { problemsWith } from '../support/schemes.js';
import { parityTree } from './streams.js';

const FILES = { 'c.bench': parityTree(40) };

function specOf(register: string, call: string, scan?: string) {
  const scheme = `bist b { cut c ${scan ? 'scan s' : ''} patterns 9\ngenerator ${call} }`;
  return `cut c from "c.bench" scan s for c { ${scan ?? ''} } lfsr g { ${register} } ${scheme}`;
}

describe('a generator that does not fit', () => {
  const cases: [string, string, string | undefined, RegExp][] = [
    ['width 32', 'hra(g)', undefined, /hra is for test-per-scan, but this scheme is test-per-clock/],
    ['width 32', 'folding(g)', 'count 2', /folding is for test-per-clock/],
    ['width 32', 'bit_swap(g)', undefined, /needs 40 cells .* but 'g' has 32/],
    ['polynomial x^31 + x^3 + 1', 'bit_swap(g)', 'count 1', /needs the term x or x\^2/],
    ['polynomial x^31 + x^3 + 1 form internal', 'bit_swap(g)', 'count 1', /needs the term x\^30 or x\^29/],
    ['width 32', 'dual_speed(bit_swap(g))', undefined, /needs 40 cells/],
    ['width 20', 'rotational(g, degree: 3)', 'count 20', /needs 28 cells/],
    ['width 40 form internal', 'rotational(g)', undefined, /Use the external form/],
    ['width 40 form internal', 'low_transition(g)', undefined, /Use the external form/],
    ['width 16', 'bipartite(g)', 'count 20', /needs 20 cells/],
    ['width 32', 'toggle_limited(g, rate: 70%)', 'count 2', /from 1% to 49%/],
  ];

  for (const [register, call, scan, message] of cases) {
    it(`${call} on { ${register} } is an error at the call, and its quick fix mends it`, async () => {
      const errorsOf = async (...parts) =>
        (await problemsWith(specOf(...parts), FILES)).filter(({ severity }) => severity === 'error');
      const [{ at, fix, ...problem }] = await errorsOf(register, call, scan);
      assert.match(problem.message, message);
      assert.deepEqual([at.line, at.column], [2, 11]);
      if (fix?.kind === 'replace') {
        assert.deepEqual(await errorsOf(register, fix.text, scan), []);
      } else {
        const kept = register.split(/ (?=form)/).filter((item) => !fix!.remove.includes(item.split(' ')[0]));
        assert.deepEqual(await errorsOf([...kept, ...fix!.items].join(' '), call, scan), []);
      }
    });
  }
});
