import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gradeSteps } from '../../engine/faults/sequential/sequence-grader.js';
import { metric } from '../../engine/flow/metrics.js';
import { range } from '../../engine/math/bits.js';
import { fillForCoding } from '../../engine/methods/topoff/sequence-codes/fill.js';
import { codedBits, entropyOf, prefixCodeOf } from '../../engine/methods/topoff/sequence-codes/prefix-code.js';
import { runLengthCode } from '../../engine/methods/topoff/sequence-codes/run-length.js';
import { parseVector, vectorText } from '../../engine/sim/sequential/sequence.js';
import { sequentialSetup } from '../../engine/sim/sequential/setup.js';
import { assertHardwareAgrees, assertPlainAgrees } from '../support/conformance.js';
import { runIcarus } from '../support/icarus.js';
import { needsTools } from '../support/needs.js';
import { ROOT } from '../support/paths.js';
import { seededPicker } from '../support/random-circuit.js';
import { planWith, problemsWith, simulated } from '../support/schemes.js';
import { MIXED_RESETS, SETTLING } from '../support/sequential-netlists.js';

const TABLE_1 = { '0000': 45, '0101': 15, '1010': 15, '1111': 5 };
const S444 = { '000': 1631, '010': 139, '001': 93, '011': 7, '110': 5, '101': 3, '111': 2, '100': 1 };
const WATCHDOG = readFileSync(path.join(ROOT, 'examples/watchdog/watchdog.bench'), 'utf8');

function shuffled(counts: Record<string, number>) {
  const below = seededPicker(1);
  const rows = Object.entries(counts).flatMap(([row, count]) => range(count).map(() => ({ row, key: below(1e9) })));
  return rows.sort((a, b) => a.key - b.key).map(({ row }) => row);
}

const spec = (items: string, cut = '"c.bench"') => `cut c from ${cut} lfsr g bist b { cut c ${items} }`;

describe('prefix codes', () => {
  it("give the paper's codewords, bits and entropies", () => {
    const figures = (counts: Record<string, number>, kind: 'huffman' | 'comma') => {
      const code = prefixCodeOf(shuffled(counts).map(parseVector), kind);
      return [code.codewords.slice(-2).join(' '), codedBits(code), entropyOf(code).toFixed(5)];
    };
    assert.deepEqual(figures(TABLE_1, 'huffman'), ['110 111', 135, '1.62256']);
    assert.deepEqual(figures(TABLE_1, 'comma'), ['110 1110', 140, '1.62256']);
    assert.deepEqual(figures(S444, 'huffman'), ['1111110 1111111', 2280, '0.75449']);
    assert.deepEqual(figures(S444, 'comma'), ['1111110 11111110', 2281, '0.75449']);
    assert.deepEqual(figures({ '01': 3 }, 'huffman'), ['0', 3, '0.00000']);
  });

  it("find the paper's book for the runs of s444, which takes 671 tokens", () => {
    const histogram = [
      [90, 52, 33, 11, 8, 10, 37, 145],
      [114, 104, 10, 18],
    ];
    const runs = histogram.flatMap((counts, bit) =>
      counts.flatMap((count, index) => range(count).map(() => ({ bit, length: index + 1 }))),
    );
    const { book, tokens } = runLengthCode(runs);
    assert.equal(book.map(({ bit, length }) => `${bit}:${length}`).join(' '), '0:1 0:2 0:3 0:7 0:8 1:1 1:2 1:4');
    assert.equal(tokens.length, 671);
  });

  it('fill open bits towards the commonest vector', () => {
    const filled = fillForCoding(['1X0', '1X0', 'XXX', '110', '0XX', 'X01'].map(parseVector));
    assert.deepEqual(filled.map(vectorText), ['110', '110', '110', '110', '001', '001']);
  });
});

describe('a coded sequence', () => {
  needsTools('iverilog', 'verilator');

  for (const [call, bits] of [
    ['huffman(', 2280],
    ['comma(', 2281],
    ['huffman(run_length: true, ', 2280],
  ] as const) {
    it(`comes out exactly, one clock for each of its ${bits} bits: ${call}…)`, async () => {
      const rows = shuffled(S444);
      const files = { 'c.bench': SETTLING, 't.pat': rows.join('\n') };
      const scheme = await simulated(spec(`start unknown topoff ${call}sequences: "t.pat")`), files);
      const { design, outline, grading } = scheme;
      assert.deepEqual(
        design.topoff?.patterns.map((row) => vectorText(row).slice(0, 3)),
        rows,
      );
      assert.equal(outline.cycles, bits + 2);
      assert.ok(call.includes('run_length') ? outline.storage < bits : outline.storage === 16 * Math.ceil(bits / 16));
      const asGiven = gradeSteps(
        design.circuit,
        design.faults,
        sequentialSetup(design.circuit, 'unknown'),
        rows.map(parseVector),
      );
      assert.deepEqual(grading.firstDetected, asGiven);
      assert.equal(metric('entropy').read(scheme)?.toFixed(3), '0.754');
      await (call === 'huffman(' ? assertPlainAgrees : assertHardwareAgrees)(scheme);
    });
  }

  it('detects what random or learned patterns leave, and drives the resets', async () => {
    for (const items of [
      'patterns 0 topoff comma(run_length: true)',
      'generator hmmp(g, states: 3) patterns 30 topoff huffman()',
    ]) {
      const scheme = await simulated(spec(items), { 'c.bench': WATCHDOG });
      assert.equal(scheme.grading.detected, scheme.grading.total);
      await assertHardwareAgrees(scheme);
    }
    await assertHardwareAgrees(
      await simulated(spec('patterns 2 topoff huffman()', '"c.v" { reset clear }'), { 'c.v': MIXED_RESETS }),
    );
  });

  it('has a decoder that re-encoding makes smaller, and one with no state for a single vector', async () => {
    const files = {
      'c.bench': SETTLING,
      't.pat': shuffled({ ...S444, '000': 200 }).join('\n'),
      'one.pat': '110\n110\n110\n',
    };
    const area = async (reencode: boolean) => {
      const scheme = await simulated(spec(`topoff huffman(sequences: "t.pat", reencode: ${reencode})`), files);
      assertPlainAgrees(scheme);
      return metric('decoder_area').read(scheme)!;
    };
    assert.ok((await area(true)) < (await area(false)));
    await assertHardwareAgrees(await simulated(spec('topoff comma(sequences: "one.pat")'), files));
  });

  it('is shared by several CUTs, each of which gets all the coverage that it would alone', async () => {
    const cuts = 'cut a from "a.bench" cut m from "m.v" { reset clear }';
    const files = { 'a.bench': WATCHDOG, 'm.v': MIXED_RESETS };
    const scheme = (cut: string) => simulated(`${cuts} bist b { cut ${cut} patterns 3 topoff huffman() }`, files);
    const [both, a, m] = [await scheme('a, m'), await scheme('a'), await scheme('m')];
    assert.equal(both.grading.total, a.grading.total + m.grading.total);
    assert.ok(both.grading.detected >= a.grading.detected + m.grading.detected);
    await assertHardwareAgrees(both);
  });

  it('names the line of a ragged or empty file, as the learned generators do', async () => {
    for (const item of ['topoff comma(sequences: "t.pat")', 'generator imp(g, sequences: "t.pat")']) {
      for (const [text, line] of [
        ['000\n\n00\n', 3],
        ['* nothing\n', 1],
      ] as const) {
        const problem = (await problemsWith(spec(item), { 'c.bench': WATCHDOG, 't.pat': text })).at(-1);
        assert.deepEqual(
          [problem?.severity, path.basename(problem!.at.file), problem?.at.line],
          ['error', 't.pat', line],
        );
      }
    }
  });
});

/** Shows the last input, and the parity of the inputs since one that was 3. */
const CORE = `module vendor(input clk, input rst_n, input [1:0] code, output reg [1:0] last, output reg parity);
  always @(posedge clk) last <= code;
  always @(posedge clk or negedge rst_n) if (!rst_n) parity <= 0; else parity <= code != 3 && parity ^ code[0];
endmodule`;
const CORE_TEST = '11 xx x\n01 11 0\n00 01 1\n10 00 1\n01 10 1\n01 01 0\n00 01 1\n';
const CORE_PORTS =
  '{ module vendor clock clk reset rst_n active low inputs "code[1:0]" outputs "last[1:0]", parity sequences "v.pat" }';

describe('a core with no netlist', () => {
  needsTools('iverilog');
  const cuts = `cut v ${CORE_PORTS} cut w ${CORE_PORTS} cut c from "c.bench"`;
  const files = { 'v.pat': CORE_TEST, 'c.bench': SETTLING };

  for (const items of ['cut v', 'cut v start unknown', 'cut v, c, w patterns 20']) {
    it(`passes with its replay model and with the real core, and fails with a faulty one: ${items}`, async () => {
      const scheme = await simulated(`${cuts} bist b { ${items} topoff huffman() }`, files);
      assert.equal(metric('coverage').read(scheme) === undefined, !items.includes(','));
      assert.equal(metric('power.peak').read(scheme) === undefined, !items.includes(','));
      assert.equal(metric('toggles').read(scheme) === undefined, !items.includes(','));
      const folder = await scheme.write();
      assert.match(runIcarus(folder)[0], /^PASS/);
      rmSync(path.join(folder, 'b_cells.v'));
      const verdictWith = (core: string) => (
        writeFileSync(path.join(folder, 'core.v'), core),
        runIcarus(folder)[0].slice(0, 4)
      );
      assert.deepEqual([CORE, CORE.replace('^ code[0]', '| code[0]')].map(verdictWith), ['PASS', 'FAIL']);
    });
  }

  it('says what is missing', async () => {
    const message = async (items: string, test = CORE_TEST) =>
      (await problemsWith(`${cuts} bist b { ${items} }`, { ...files, 'v.pat': test })).at(-1)?.message ?? '';
    assert.match(await message('cut v'), /has no netlist.*Add: topoff huffman\(\)/);
    assert.match(await message('cut v patterns 9 topoff comma()'), /Leave out 'patterns'/);
    assert.match(await message('cut v topoff comma()', '11\n'), /each row needs its response/);
    assert.match(await message('cut v topoff comma()', `${CORE_TEST}00 00 x\n00 00 1\n`), /^1 known response bits/);
    assert.match(await message('cut v, c topoff comma(sequences: "v.pat")'), /One file cannot serve several/);
    await assert.rejects(planWith('cut v { inputs a }', {}), /needs a netlist/);
  });
});
