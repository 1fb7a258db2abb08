import assert from 'node:assert/strict';
import path from 'node:path';
import { choicesFor, variationsOf } from '../../engine/explore/choices.js';
import { withCandidate } from '../../engine/explore/front.js';
import { recipeOf, SEARCHED_SLOTS } from '../../engine/explore/recipe.js';
import { draftOf } from '../../engine/explore/source.js';
import { fingerprint } from '../../engine/flow/plan.js';
import { Random } from '../../engine/math/random.js';
import { toggleLimited } from '../../engine/methods/generators/toggle-limited.js';
import { METHODS } from '../../engine/methods/registry.js';
import { SpecReader } from '../../language/load-spec.js';
import { explore } from '../../server/host/explore.js';
import { newRunner } from '../support/runner.js';
import { scratch } from '../support/scratch.js';
import { NETLIST, SPEC } from './fixtures.js';

const reader = new SpecReader();
const TARGETS = { coverage: 98.5, power: [40] };

function orderOf(text) {
  const file = path.join(scratch({ 'watchpoint.bench': NETLIST }), 'main.bist');
  const read = (more = '') => {
    const { plan, problems } = reader.read(file, () => text + more);
    assert.ok(plan, `${more}\n${problems[0]?.message}`);
    return plan.schemes.at(-1);
  };
  return { file, texts: { [file]: text }, scheme: read(), read };
}

describe('the search for a scheme', () => {
  const runner = newRunner();
  after(() => runner.dispose());

  it('writes every call that it can make as text that means that call', () => {
    const { scheme, read } = orderOf(SPEC);
    const called = new Set();
    for (const slot of SEARCHED_SLOTS) {
      const modes = ['test-per-scan', 'test-per-clock', 'non-scan'];
      const firsts = modes.flatMap((mode) => choicesFor(slot, mode, TARGETS));
      for (const choice of firsts.filter(({ method }) => !called.has(method) && called.add(method))) {
        for (const each of [choice, ...variationsOf(choice, TARGETS)]) {
          const { source } = draftOf({ ...recipeOf(scheme.test), [slot]: each }, 'found', scheme);
          const lowered = recipeOf(read(source).test)[slot];
          const given = Object.entries(each.arguments).filter(([, setting]) => setting !== undefined);
          assert.deepEqual(lowered, { ...each, arguments: { ...lowered.arguments, ...Object.fromEntries(given) } });
          assert.doesNotMatch(source, /tester/);
        }
      }
    }
    const needsFile = ({ parameters }) => parameters.some(({ type, optional }) => type === 'file' && !optional);
    const searched = METHODS.filter((method) => SEARCHED_SLOTS.includes(method.slot) && !needsFile(method));
    assert.deepEqual([...called].sort(), searched.map(({ name }) => name).sort());
  });

  it("keeps the scheme's own generator and chains under a new LFSR and order", () => {
    const { scheme, read } = orderOf(`cut c from "watchpoint.bench"  lfsr mine { width 40 }
      scan s for c { chain a = [q, "u1/q"] }  bist b { scan s  generator guarded(hra(mine, repeat: 2), limit: 40%) }`);
    const lfsr = { polynomial: 0b10011n, form: 'internal', seed: 0xan };
    const recipe = { ...recipeOf(scheme.test), lfsr, order: { method: 'two_phase', arguments: {} } };
    const { test } = read(draftOf(recipe, 'found', scheme).source);
    assert.deepEqual(recipeOf(test).generator, recipeOf(scheme.test).generator);
    const { polynomial, form, seed } = test.generator.arguments.source.arguments.source;
    assert.deepEqual({ polynomial, form, seed }, lfsr);
    assert.equal(fingerprint(test.scan.chains), fingerprint(scheme.test.scan.chains));
  });

  it('keeps just the candidates that no other beats', () => {
    const random = new Random(7);
    const rows = Array.from({ length: 200 }, () => [0, 0, 0, 0].map(() => random.below(9)));
    const all = rows.map(([missed, cycles, area, miss]) => ({
      row: [missed, cycles, area, miss].join(),
      results: { outline: { cycles, area }, grading: { detected: 9 - missed, total: 9 } },
      requirements: [{ verdict: { met: miss === 0, value: 9 + miss, limit: 9 } }],
    }));
    const beats = (a, b) => a.every((cost, at) => cost <= b[at]) && a.join() !== b.join();
    const unbeaten = new Set(rows.filter((row) => !rows.some((other) => beats(other, row))).map(String));
    const front = all.reduce(withCandidate, []).map(({ row }) => row);
    assert.deepEqual(front.sort(), [...unbeaten].sort());
  });

  it('takes up a new method unasked, and outlives one that fails', async () => {
    const broken = { ...toggleLimited, name: 'broken', build: () => assert.fail('A bug.') };
    const standard = METHODS.splice(0);
    METHODS.push(broken, { ...toggleLimited, name: 'novel' }, ...standard.filter(({ slot }) => slot !== 'generator'));
    try {
      const { candidates, problems } = await explore({ ...orderOf(SPEC), trials: 3 }, runner);
      assert.match(candidates[0].source, /generator novel\(/);
      assert.match(problems[0].message, /^Bistro failed on 'generator broken\(.*: A bug\.$/);
    } finally {
      METHODS.splice(0, METHODS.length, ...standard);
    }
  });

  it('keeps what it has found when it is cancelled', async () => {
    const cancel = new AbortController();
    let seen;
    function onProgress({ trials, candidates }) {
      if (trials === 3) {
        seen = candidates;
        cancel.abort();
      }
    }
    const { stopped, candidates } = await explore(orderOf(SPEC), runner, { signal: cancel.signal, onProgress });
    assert.equal(stopped, 'cancelled');
    assert.ok(candidates.length > 1);
    assert.deepEqual(candidates, seen);
  });
});
