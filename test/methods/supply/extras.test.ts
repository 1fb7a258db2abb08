import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { CutNames } from '../../../engine/emit/cut-names.js';
import { range } from '../../../engine/math/bits.js';
import { measureSequence, randomActivity } from '../../../engine/methods/supply/droop-test/measure.js';
import { satisfy } from '../../../engine/methods/supply/droop-test/satisfy.js';
import { firstSequence, improveSequence } from '../../../engine/methods/supply/droop-test/search.js';
import { passes } from '../../../engine/methods/supply/via-bist.js';
import { UNHURRIED } from '../../../engine/sim/pace.js';
import { assertNear, circuitOf, COMBINATIONAL, complaint, SEQUENTIAL, specOf, supplied } from '../../supply/support.js';
import { iscas } from '../../support/golden.js';
import { tool } from '../../support/icarus.js';
import { needsShared, needsTools } from '../../support/needs.js';
import { ROOT } from '../../support/paths.js';
import { simulated } from '../../support/schemes.js';
import { scratch } from '../../support/scratch.js';

function icarus(files: Record<string, string>) {
  const folder = scratch(files);
  assert.equal(tool(folder, 'iverilog', ...Object.keys(files)), '');
  return tool(folder, 'vvp', '-n', 'a.out').trim().split('\n');
}

function textsIn(folder: string, ...names: string[]) {
  return names.map((name) => readFileSync(path.join(folder, name), 'utf8'));
}

describe('via_bist', () => {
  needsTools('iverilog', 'verilator', 'yosys');

  it('lets just the two alternating combinations of stuck vias escape, and with an anchor none', () => {
    for (const width of [2, 3, 4, 5, 6]) {
      const combinations = range(3 ** width - 1).map((number) => number.toString(3).padStart(width, '0'));
      const escaping = (anchor) =>
        combinations.filter((stuck) =>
          passes(width, anchor, (via, first) => (stuck[via] === '2' ? first ^ (via & 1) : Number(stuck[via]))),
        );
      assert.deepEqual(
        escaping(false),
        ['010101', '101010'].map((bits) => bits.slice(0, width)),
      );
      assert.deepEqual(escaping(true), []);
    }
  });

  for (const call of ['group: 4', 'checker: xor, anchor: true']) {
    it(`(${call}) passes in Icarus, fails on each fault that it claims, and keeps its checkers in synthesis`, async () => {
      const scheme = await supplied('tiers 2', `scan s patterns 2 extra via_bist(${call})`);
      const { groups, count, coverage, dual } = scheme.design.extras.vias;
      const folder = await scheme.write();
      const [vias, bench] = textsIn(folder, 'b_vias.v', 'b_vias_tb.vt');
      assert.deepEqual(icarus({ 'v.v': vias, 'tb.v': bench }), ['PASS']);
      assert.equal(tool(folder, 'verilator', '--lint-only', 'b_vias.v'), '');

      const nets = groups.flatMap((group) => group.nets.map((net) => scheme.design.circuit.names[net]));
      const missed = [...(scheme.design.problems.at(-1)?.message ?? '').matchAll(/(\w+) with (\w+)/g)];
      const inRow = groups.flatMap((group) => group.nets.map((_, via) => via > 0));
      const short = (winner, loser) => `loser = ${loser}; winner = ${winner};`;
      const detected = [
        ...range(count).flatMap((via) => [short(count, via), short(count + 1, via)]),
        ...range(count).flatMap((via) => (inRow[via] ? [short(via - 1, via)] : [])),
      ];
      const escaping = [...missed.map(([, a, b]) => short(nets.indexOf(a), nets.indexOf(b))), short(0, 0)];
      const runs = [...detected, ...escaping].map(
        (fault) =>
          `${fault} @(negedge clock) start = 1; @(negedge clock) start = 0; repeat (2) @(negedge clock); $display(pass);`,
      );
      const faulty = bench
        .replace(
          /far = near;/,
          `far; integer winner, loser; wire [${count + 1}:0] sources = {2'b10, near};
          assign far = near & ~(${count}'d1 << loser) | {${count}{sources[winner]}} & (${count}'d1 << loser);`,
        )
        .replace(
          /initial begin[^]*\$finish;/,
          () => `initial begin #1 reset_n = 0; #1 reset_n = 1; ${runs.join('\n')} $finish;`,
        );
      assert.deepEqual(icarus({ 'v.v': vias, 'tb.v': faulty }), [
        ...detected.map(() => '0'),
        ...escaping.map(() => '1'),
      ]);
      assert.deepEqual([coverage.stuckAt, coverage.opens, coverage.shorts < 100], [100, 100, missed.length > 0]);

      const checkers = (kind) =>
        `select -assert-count ${kind === 'xor' || dual ? groups.length : 0} b_vias/check_${kind}_* b_vias/c:* %i`;
      tool(
        folder,
        'yosys',
        '-q',
        '-p',
        `read_verilog b_vias.v; synth -flatten -top b_vias; ${checkers('xor')}; ${checkers('xnor')}`,
      );
    });
  }
});

describe('droop_test', () => {
  describe('on the smallest public circuits', () => {
    needsShared();

    function goalOf(name, victim, aggressors, quiet) {
      const circuit = iscas(name);
      const net = (each) => circuit.names.indexOf(each);
      return {
        circuit,
        victim: net(victim),
        rises: true,
        aggressors: aggressors.split(' ').map(net),
        quiet,
        frames: 2 * quiet,
      };
    }

    it('measures the golden sequence of s27, and random activity', () => {
      const bits = Uint8Array.from('010 0010 0010 0010 1101 0010 1011'.replaceAll(' ', ''), Number);
      const { activity, quiet, busy, switching } = measureSequence(goalOf('s27', 'G11', 'G8 G10 G12 G15 G16', 3), bits);
      assertNear(
        [...activity, quiet, busy],
        [0, 0, 13, 11, 11, 0, 12].map((toggles) => (100 * toggles) / 17),
      );
      assert.deepEqual(switching, ['G12', 'G15', 'G16']);
      assertNear([randomActivity(iscas('c17')), randomActivity(iscas('s27'))], [47.02, 34.44], 1);
    });

    it('reaches the optimum of aggressors and quiet, and nearly that of activity', async () => {
      const cases = [
        [goalOf('c17', '11', '1 2 10 16 19', 10), 2, 90.9],
        [goalOf('s27', 'G11', 'G8 G10 G12 G15 G16', 10), 3, 65.4],
      ];
      for (const [goal, aggressors, most] of cases) {
        const found = measureSequence(
          goal,
          await improveSequence(goal, await firstSequence(goal, UNHURRIED), 60, UNHURRIED),
        );
        assert.deepEqual([found.switching.length, found.quiet], [aggressors, 0]);
        assertNear([found.busy], [most - 3], 3.05);
      }
    });
  });

  it('finds by SAT what random sequences miss', async () => {
    const names = range(24).map((input) => `a${input}`);
    const circuit = circuitOf(
      `${names.map((name) => `INPUT(${name})`).join('\n')}\nOUTPUT(y)\nv = AND(${names})\nq = DFF(a0)\ny = NOR(v, q)`,
    );
    const goal = { circuit, victim: circuit.names.indexOf('v'), rises: true, aggressors: [], quiet: 3, frames: 6 };
    assert.equal(
      measureSequence(goal, await firstSequence(goal, UNHURRIED))
        .frames.at(-1)
        .inputs.join(''),
      '1'.repeat(24),
    );
    assert.equal(await satisfy({ ...goal, rises: false }, UNHURRIED), 'impossible');
  });

  it('says why a victim will not do', async () => {
    const netlist = 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\nv = AND(a, b)\ny = OR(v, a)';
    assert.match(await complaint('', 'extra droop_test(victim: v)', netlist), /:3: No sequence makes 'v' rise/);
    assert.match(await complaint('', 'extra droop_test(victim: "w[1]")', netlist), /:3: .* has no net 'w\[1\]'/);
  });

  describe('in Icarus', () => {
    needsTools('iverilog');
    const uart = readFileSync(path.join(ROOT, 'examples/uart/uart.v'), 'utf8');

    for (const [file, netlist, scan] of [
      ['c.bench', COMBINATIONAL, ''],
      ['c.bench', SEQUENTIAL, 'scan s'],
      ['c.v', uart, 'scan s'],
    ]) {
      it(`passes, and fails with a victim that is late on the last clock: ${file} ${scan}`, async () => {
        const spec = specOf('', `${scan} patterns 2 extra droop_test(edge: fall, effort: 10)`);
        const scheme = await simulated(spec.replace('c.bench', file), { [file]: netlist });
        const { circuit, extras } = scheme.design;
        const [cut, bench] = textsIn(await scheme.write(), 'b_cut.v', 'b_droop_tb.vt');
        assert.deepEqual(icarus({ 'cut.v': cut, 'tb.v': bench }), ['PASS']);
        const victim = `dut.${new CutNames(circuit).nets[circuit.names.indexOf(extras.sequence.victim)]}`;
        const late = bench.replace(
          /(apply\([^;]*;)\s*(shifting = 1'b1;)/,
          `force ${victim} = 1; $1 release ${victim}; $2`,
        );
        assert.deepEqual(icarus({ 'cut.v': cut, 'tb.v': late }), ['FAIL']);
      });
    }
  });
});

describe('sdql', () => {
  it('adds up the defects between the two slacks of each fault', async () => {
    // Every gate and input takes 100 ps. The long way from a to y is blocked, so a is tested only through z.
    const netlist = 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\nOUTPUT(z)\nz = NOT(a)\nm = NOT(a)\nk = XOR(b, b)\ny = AND(m, k)';
    const supply = 'frequency 2 GHz assume gate_delay = 0.1 ns, load_delay = 0 ps';
    const scheme = 'scan s faults transition(launch: shift) patterns 200 extra sdql(top: 50%, size: 100, rate: 2)';
    const { outline, grading } = await supplied(supply, scheme, netlist);
    const undetected = grading.total - grading.detected;
    // Both faults of a's stem are found on a path of 2 in place of 3. All that are missed lie on a path of 3.
    const level = (gate) =>
      2 * ((undetected + 2) * Math.exp(-(500 - 3 * gate) / 100) - 2 * Math.exp(-(500 - 2 * gate) / 100));
    assertNear([outline.extras.quality.nominal, outline.extras.quality.slowed], [level(100), level(150)]);
  });
});
