import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { classifyFaults } from '../../engine/atpg/classify.js';
import { FaultClass } from '../../engine/atpg/fault-class.js';
import { patternInputs, patternOutputs } from '../../engine/circuit/circuit.js';
import type { TestPoint } from '../../engine/circuit/circuit.js';
import { controllableNets, insertTestPoints } from '../../engine/circuit/test-points.js';
import { faultAt, faultNames, listStuckAtFaults } from '../../engine/faults/stuck-at.js';
import { readBench } from '../../engine/formats/bench.js';
import { range } from '../../engine/math/bits.js';
import { Random } from '../../engine/math/random.js';
import { respondPlain } from '../../engine/sim/plain.js';
import { assertHardwareAgrees } from '../support/conformance.js';
import { tool } from '../support/icarus.js';
import { needsShared, needsTools } from '../support/needs.js';
import { ROOT, shared } from '../support/paths.js';
import { randomBench } from '../support/random-circuit.js';
import { problemsWith, simulated } from '../support/schemes.js';

const WATCHPOINT = path.join(ROOT, 'examples/watchpoint/watchpoint.bench');
const ALU = path.join(ROOT, 'examples/alu/alu.v');

const spec = (netlist: string, items: string, scan = 'count 3', cut = '') => `cut c from "${netlist}" { ${cut} }
  scan s for c { ${scan} }
  bist b { scan s ${items} }`;

/** The item that puts both kinds of point on one in so many of the nets that can take them. */
async function scatteredPoints(text: string, spacing: number) {
  const { circuit } = (await simulated(text)).design;
  const controllable = controllableNets(circuit);
  const nets = circuit.names.filter((_, net) => controllable[net]).filter((_, index) => index % spacing === 0);
  assert.ok(nets.length > 5);
  return `testpoints [${nets.map((name, index) => `control "${name}" = ${index % 2}, observe "${name}"`)}]`;
}

describe('test points', () => {
  it("keep the CUT's faults by name and, while they let every net pass, by effect", () => {
    const property = fc.property(fc.nat(), (seed) => {
      const random = new Random(seed);
      const original = readBench(randomBench(seed, { inputs: 4, outputs: 3, flipFlops: 3, gates: 20 }), 'c.bench');
      const controllable = controllableNets(original);
      const points = random.distinct(8, 27).flatMap((net): TestPoint[] => {
        const control = { net, forces: random.below(2) as 0 | 1 };
        return controllable[net] ? [[control], [{ net }, control], [control, { net }]][random.below(3)] : [{ net }];
      });
      const circuit = insertTestPoints(original, points);
      const [before, after] = [listStuckAtFaults(original), listStuckAtFaults(circuit)];
      assert.deepEqual(faultNames(circuit, after), faultNames(original, before));
      const inputs = patternInputs(original).map(() => random.below(2));
      const passing = [...inputs, ...points.map(({ forces }) => 1 - (forces ?? 0))];
      for (const fault of range(before.count)) {
        const response = respondPlain(circuit, passing, faultAt(after, fault)).slice(
          0,
          patternOutputs(original).length,
        );
        assert.deepEqual(response, respondPlain(original, inputs, faultAt(before, fault)));
      }
    });
    fc.assert(property, { seed: 1 });
  });

  it('force and show their nets', () => {
    const original = readBench('INPUT(a)\nINPUT(b)\nOUTPUT(y)\nn = NOT(a)\ny = XOR(n, b)', 'c.bench');
    const net = original.names.indexOf('n');
    const circuit = insertTestPoints(original, [{ net, forces: 1 }, { net }]);
    assert.deepEqual([...respondPlain(circuit, [1, 0, 0, 1])], [0, 0, 0]);
    assert.deepEqual([...respondPlain(circuit, [1, 0, 1, 1])], [1, 1, 0]);
  });

  it('chosen by cop raise the coverage, and can be written out as a list', async () => {
    const plain = await simulated(spec(WATCHPOINT, 'patterns 1000'));
    const chosen = await simulated(spec(WATCHPOINT, 'patterns 1000 testpoints cop(count: 5)'));
    assert.equal(chosen.grading.total, plain.grading.total);
    assert.ok(
      plain.grading.detected < 0.9 * plain.grading.total && chosen.grading.detected > 0.98 * plain.grading.total,
    );
    assert.ok(chosen.outline.area > plain.outline.area + 5 * 8);
    const [{ fix }] = chosen.design.problems;
    assert.ok(fix?.kind === 'replace');
    const listed = await simulated(spec(WATCHPOINT, `patterns 1000 testpoints ${fix.text}`));
    assert.equal(listed.grading.signature, chosen.grading.signature);
  });

  it('are refused, each at its name, where they cannot stand', async () => {
    const points = 'testpoints [\nobserve nowhere,\ncontrol overflow = 0,\nobserve hit,\nobserve hit]';
    const problems = await problemsWith(spec(WATCHPOINT, points), {});
    const expected = [/^4 .*no net 'nowhere'/, /^5 'overflow' cannot be controlled/, /^7 'hit' already has/];
    assert.equal(problems.length, expected.length);
    problems.forEach(({ at, message }, index) => assert.match(`${at.line} ${message}`, expected[index]));
    const [noScan] = await problemsWith(`cut c from "${WATCHPOINT}" bist b { cut c testpoints [observe hit] }`, {});
    assert.match(noScan.message, /Add 'scan'/);
  });

  describe('in Verilog', () => {
    needsTools('iverilog', 'verilator', 'yosys');

    it('do what was predicted, beside listed chains and before a top-off', async () => {
      const cells = [...range(20).map((bit) => `watched${bit}`), ...range(8).map((bit) => `count${bit}`)];
      const items = 'patterns 30 testpoints [control low = 1, control keep = 0, observe low] topoff reseeding()';
      const scheme = await simulated(spec(WATCHPOINT, items, `chain all = [${cells}]`));
      await assertHardwareAgrees(scheme);
      assert.equal(scheme.grading.detected, scheme.grading.total);
    });

    it('leave the circuit as it was outside a test, as Yosys proves', async () => {
      const item = await scatteredPoints(spec(ALU, 'patterns 1'), 20);
      const folder = await (await simulated(spec(ALU, `patterns 9 ${item}`))).write();
      const prove = (test: number) => {
        const text = readFileSync(path.join(folder, 'b_cut.v'), 'utf8');
        const tied = text.replace('input wire bist_test,', '').replace(/^\);$/m, `); wire bist_test = 1'b${test};`);
        writeFileSync(path.join(folder, 'tied.txt'), tied);
        const read = `read_verilog tied.txt "${ALU}"; proc; opt -full b_cut; delete -port b_cut/bist_*; opt_clean; async2sync`;
        tool(
          folder,
          'yosys',
          '-q',
          '-p',
          `${read}; equiv_make alu b_cut both; equiv_simple both; equiv_induct both; equiv_status -assert both`,
        );
      };
      prove(0);
      assert.throws(() => prove(1), /unproven/);
    });
  });

  describe('in public circuits', () => {
    needsShared();
    needsTools('iverilog', 'verilator');

    it('go between library cells, beside the chains that the netlist has', async () => {
      const library = `library "${shared('benchmarks/liberty/nangate45_typ.lib.gz')}"`;
      const netlist = shared('benchmarks/mapped/fan-nangate45/s510.v');
      const item = await scatteredPoints(spec(netlist, 'patterns 1', 'existing', library), 9);
      await assertHardwareAgrees(await simulated(spec(netlist, `patterns 20 ${item}`, 'existing', library)));
    });

    it('take s9234 past 98% test coverage, 20 of them', async () => {
      const netlist = shared('benchmarks/iscas89/s9234.bench');
      const { design, grading } = await simulated(
        spec(netlist, 'patterns 32_768 testpoints cop(count: 20)', 'count 32'),
      );
      const classes = await classifyFaults(design.circuit, design.faults, grading.firstDetected);
      const redundant = classes.filter((each) => each === FaultClass.Redundant).length;
      assert.ok(grading.detected >= 0.98 * (grading.total - redundant));
    });
  });
});
