import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { classifyFaults } from '../../engine/atpg/classify.js';
import { FaultClass } from '../../engine/atpg/fault-class.js';
import { patternInputs } from '../../engine/circuit/circuit.js';
import { coveragePercent } from '../../engine/flow/metrics.js';
import { range } from '../../engine/math/bits.js';
import { Random } from '../../engine/math/random.js';
import { assertHardwareAgrees, assertPlainAgrees } from '../support/conformance.js';
import { contains, randomCube, text } from '../support/cubes.js';
import { runIcarus, tool, verilogIn } from '../support/icarus.js';
import { needsShared, needsTools } from '../support/needs.js';
import { ROOT, shared } from '../support/paths.js';
import { randomBench } from '../support/random-circuit.js';
import { newRunner } from '../support/runner.js';
import { planWith, problemsWith, simulated } from '../support/schemes.js';

const WATCHPOINT = path.join(ROOT, 'examples/watchpoint/watchpoint.bench');
const AND = 'INPUT(a)\nINPUT(b)\nINPUT(c)\nINPUT(d)\nINPUT(e)\nOUTPUT(y)\ny = AND(a, b, c, d, e)\n';
/** Its output is 1 for 10110 alone. */
const WORD = AND.replace('y = AND(a, b, c, d, e)', 'n = NOR(b, e)\ny = AND(a, c, d, n)');

const spec = (netlist: string, chains: number, items: string, cut = '') => `cut c from "${netlist}" { ${cut} }
  scan s for c { count ${chains || 1} }
  bist b { cut c ${chains > 0 ? 'scan s' : ''} ${items} }`;

/** The calls that encode any cube, each without its closing bracket. */
const COMPLETE = [
  'reseeding(per_seed: 1',
  'reseeding(per_seed: 3',
  'binary_machine(index: counter',
  'binary_machine(index: lfsr',
  'bit_flipping(',
  'folding_seeds(seeds: plain',
  'folding_seeds(seeds: lfsr',
  'block_code(length: 5, vectors: 6, evaluations: 100',
  'nine_code(stream: tester',
  'nine_code(huffman: true',
  'sparse_code(header: 4',
];
const LIMITED = ['expander(r: 2, stream: tester', 'expander(r: 3, code: linear', 'seed_search('];

const withCubes = (call: string) => `topoff ${call}${call.endsWith('(') ? '' : ', '}cubes: "own.pat")`;

describe('a top-off', () => {
  for (const call of [...COMPLETE, ...LIMITED]) {
    it(`by ${call}) puts every care bit on the CUT, or names the cube that it cannot`, async () => {
      const fewestChains = call.startsWith('seed_search') ? 1 : 0;
      const property = fc.asyncProperty(fc.nat(), fc.integer({ min: fewestChains, max: 4 }), async (seed, chains) => {
        const random = new Random(seed);
        const size = { inputs: 3 + random.below(8), outputs: 2, flipFlops: chains && random.below(9), gates: 8 };
        const cubes = range(1 + random.below(6)).map(() =>
          randomCube(size.inputs + size.flipFlops, random.fraction(), random),
        );
        const files = { 'c.bench': randomBench(seed, size), 'own.pat': cubes.map(text).join('\n') };
        const patterns = 1 + random.below(3);
        const scheme = await simulated(spec('c.bench', chains, `patterns ${patterns} ${withCubes(call)}`), files);

        const inputs = patternInputs(scheme.design.circuit);
        const applied = assertPlainAgrees(scheme)
          .filter(({ captures }) => captures)
          .slice(patterns)
          .map(({ nets }) => inputs.map((net) => nets[net]));
        const lost = range(cubes.length).filter((index) => !applied.some((pattern) => contains(pattern, cubes[index])));
        const named = scheme.design.problems.flatMap(
          ({ message }) => /cannot encode lines? ([\d, ]+) of/.exec(message)?.[1] ?? [],
        );
        assert.equal(named.join(), lost.map((index) => index + 1).join(', '));
        assert.ok(lost.length === 0 || LIMITED.includes(call));
      });
      await fc.assert(property, {
        seed: 1,
        numRuns: 12,
        examples: [
          [1, fewestChains],
          [2, 1],
        ],
      });
    });
  }

  it('leaves the random patterns as they are, and detects the rest', async () => {
    const before = await simulated(spec(WATCHPOINT, 4, 'patterns 510'));
    assert.ok(before.grading.detected < 0.9 * before.grading.total);
    for (const call of COMPLETE) {
      const { grading, design } = await simulated(spec(WATCHPOINT, 4, `patterns 510 topoff ${call})`));
      assert.deepEqual(
        grading.firstDetected.map((first) => (first > 510 ? 0 : first)),
        before.grading.firstDetected,
      );
      assert.deepEqual([grading.detected, design.problems], [grading.total, []]);
    }
  });

  for (const faults of [
    'transition(launch: capture)',
    'transition(launch: shift)',
    'path_delay(paths: 20, launch: shift)',
  ]) {
    it(`detects every testable fault of ${faults}`, async () => {
      const calls = [
        'reseeding()',
        'binary_machine()',
        'bit_flipping()',
        'folding_seeds()',
        'nine_code()',
        'sparse_code()',
      ];
      for (const call of calls) {
        const { design, grading } = await simulated(spec(WATCHPOINT, 4, `patterns 20 faults ${faults} topoff ${call}`));
        const classes = await classifyFaults(design.circuit, design.faults, grading.firstDetected);
        assert.equal(grading.detected, classes.filter((each) => each === FaultClass.Testable).length);
        assert.ok(grading.firstDetected.some((first) => first > 20));
      }
    });
  }

  it('finds low-transition seeds for paths', async () => {
    const items = 'patterns 20 faults path_delay(paths: 20)';
    const random = await simulated(spec(WATCHPOINT, 4, items));
    const { grading } = await simulated(spec(WATCHPOINT, 4, `${items} topoff seed_search()`));
    assert.deepEqual([random.grading.detected, grading.detected, grading.total], [0, 10, 10]);
  });

  it('counts its ROM in storage, and stops at a coverage for less of it', async () => {
    const full = await simulated(spec(WATCHPOINT, 4, 'patterns 100 topoff reseeding()'));
    const part = await simulated(spec(WATCHPOINT, 4, 'patterns 100 topoff reseeding(coverage: 90%)'));
    const coverage = coveragePercent(part.grading.detected, part.grading.total);
    assert.ok(coverage >= 90 && coverage < 100 && part.outline.storage < full.outline.storage / 2);
    const words = [
      ...readFileSync(path.join(await full.write(), 'b_bist.v'), 'utf8').matchAll(/'d\d+: seed_at = (\d+)'h/g),
    ];
    assert.equal(
      words.reduce((bits, [, width]) => bits + Number(width), 0),
      full.outline.storage,
    );
  });

  it('gives a peak of power the clock that it falls on, stalls counted', async () => {
    const files = { 'c.bench': AND, 'own.pat': '00000\n11111' };
    const scheme = await simulated(spec('c.bench', 0, `patterns 1 ${withCubes('nine_code(')}`), files);
    const moments = assertPlainAgrees(scheme);
    assert.ok(scheme.outline.topoff!.stalls > 10);
    assert.equal(
      scheme.activity.capture.peak!.clock,
      moments.findLastIndex(({ captures }) => captures),
    );
  });

  it('is worked out again when its cubes change, and only then', async () => {
    const runner = newRunner();
    const { file, schemes } = await planWith(spec('c.bench', 0, withCubes('nine_code(')), {
      'c.bench': AND,
      'own.pat': '11111',
    });
    const first = await runner.outline(schemes[0]);
    assert.equal(await runner.outline({ ...schemes[0], at: { file, line: 9, column: 1 } }), first);
    writeFileSync(path.join(path.dirname(file), 'own.pat'), '11111\n0XXXX');
    assert.deepEqual([first.patterns, (await runner.outline(schemes[0])).patterns], [10_001, 10_002]);
  });

  describe('says so', () => {
    const cases: Record<string, [string, string, RegExp]> = {
      'where a cube has the wrong width': [
        spec('c.bench', 0, withCubes('reseeding(')),
        '11111\n\n1X1',
        /^error 3: This row has 3 bits/,
      ],
      'where a cube contradicts a held input': [
        spec('c.bench', 0, withCubes('reseeding('), 'constrain b = 0'),
        'X0XXX\n11XXX',
        /^error 2: Bit 2 sets 'b' to 1/,
      ],
      'where the file is missing': [
        spec('c.bench', 0, 'topoff reseeding(cubes: "none")'),
        '',
        /^error 3: Cannot read .*none/,
      ],
      'where a cube has no seed': [
        spec('word.bench', 1, `patterns 1 ${withCubes('seed_search(')}`),
        '10110',
        /^warning 3: seed_search cannot encode line 1 of .*own.pat. That loses y \/0\./,
      ],
      'where a fault has no slice': [
        spec(WATCHPOINT, 40, 'patterns 9 topoff expander(r: 1)'),
        '',
        /^warning 3: expander found no way to apply a test for \d+ of the \d+ faults left: \w/,
      ],
      'where an expander is too large': [
        spec(WATCHPOINT, 50, 'topoff expander(r: 6)'),
        '',
        /^error 3: .*r: 6 works for up to 32 chains, and r: 4 for these 50/,
      ],
      'where a linear expander is': [
        spec(WATCHPOINT, 50, 'topoff expander(r: 7, code: linear)'),
        '',
        /^error 3: .*r: 7 works for up to \d+ chains, and r: 5 for/,
      ],
      'where 9C gets an odd length': [
        spec('c.bench', 0, 'topoff nine_code(length: 7)'),
        '',
        /^error 3: .*Write 6 or 8/,
      ],
      'where the coverage is out of reach': [
        spec('c.bench', 0, `patterns 1 ${withCubes('reseeding(coverage: 100%')}`),
        '11111',
        /^warning 3: The cubes bring the coverage only to \d/,
      ],
      'where nothing is left to do': [spec('c.bench', 0, 'topoff block_code()'), '', /^info 3: .*no decoder is built/],
      'where the CUT has no scan': [
        spec(WATCHPOINT, 0, 'topoff reseeding()'),
        '',
        /^error 3: .*this scheme is non-scan/,
      ],
    };
    for (const [name, [text, cubes, expected]] of Object.entries(cases)) {
      it(name, async () => {
        const problems = await problemsWith(text, { 'c.bench': AND, 'word.bench': WORD, 'own.pat': cubes });
        assert.match(
          problems.map(({ severity, at, message }) => `${severity} ${at.line}: ${message}`).join('\n'),
          expected,
        );
      });
    }
  });

  describe('in Verilog', () => {
    needsTools('iverilog', 'verilator', 'yosys');

    it('fails with a fault that only the top-off detects, and passes a second run', async () => {
      const scheme = await simulated(spec(WATCHPOINT, 5, 'patterns 40 topoff nine_code(stream: tester)'));
      await assertHardwareAgrees(scheme);
    });

    for (const launch of ['capture', 'shift']) {
      it(`stalls an at-speed test with test points, launching on ${launch}`, async () => {
        const items = `patterns 5 faults transition(launch: ${launch}) testpoints [control low = 1] topoff nine_code(coverage: 50%)`;
        const scheme = await simulated(spec(WATCHPOINT, 5, items));
        assert.ok(scheme.outline.topoff!.stalls > 0);
        await assertHardwareAgrees(scheme);
      });
    }

    it('takes from the tester just the words that are written for it', async () => {
      const scheme = await simulated(spec(WATCHPOINT, 6, 'patterns 9 topoff expander(r: 3, stream: tester)'));
      const folder = await scheme.write();
      const words = readFileSync(path.join(folder, 'b.stream'), 'utf8')
        .split('\n')
        .filter((line) => /^[01]/.test(line));
      const probe =
        'module probe; always @(posedge b_tb.clock) if (b_tb.stream_take) $display("%b", b_tb.stream); endmodule';
      assert.deepEqual(runIcarus(folder, probe).slice(0, -1), words);
      assert.equal(words.join('').length, scheme.outline.storage);
    });

    it('synthesizes, with its ROM and its clock gate', async () => {
      const folder = await (await simulated(spec(WATCHPOINT, 5, 'patterns 40 topoff sparse_code(header: 4)'))).write();
      tool(folder, 'yosys', '-q', '-p', 'read_verilog b_bist.v b_cut.v; synth -top b_bist; check -assert');
    });
  });

  describe('of public circuits', () => {
    needsShared();
    needsTools('iverilog', 'verilator');

    it('stalls a CUT of library cells', async () => {
      const library = `library "${shared('benchmarks/liberty/nangate45_typ.lib.gz')}"`;
      const netlist = shared('benchmarks/mapped/fan-nangate45/s208.v');
      await assertHardwareAgrees(await simulated(spec(netlist, 3, 'patterns 5 topoff nine_code()', library)));
    });

    it('detects every testable fault of s5378 by each complete method', async () => {
      const runner = newRunner();
      const calls = [
        'reseeding',
        'binary_machine',
        'bit_flipping',
        'folding_seeds',
        'block_code',
        'nine_code',
        'sparse_code',
      ];
      for (const call of calls) {
        const { grading, outline } = await simulated(
          spec(shared('benchmarks/iscas89/s5378.bench'), 8, `topoff ${call}()`),
          {},
          runner,
        );
        assert.equal(grading.total - grading.detected, 40);
        assert.ok(call !== 'reseeding' || outline.storage <= 1.3 * outline.topoff!.careBits);
      }
    });

    it('passes in Verilator on s9234', async function () {
      this.timeout(300_000);
      const scheme = await simulated(
        spec(shared('benchmarks/iscas89/s9234.bench'), 16, 'topoff block_code(evaluations: 2000)'),
      );
      const folder = await scheme.write();
      tool(
        folder,
        'verilator',
        '--binary',
        '-Wno-fatal',
        '-MAKEFLAGS',
        'OPT_FAST=-O0 OPT_GLOBAL=-O0',
        '--top-module',
        'b_tb',
        ...verilogIn(folder),
      );
      assert.match(tool(folder, 'obj_dir/Vb_tb'), /^PASS signature/);
      assert.equal(scheme.grading.total - scheme.grading.detected, 452);
    });
  });
});
