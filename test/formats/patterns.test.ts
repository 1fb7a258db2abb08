import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Problem } from '../../engine/circuit/problem.js';
import { findMismatches } from '../../engine/flow/replay.js';
import { faultSimulate, readBench, readLiberty, readPatterns, readStil, readVerilog } from '../../library/index.js';
import { AWKWARD } from '../support/awkward-netlist.js';
import { LIBERTY } from '../support/cell-library.js';
import { bistro } from '../support/command.js';
import { assertRefused } from '../support/netlists.js';
import { randomBench } from '../support/random-circuit.js';
import { scratch } from '../support/scratch.js';
import { SHIFTER, SHIFTER_STIL } from '../support/stil-sample.js';

describe('pattern rows', () => {
  const circuit = readBench(
    'INPUT(a)\nINPUT(b)\nOUTPUT(y)\nOUTPUT(z)\ny = AND(a, b)\nz = NOT(q)\nq = DFF(a)',
    't.bench',
  );
  const read = (text: string) => readPatterns(text, 't.pat', circuit);

  it('are read with or without numbers, responses and comments', () => {
    assert.deepEqual(read('* head\n1: 110 1x1\n\n01 X # note\n  3:0-1'), {
      inputs: ['110', '01X', '0X1'],
      expected: ['1X1', undefined, undefined],
      lines: [2, 4, 5],
    });
  });

  it('are refused where they do not fit', () => {
    assertRefused(() => read('110\n11'), 2, /has 2 bits, but t takes 3 \(2 inputs, then 1 flip-flops\).*without scan/);
    assertRefused(() => read('1: 1101 11'), 1, /has 4 and 2 bits/);
    assertRefused(() => read('120'), 1, /"2" is no bit/);
    assertRefused(() => read('* nothing'), 1, /no patterns/);
  });

  it('detect nothing at an output that they mask', async () => {
    const detected = async (text: string) =>
      (await faultSimulate(circuit, read(text))).faults.flatMap(({ name, pattern }) => (pattern ? [name] : []));
    assert.deepEqual((await detected('110 1XX')).sort(), ['a /0', 'y /0']);
    assert.deepEqual((await detected('110 X11')).sort(), ['a /0', 'a->a_PO /0', 'z /0']);
  });

  it('detect with X only what every fill detects', async () => {
    const random = readBench(randomBench(5, { inputs: 5, outputs: 4, flipFlops: 2, gates: 40 }), 't.bench');
    const detected = async (bits: string) =>
      (await faultSimulate(random, [bits])).faults.map(({ pattern }) => pattern !== null);
    const sure = await detected('1X01X10');
    assert.ok(sure.includes(true));
    for (const fill of ['1001010', '1101010', '1001110', '1101110']) {
      const found = await detected(fill);
      assert.ok(sure.every((isSure, fault) => !isSure || found[fault]));
    }
    assert.equal((await faultSimulate(circuit, ['XXX'])).detected, 0);
  });

  it('make faultsim fail where a response is wrong', () => {
    const folder = scratch({ 't.bench': 'INPUT(a)\nOUTPUT(y)\ny = NOT(a)', 't.pat': '1: 0 1\n2: 1 1' });
    const { status, stderr, json } = bistro(folder, 'faultsim', 't.bench', '--patterns', 't.pat', '--json');
    assert.equal(status, 1);
    assert.equal(json().mismatches, 1);
    assert.match(stderr, /t.pat:2:1: warning: Mismatch: the file expects 1 at y, but the netlist gives 0/);
  });
});

describe('STIL', () => {
  const circuit = readVerilog(SHIFTER, 't.v', { libraries: [readLiberty(LIBERTY, 'small.lib')] });
  const read = (text: string, problems?: Problem[]) => readStil(text, 't.stil', circuit, problems);
  // Bits: se, si, a[1], a[0], first, second; then so, y, first, second. The second pattern has no capture clock.
  const inputs = ['001011', '000X01'];
  const expected = ['1010', 'X1XX'];

  it('follows groups, macros, loops, waveforms and inversions', () => {
    const patterns = read(SHIFTER_STIL);
    assert.deepEqual([patterns.inputs, patterns.expected], [inputs, expected]);
    assert.deepEqual(findMismatches(circuit, patterns, 't.stil'), []);
  });

  it('traces the netlist where the file names no cells', () => {
    assert.deepEqual(read(SHIFTER_STIL.replace(/ScanCells.*/, '')), read(SHIFTER_STIL));
  });

  it('warns of an unload that it cannot check', () => {
    const problems: Problem[] = [];
    read(SHIFTER_STIL.replace('"so" = HH', '"so" = HL'), problems);
    assert.match(problems[0].message, /1 unloads expect a change that no capture clock makes/);
  });

  for (const [from, to, line, message] of [
    ['"y" Out;', '"y" Out; "w" Out;', 2, /has no port w/],
    ['ScanStructures', 'ScanStructure', 7, /starts no block of STIL/],
    ['ScanOut "so";', '', 18, /so is given scan data, but is in no ScanChain/],
    ['ScanLength 2', 'ScanLength 3', 7, /has 3 cells, but the netlist has 2 scan cells behind si/],
    ['Macro idle;', 'Macro busy;', 15, /"busy" is not defined/],
    ['Macro idle;', 'Loop 99999999999 { Macro idle; }', 15, /run too long/],
    ['idle { V', 'idle { Macro idle; V', 13, /use itself/],
    ['"si" = 01;', '"si" = 0;', 16, /gets 1 bits, but its chain has 2/],
    ['"si" = 01;', '"si" = \\r99999999999 0;', 16, /longer than the limit/],
    ['po = HL; }', 'po = HL; } V { "clk" = K; }', 17, /single-capture/],
    ['Macro idle;', 'Goto there;', 15, /"Goto there" is not read/],
  ] as const) {
    it(`refuses at line ${line}: ${message.source}`, () =>
      assertRefused(() => read(SHIFTER_STIL.replace(from, to)), line, message));
  }

  for (const [name, netlist, scan] of [
    ['t.bench', randomBench(3, { inputs: 6, outputs: 5, flipFlops: 11, gates: 150 }), true],
    ['t.bench', randomBench(4, { inputs: 12, outputs: 5, flipFlops: 0, gates: 150 }), false],
    ['t.v', AWKWARD, true],
  ] as const) {
    it(`from a scheme ${scan ? 'with' : 'without'} scan on ${name} reads back to the same coverage`, () => {
      const folder = scratch({
        [name]: netlist,
        'small.lib': LIBERTY,
        'a.bist': `cut c from "${name}" { library "small.lib" } scan s for c { count 3 }
          bist b { ${scan ? 'scan s' : 'cut c'} patterns 9 emit stil, vectors }`,
      });
      const [{ coverage }] = bistro(folder, 'run', 'a.bist', '--json').json().schemes;
      for (const file of ['generated/b/b.stil', 'generated/b/b.pat']) {
        const replayed = bistro(
          folder,
          'faultsim',
          name,
          '--library',
          'small.lib',
          '--patterns',
          file,
          '--json',
        ).json();
        assert.deepEqual([replayed.coverage, replayed.patterns, replayed.mismatches], [coverage, 9, 0]);
      }
      assert.equal(readFileSync(path.join(folder, 'generated/b/b.stil'), 'utf8').includes('ScanStructures'), scan);
    });
  }

  it('gives a test without scan a clock for each pattern, after its reset', () => {
    const folder = scratch({
      't.bench': 'INPUT(a)\nOUTPUT(q)\nq = DFF(n)\nn = XOR(a, q)',
      'a.bist': 'cut c from "t.bench" bist b { cut c patterns 5 emit stil, vectors }',
    });
    assert.equal(bistro(folder, 'run', 'a.bist').status, 0);
    const [stil, rows] = ['b.stil', 'b.pat'].map((name) =>
      readFileSync(path.join(folder, 'generated/b', name), 'utf8'),
    );
    const cycles = [
      ...stil.matchAll(/V \{ "all inputs" = (.); "all outputs" = (.); "bist_clear" = (.); "bist_clock" = P; \}/g),
    ];
    const wanted = [...rows.matchAll(/^\d+: (.) (.)$/gm)].map(([, input, output]) => `${input}${'LH'[output]}0`);
    assert.deepEqual(
      cycles.map((match) => match.slice(1).join('')),
      ['0X1', ...wanted],
    );
  });
});
