import assert from 'node:assert/strict';
import fc from 'fast-check';
import { CUT, load, problemIn } from './support.js';

describe('syntax errors', () => {
  const cases: [string, RegExp][] = [
    ['«bsit» b {}', /'bsit' does not start a declaration\. Write import, cut, lfsr, misr, scan, supply or bist/],
    [`${CUT}«lfs» p`, /Did you mean 'lfsr'/],
    [`${CUT}bist b { cut c } «}»`, /No block is open/],
    [`${CUT}bist b { cut c «paterns» 10 }`, /Did you mean 'patterns'/],
    [`${CUT}bist b { cut c «width» 10 }`, /not start an item of this bist block\. Write cut, scan, supply, generator/],
    [`${CUT}bist b { cut c patterns 10«,»000 }`, /10_000/],
    [`${CUT}bist b { cut «c»`, /bist block is not closed/],
    [`${CUT}bist b { cut c\n«bist» d { cut c }`, /not closed\. Add '}' before this/],
    [`${CUT}bist b { cut c patterns «many» }`, /Expected a number in place of 'many', as in: patterns 10_000/],
    [`${CUT}bist b {\n  «patterns»\n}`, /Expected a number after 'patterns'/],
    [`${CUT}bist b {\n  «generator»\n  patterns 10\n}`, /Expected a name after 'generator'/],
    [`${CUT}bist b {\n  «generator»\n}`, /Expected a name, a number or a method call after 'generator'/],
    [`${CUT}bist b { require coverage «=» 95% }`, /Expected '<=', '>=', '<' or '>' in place of '='/],
    [`${CUT}bist b { faults stuck_at(collapse: false «}»`, /Expected '\)' in place of '}'/],
    ['cut c «"c.v"»', /Expected 'from' in place of/],
    ['cut c from «alu».v', /Expected a path in double quotes/],
    ['cut c from «"»alu.v\n', /quote is not closed/],
    ['cut c from "c.v" { clock a«[»3] }', /goes in double quotes/],
    ['cut c from "c.v" { reset r active «lo» }', /Expected 'low' or 'high'/],
    ['lfsr p { polynomial x^4 + «y» }', /Expected a term/],
    ['lfsr p { width 8«;» }', /remove it/],
    ['«#» comment', /A comment starts with \/\//],
    ['lfsr p «/»* open', /comment is not closed/],
    ['«cut»', /Expected a name after 'cut'/],
  ];
  for (const [marked, message] of cases) {
    it(JSON.stringify(marked.replace(CUT, '')), () => problemIn(marked, message));
  }

  it('stops at calls that are nested without end', async () => {
    const { problems } = await load(`bist b { generator ${'f('.repeat(20_000)}`);
    assert.match(problems[0].message, /nested too deeply/);
  });

  it('answers any run of words with a plan or a located error', async () => {
    const words = `${CUT} lfsr p { polynomial x ^ 4 + 1 seed 0 } scan s for c { chain k = [ a , b ] }
      bist b extends b { generator p faults stuck_at ( collapse : false ) require shift . peak <= 5 % of emit to }`;
    const tokens = words.split(/\s+/);
    const damage = fc.array(fc.tuple(fc.nat(tokens.length), fc.nat(3), fc.constantFrom('', ...tokens)), {
      maxLength: 3,
    });
    const property = fc.asyncProperty(damage, async (edits) => {
      const text = edits.reduce((list, [at, count, word]) => list.toSpliced(at, count, word), tokens).join(' ');
      const { plan, problems } = await load(text);
      assert.ok(plan || problems.length > 0);
      for (const { at, message } of problems) {
        assert.ok(at.line >= 1 && at.column >= 1, text);
        assert.doesNotMatch(message, /undefined|Expecting|token/, text);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });
});
