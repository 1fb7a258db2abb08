import assert from 'node:assert/strict';
import { faultAt } from '../../engine/faults/stuck-at.js';
import { scanCellsOf } from '../../engine/flow/chains.js';
import { range } from '../../engine/math/bits.js';
import { runPlainChip } from '../support/plain-chip.js';
import { problemsWith, simulated } from '../support/schemes.js';

const COUNTER = `INPUT(up)
INPUT(clear)
OUTPUT(q1)
OUTPUT(full)
q0 = DFF(d0)
q1 = DFF(d1)
q2 = DFF(full)
t0 = XOR(q0, up)
c0 = AND(q0, up)
t1 = XOR(q1, c0)
d0 = NOR(t0, clear)
d1 = NOR(t1, clear)
full = AND(q0, q1, q2)`;

const FILES = { 'c.bench': COUNTER, 'and.bench': 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = AND(a, b)' };

const scanSpec = (items: string, more = '') =>
  `cut c from "c.bench"\nscan s for c { ${items} }\nbist b { cut c scan s ${more} }`;

async function chainsOf(items: string) {
  const { design } = await simulated(scanSpec(items, 'patterns 1'), FILES);
  const names = new Map([...scanCellsOf(design.circuit)].map(([name, { kind, index }]) => [kind + index, name]));
  return design.chains.map(
    ({ name, cells }) => `${name}: ${cells.map(({ kind, index }) => names.get(kind + index)).join(' ')}`,
  );
}

/** The only problem of a spec, with the text that it stands on. */
async function problemOf(spec: string) {
  const problems = await problemsWith(spec, FILES);
  assert.equal(problems.length, 1, problems.map(({ message }) => message).join('\n'));
  const [{ at }] = problems;
  return { ...problems[0], on: spec.split('\n')[at.line - 1].slice(at.column - 1, at.endColumn! - 1) };
}

describe('scan chains', () => {
  it('are balanced over inputs, flip-flops and outputs', async () => {
    assert.deepEqual(await chainsOf(''), ['chain0: up clear q0 q1 q2 q1_PO full']);
    assert.deepEqual(await chainsOf('count 3'), ['chain0: up clear q0', 'chain1: q1 q2', 'chain2: q1_PO full']);
    assert.deepEqual(await chainsOf('length 4'), ['chain0: up clear q0 q1', 'chain1: q2 q1_PO full']);
  });

  it('that list no port leave the wrapper cells to chains of their own', async () => {
    const chains = await chainsOf('chain a = [q2, q0] chain b = [q1]');
    assert.deepEqual(chains, ['a: q2 q0', 'b: q1', 'wrapper0: up clear', 'wrapper1: q1_PO full']);
  });

  const mistakes = [
    ['chain a = [q0, q1, q2] chain b = [q1]', 'q1', /'q1' is already in chain 'a'/],
    ['chain a = [q0, q2]', 's', /Cell q1 is in no chain/],
    ['chain a = [up, q0, q1, q2]', 's', /Cells clear, q1_PO, full are in no chain/],
    ['chain a = [q0, q1, q2, t0]', 't0', /'t0' is not a scan cell/],
    ['count 8', '8', /only 7 scan cells/],
    ['count 2 length 3', '2', /Ask for 3 chains/],
    ['count 2 chain a = [q0, q1, q2]', '2', /The count is 2/],
    ['length 2 chain a = [q0, q1, q2]', 'a', /more than the length of 2/],
  ] as const;
  for (const [items, place, message] of mistakes) {
    it(`refuse { ${items} }`, async () => {
      const problem = await problemOf(scanSpec(items));
      assert.deepEqual([problem.severity, problem.on], ['error', place]);
      assert.match(problem.message, message);
    });
  }

  it('offer a chain for the missing cells', async () => {
    const { fix } = await problemOf(scanSpec('chain a = [q0]'));
    assert.deepEqual(fix?.kind === 'items' && fix.items, ['chain rest = [q1, q2]']);
  });
});

describe('a design', () => {
  const perClock = (patterns) =>
    `cut c from "and.bench"\nlfsr g { width 4 }\nbist b { cut c generator g patterns ${patterns} }`;

  it('warns of patterns that repeat, and offers the width at which they do not', async () => {
    assert.deepEqual(await problemsWith(perClock(15), FILES), []);
    const { severity, on, message, fix } = await problemOf(perClock(100));
    assert.deepEqual([severity, on, fix?.kind === 'items' && fix.items], ['warning', 'g', ['width 7']]);
    assert.match(message, /repeat after 15 of the 100/);
  });

  it('knows that loads repeat sooner where the chain length divides the period', async () => {
    const { message } = await problemOf(`lfsr g { width 6 }\n${scanSpec('count 1', 'generator g patterns 10')}`);
    assert.match(message, /repeat after 9 of the 10/);
  });

  it('warns of an LFSR too narrow to separate its chains', async () => {
    const { on, message } = await problemOf(`lfsr g { width 2 }\n${scanSpec('count 3', 'generator g patterns 1')}`);
    assert.equal(on, 'g');
    assert.match(message, /cannot keep 3 channels a whole pattern apart/);
  });

  it('keeps cells that always fail together from cancelling, even in a narrow MISR', async () => {
    const copies = range(6).map((copy) => `OUTPUT(y${copy})\ny${copy} = NOT(x)`);
    const files = { 'c.bench': ['INPUT(a)\nINPUT(b)\nx = AND(a, b)', ...copies].join('\n') };
    for (const [width, count] of [
      [3, 2],
      [3, 4],
      [3, 8],
      [4, 2],
      [4, 3],
      [5, 4],
    ]) {
      const spec = `misr m { width ${width} }\n${scanSpec(`count ${count}`, 'compactor m patterns 1')}`;
      const { design, grading } = await simulated(spec, files);
      const detected = range(grading.total).filter((fault) => grading.firstDetected[fault] > 0);
      for (const fault of detected) {
        assert.equal(runPlainChip(design, grading.signature, faultAt(design.faults, fault)).pass, false);
      }
      assert.ok(detected.length > 6);
    }
  });

  it('counts its area from its parts', async () => {
    const { outline } = await simulated(perClock(8), FILES);
    const area = Object.fromEntries(outline.blocks.map((block) => [block.name, block.area]));
    // Four flip-flops, each behind an enable and a seed gate, and one XOR; two multiplexers; nothing in the CUT.
    assert.deepEqual([area.generator, area.wrapper, area.cut], [39.3, 4.7, 0]);
    assert.ok(Math.abs(outline.area - outline.blocks.reduce((sum, block) => sum + block.area, 0)) < 0.3);
  });
});
