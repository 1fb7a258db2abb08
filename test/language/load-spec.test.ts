import assert from 'node:assert/strict';
import path from 'node:path';
import { GrammarUtils, AstUtils, GrammarAST } from 'langium';
import { fingerprint } from '../../engine/flow/plan.js';
import { degreeOf } from '../../engine/math/polynomial.js';
import { METHODS } from '../../engine/methods/registry.js';
import type { RegisterPlan } from '../../engine/methods/declaration.js';
import { BistGrammar } from '../../language/generated/grammar.js';
import { loadSpec } from '../../language/load-spec.js';
import { isPlainWord } from '../../language/tokens.js';
import { CUT, FOLDER, load, planOf, problemIn } from './support.js';

const withoutPlaces = (plan: object) => JSON.parse(fingerprint(plan));

describe('lowering a spec', () => {
  it('leaves to the engine what a one-line spec leaves out', async () => {
    const plan = await planOf('cut c from "c17.bench"  bist b { cut c }');
    assert.equal(plan.cuts[0].netlist.path, path.join(FOLDER, 'c17.bench'));
    assert.deepEqual(withoutPlaces(plan.schemes), [
      {
        name: 'b',
        test: { cut: withoutPlaces(plan.cuts[0]) },
        requirements: [],
        emit: { kinds: ['verilog', 'testbench', 'vectors'], folder: path.join(FOLDER, 'generated') },
      },
    ]);
  });

  it('carries every item into the plan', async () => {
    const plan = await planOf(`
      cut alu from "a b/alu.v" { top alu  clock clk, "c[1]"  reset rst_n active low  reset clear }
      lfsr prpg { polynomial x^4 + x + 1  seed 0b1001  form internal }
      misr sig { width 16 }
      scan chains for alu { chain first = [a, "u1\\q"] }
      bist plain { scan chains  generator prpg  compactor sig  patterns 10_000  faults stuck_at(collapse: false)
        require coverage>=95.5 %  emit vectors, verilog to "../out" }`);
    const { test, requirements, emit } = withoutPlaces(plan.schemes[0]);
    assert.deepEqual(test.cut.clocks, [{ name: 'clk' }, { name: 'c[1]' }]);
    assert.deepEqual(test.cut.resets, [
      { name: 'rst_n', active: 'low' },
      { name: 'clear', active: 'high' },
    ]);
    assert.equal(test.cut.top.name, 'alu');
    assert.deepEqual(test.generator, { name: 'prpg', polynomial: '13', form: 'internal', seed: '9' });
    assert.equal(degreeOf(plan.schemes[0].test.compactor!.polynomial), 16);
    assert.equal(test.compactor.seed, '0');
    assert.deepEqual(test.scan.chains, [{ name: 'first', cells: [{ name: 'a' }, { name: 'u1\\q' }] }]);
    assert.deepEqual(test.patterns, { count: 10000 });
    assert.deepEqual(test.faults, { method: 'stuck_at', arguments: { collapse: false } });
    assert.deepEqual(requirements, [{ text: 'coverage >= 95.5%', metric: 'coverage', comparison: '>=', limit: 95.5 }]);
    assert.deepEqual(emit, { kinds: ['verilog', 'vectors'], folder: path.resolve(FOLDER, '../out') });
  });

  it('replaces items and adds up requirements under extends', async () => {
    const plan = await planOf(`${CUT}
      bist child extends base { patterns 7  require area <= 80% of base }
      bist base { cut c  patterns 5  require coverage >= 1%  emit nothing }`);
    const [child] = plan.schemes;
    assert.equal(child.test.patterns?.count, 7);
    assert.deepEqual(
      child.requirements.map((line) => line.text),
      ['coverage >= 1%', 'area <= 80% of base'],
    );
    assert.equal(child.requirements[1].of?.test.patterns?.count, 5);
    assert.deepEqual(child.emit.kinds, []);
  });

  it('takes every keyword as a name', async () => {
    const keywords = [...GrammarUtils.getAllReachableRules(BistGrammar(), false)]
      .flatMap((rule) => AstUtils.streamAllContents(rule).filter(GrammarAST.isKeyword).toArray())
      .map((keyword) => keyword.value)
      .filter(isPlainWord);
    assert.ok(keywords.includes('reset'));
    for (const word of new Set(keywords)) {
      const text = `cut W from "c.v" { top W clock W reset W reset W active low }  lfsr W  misr W
        scan W for W { chain W = [W, W] }  bist W { cut W scan W generator W compactor W }
        bist other extends W { require area <= 9% of W }`;
      const plan = await planOf(text.replaceAll('W', word));
      assert.equal((plan.schemes[1].test.generator as RegisterPlan).name, word);
    }
  });

  it("accepts each method's own example", async () => {
    for (const method of METHODS.filter(({ slot }) => slot === 'generator' || slot === 'faults')) {
      const plan = await planOf(`${CUT} lfsr prpg  bist b { cut c  ${method.slot} ${method.example} }`);
      assert.match(fingerprint(plan), new RegExp(`"method":"${method.name}"`));
    }
  });

  const mistakes: [string, RegExp][] = [
    ['bist «b» {}', /does not say what it tests\. Add: cut c/],
    ['bist b { cut «alu» }', /No cut is named 'alu'\. Choose from: c/],
    ['lfsr prpg bist b { cut c generator «prgp» }', /No lfsr is named 'prgp'/],
    ['lfsr p bist b { cut c compactor «p» }', /declared with lfsr, and this takes one declared with misr/],
    ['bist b { cut c generator «5» }', /A number cannot stand here/],
    ['bist b { cut c generator «stuck_at»() }', /is a method for faults/],
    ['bist b { cut c faults «stuckat» }', /Did you mean 'stuck_at'/],
    ['bist b { cut c faults stuck_at(«colapse»: true) }', /Did you mean 'collapse'/],
    ['bist b { cut c faults stuck_at(collapse: «1») }', /takes true or false/],
    ['bist b { cut c faults stuck_at(true, «collapse: true») }', /given twice/],
    ['bist b { cut c faults stuck_at(true, «true») }', /one argument too many/],
    ['bist b { cut c patterns «0» }', /from 1 to 1,000,000,000/],
    ['bist b { cut c patterns «10k» }', /Write it out in digits/],
    ['bist b { cut c patterns 1 «patterns 2» }', /already has its 'patterns'/],
    ['bist b { cut c require «power.peek» <= 5% }', /Did you mean 'power.peak'/],
    ['bist b { cut c require coverage >= «95» }', /Write 95%/],
    ['bist b { cut c require area <= 95«%» }', /not a percentage/],
    ['bist b { cut c require area <= «-1» }', /0 or more/],
    ['bist b { cut c require area <= 95% of «b» }', /with itself/],
    ['bist b { cut c emit «vhdl» }', /cannot emit 'vhdl'/],
    ['bist b { cut c emit verilog, «nothing» }', /stands alone/],
    ['bist b extends «b» { cut c }', /b extends b/],
    ['bist b { cut c } bist «B» { cut c }', /one folder/],
    ['cut «c» from "d.v"', /already declared on line 1/],
    ['cut d from "d.v" { «reset rst_n» }', /named like an active-low reset/],
    ['cut d from "d.v" scan s for d bist b { cut c scan «s» }', /are for 'd', but 'b' tests 'c'/],
    ['scan s for c { chain k = [a] chain «k» = [b] }', /already named 'k'/],
    ['scan s for c { chain «k» = [] }', /has no cells/],
    ['lfsr p { polynomial x^4 + x + «x^1» + 1 }', /stands twice/],
    ['lfsr p { polynomial x^4 + «2» }', /A term is/],
    ['lfsr p { width «1» }', /width takes a whole number/],
  ];
  for (const [marked, message] of mistakes) {
    it(`locates the mistake in ${marked}`, () => problemIn(CUT + marked, message));
  }

  const mendable: [string, RegExp][] = [
    ['lfsr p { polynomial «x^4 + x^2 + 1» }', /not primitive: it is \(x\^2 \+ x \+ 1\)\^2/],
    ['lfsr p { polynomial «x^4 + x^3 + x^2 + x + 1» }', /no factors, but its order is less/],
    ['lfsr p { polynomial «x^4 + x» }', /Add '\+ 1'/],
    ['lfsr p { polynomial x^4 + x + 1 width «5» }', /has degree 4/],
    ['lfsr p { seed «0» }', /all-zero/],
    ['lfsr p { width 4 seed «0x10» }', /5 bits, but 'p' has 4 cells/],
    ['misr p { width 4 seed «0x1F» }', /5 bits/],
  ];
  for (const [marked, message] of mendable) {
    it(`mends ${marked}`, async () => {
      await planOf((await problemIn(marked, message)).fixed!);
    });
  }
});

describe('imports', () => {
  it('share declarations through any depth and round a circle, with paths from their own file', async () => {
    const plan = await planOf('import "lib/a.bist"  bist b extends base { generator p }', {
      'lib/a.bist': 'import "b.bist"  bist base { cut c }',
      'lib/b.bist': 'import "a.bist" import "../main.bist"  cut c from "c.v"  lfsr p',
    });
    assert.deepEqual(
      plan.schemes.map((scheme) => scheme.name),
      ['b'],
    );
    assert.equal(plan.schemes[0].test.cut.netlist.path, path.join(FOLDER, 'lib/c.v'));
    assert.equal(plan.schemes[0].emit.folder, path.join(FOLDER, 'generated'));
  });

  it('locate a missing file, and a clash of names', async () => {
    await problemIn('import «"gone.bist"»', /no such file/);
    await problemIn('import «"alu.v"»', /Only a \.bist file/);
    await problemIn('import "a.bist" lfsr «p»', /already declared in a\.bist/, { 'a.bist': 'lfsr p' });
  });

  it('report an error in the file where it stands', async () => {
    const { problems } = await load('import "a.bist"', { 'a.bist': '\nlfsr p { widht 3 }' });
    assert.deepEqual(
      problems.map(({ at }) => [at.file, at.line]),
      [[path.join(FOLDER, 'a.bist'), 2]],
    );
  });

  it('refuse a spec that cannot be read', async () => {
    const { problems } = await loadSpec('gone.bist', () => assert.fail('the disk is gone'));
    assert.match(problems[0].message, /Cannot read this spec: the disk is gone/);
  });
});
