import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { figureOf } from '../support/figures.js';
import { cellsOf } from '../../engine/hardware/registers.js';
import { range } from '../../engine/math/bits.js';
import { assignSources } from '../../engine/methods/generators/multi-output-search.js';
import { buildSteering } from '../../engine/methods/generators/multi-output.js';
import { weightSets } from '../../engine/methods/generators/weight-sets.js';
import { buildLfsr } from '../../engine/methods/plain-lfsr.js';
import { holdsWhenEqual } from '../../engine/methods/two-phase/calm-captures.js';
import {
  calmUnloads,
  distanceOver,
  openingsOf,
  weightedTransitionsOut,
} from '../../engine/methods/two-phase/calm-unloads.js';
import { needsShared } from '../support/needs.js';
import { shared } from '../support/paths.js';
import { simulated } from '../support/schemes.js';
import { columnsOf, loadsOf, registerOf } from './streams.js';

function onIscas(circuit: string, scan: string, items: string) {
  return simulated(`cut c from "${shared('benchmarks/iscas89', `${circuit}.bench`)}"
    lfsr g { polynomial x^32 + x^22 + x^2 + x + 1 }
    scan s for c { ${scan} }
    bist b { cut c scan s ${items} }`);
}

describe('multi_output', () => {
  function loads(table: number[], count: number) {
    const register = registerOf([5, 2], '11111');
    const build = (site) => {
      const { state } = buildLfsr(register, site);
      const sources = cellsOf(state).map((cell) => [cell]);
      return buildSteering(register, state, site, sources, { bits: [1, 2], table: table.map((cell) => cell - 1) });
    };
    return loadsOf(build, { chains: 1, shifts: 5 }, count).flat();
  }

  it('gives tables 7.2 to 7.4 of the thesis: four targets in 6 patterns, not 29', () => {
    const plain = loads([5, 5, 5, 5], 31);
    assert.equal(plain.slice(0, 6).join(' '), '11111 00110 10010 00010 10111 01100');
    assert.equal(1 + Math.max(...['00101', '11111', '01100', '10100'].map((target) => plain.indexOf(target))), 29);
    assert.equal(loads([4, 5, 2, 5], 6).join(' '), '11111 10100 00100 00101 11011 01100');
  });

  it('keeps 9 of the 10 faults of example 7.2 with three select cells, and all with four', () => {
    const bySource = [
      { 2: '101010', 4: '001011', 5: '111111', 6: '110100', 7: '000010' },
      { 3: '111010', 8: '000001', 10: '101101' },
      { 1: '010110' },
      { 9: '001110' },
    ];
    function kept(cells: string) {
      const valueOf = (state) => parseInt([...cells].map((cell) => state['ABCDEF'.indexOf(cell)]).join(''), 2);
      const offersAt = (value) =>
        bySource.map((states) =>
          Object.keys(states)
            .filter((fault) => valueOf(states[fault]) === value)
            .map(Number),
        );
      return assignSources(range(2 ** cells.length).map(offersAt), 11).detected;
    }
    assert.deepEqual(['ABD', 'BDE', 'ABDE'].map(kept), [9, 9, 10]);
  });

  describe('on a public circuit', () => {
    needsShared();
    it('detects far more than its plain LFSR, with one chain or several', async () => {
      for (const scan of ['count 1', 'count 4']) {
        const coverage = async (call) =>
          figureOf(await onIscas('s953', scan, `generator ${call} patterns 1024`), 'coverage');
        assert.ok((await coverage('g')) < 94 && (await coverage('multi_output(g)')) > 98);
      }
    });
  });
});

describe('weighted', () => {
  it('parts tests that pull against each other, and weights each set by its own', () => {
    const cubes = ['111xx', '11x1x', '1x11x', '1111x', '000xx', '00x0x'].map((text) =>
      Uint8Array.from(text, (bit) => '01x'.indexOf(bit)),
    );
    const chances = (weights) => weights.map(({ likely, bias }) => Math.abs(likely - 2 ** -(1 + bias))).join(' ');
    assert.deepEqual(weightSets(cubes, 2).map(chances), ['0.875 0.875 0.875 0.875 0.5', '0.125 0.125 0.25 0.25 0.5']);
  });

  describe('on a public circuit', () => {
    needsShared();
    it('detects what resists its plain LFSR, and counts its ROM', async () => {
      const run = (call) => onIscas('s838.1', 'count 4', `generator ${call} patterns 4000`);
      const [plain, biased] = [await run('g'), await run('weighted(g)')];
      assert.ok(figureOf(biased, 'coverage') > figureOf(plain, 'coverage') + 15);
      assert.equal(biased.outline.storage, 3 * 3 * 4 * biased.outline.shifts);
    });
  });
});

describe('two_phase', () => {
  const bitsOf = (text: string) => Int32Array.of(parseInt(text, 2));

  it('takes example 6.1 of the thesis from 33 weighted transitions to 14', () => {
    const captured = columnsOf('00000 00101 01001 01010 01011'.replaceAll(' ', ''), 5).map(bitsOf);
    const cost = (cells) => weightedTransitionsOut(cells, distanceOver(captured));
    const named = (cells) => cells.map((cell) => 'abcde'[cell]).join('');
    assert.equal(cost(range(5)), 33);
    assert.match(named(calmUnloads(captured)), /^(bdace|cadbe)$/);
    assert.deepEqual(Object.fromEntries(openingsOf([1, 3, 0, 2, 4]).map((cells) => [named(cells), cost(cells)])), {
      ...{ bdace: 14, daceb: 17, acebd: 15, cebda: 18, ebdac: 16 },
      ...{ ecadb: 16, cadbe: 14, adbec: 17, dbeca: 15, becad: 18 },
    });
  });

  it('scores the pairs of example 6.3', () => {
    const [g0, g10, g11, g12, g13] = columnsOf(
      range(32)
        .map((row) => row.toString(2).padStart(5, '0'))
        .join(''),
      5,
    ).map((bits) => parseInt(bits, 2));
    const next = ~g0 & ((g10 & ~g11 & (g12 | ~g13)) | (~g10 & g11));
    const cell = (loaded) => ({ loaded: Int32Array.of(loaded), captured: Int32Array.of(next) });
    const holds = (a, b) => holdsWhenEqual(cell(g11), cell(a), cell(b));
    assert.deepEqual([holds(g11, g11), holds(g0, ~g11), holds(g0, g10), holds(g11, g13)], [17, 12, 12, 8]);
  });

  describe('on public circuits', () => {
    needsShared();
    const run = (circuit, scan) => onIscas(circuit, scan, 'generator bit_swap(g) patterns 700');

    it('lowers average power, and exports an order that gives the same test when listed', async () => {
      const [before, after] = [await run('s953', 'count 1'), await run('s953', 'count 1 order two_phase()')];
      assert.ok(figureOf(after, 'power.average') < 0.95 * figureOf(before, 'power.average'));
      const exported = readFileSync(path.join(await after.write(), 'b.chains'), 'utf8');
      assert.equal((await run('s953', exported)).grading.signature, after.grading.signature);
    });

    it('raises neither the average nor the peak', async () => {
      for (const circuit of ['s298', 's344', 's382', 's526', 's641']) {
        const [before, after] = [await run(circuit, 'count 2'), await run(circuit, 'count 2 order two_phase()')];
        for (const name of ['power.average', 'power.peak'] as const) {
          assert.ok(figureOf(after, name) <= figureOf(before, name), `${circuit} ${name}`);
        }
      }
    });

    it('keeps the old order where the new one is worse, and says so', async () => {
      const [before, after] = [await run('s1423', 'count 1'), await run('s1423', 'count 1 order two_phase()')];
      assert.equal(after.grading.signature, before.grading.signature);
      assert.ok(after.design.problems.some(({ message }) => message.startsWith('The old order is kept')));
    });
  });
});
