import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { faultAt, faultNames } from '../../engine/faults/stuck-at.js';
import { range } from '../../engine/math/bits.js';
import { assertHardwareAgrees, assertPlainAgrees } from '../support/conformance.js';
import { passesWithFaults, runIcarus } from '../support/icarus.js';
import { needsShared, needsTools } from '../support/needs.js';
import { shared } from '../support/paths.js';
import { runPlainChip } from '../support/plain-chip.js';
import { randomBench } from '../support/random-circuit.js';
import { newRunner } from '../support/runner.js';
import { problemsWith, simulated } from '../support/schemes.js';
import { MIXED_RESETS, SETTLING, TOGGLE } from '../support/sequential-netlists.js';

const spec = (items: string, file = 'c.bench', cut = '') => `cut c from "${file}" { ${cut} } bist b { cut c ${items} }`;

describe('a scheme without scan', () => {
  it('agrees with a plain run of its hardware, in which each fault that it counts fails the test', async () => {
    for (const seed of range(4)) {
      const bench = randomBench(seed, { inputs: 4, outputs: 3, flipFlops: 4, gates: 25 });
      const scheme = await simulated(spec(`patterns ${[1, 40, 513, 30][seed]}`), { 'c.bench': bench });
      assertPlainAgrees(scheme);
      const { design, grading } = scheme;
      for (const fault of seed % 2 ? range(grading.total) : []) {
        const { pass } = runPlainChip(design, grading.signature, faultAt(design.faults, fault));
        assert.equal(pass, grading.firstDetected[fault] === 0);
      }
    }
  });

  it('gives the same results on two threads', async () => {
    const files = { 'c.bench': randomBench(9, { inputs: 9, outputs: 5, flipFlops: 12, gates: 400 }) };
    const runner = newRunner(2);
    runner.team.assemble();
    const [one, two] = [await simulated(spec(''), files), await simulated(spec(''), files, runner)];
    await runner.dispose();
    assert.deepEqual({ ...two.grading, seconds: 0 }, { ...one.grading, seconds: 0 });
    assert.equal(two.activity.toggles, one.activity.toggles);
  });

  it('reports the clear that it adds, and counts it in the area', async () => {
    const cutArea = async (start: string) => {
      const { outline, design } = await simulated(spec(`start ${start} patterns 100`), { 'c.bench': SETTLING });
      return [outline.blocks.find(({ name }) => name === 'cut')?.area, design.problems.map(({ message }) => message)];
    };
    assert.deepEqual(await cutArea('unknown'), [0, []]);
    const [area, notes] = await cutArea('reset');
    assert.equal(area, 5.3);
    assert.match(String(notes), /sets p, q, r, so the test adds a synchronous clear to 3 of 3/);
  });

  it('names the flip-flops of a circuit that never leaves the unknown state', async () => {
    const [problem] = await problemsWith(spec('start unknown'), { 'c.bench': TOGGLE });
    assert.equal(problem.severity, 'error');
    assert.match(problem.message, /still unknown: t\. .*no signature/);
    assert.equal(problem.fix?.title, 'Start from reset');
  });

  describe('in Icarus', () => {
    needsTools('iverilog', 'verilator');

    it('passes from reset and from the unknown state', async () => {
      await assertHardwareAgrees(await simulated(spec('patterns 60'), { 'c.bench': SETTLING }));
      const unknown = await simulated(spec('start unknown patterns 60'), { 'c.bench': SETTLING });
      assert.equal(new Set(unknown.design.nonScan?.observedFrom).size, 3);
      await assertHardwareAgrees(unknown);
    });

    it('masks for good an output that stays unknown, and says so', async () => {
      const scheme = await simulated(spec('start unknown patterns 60'), { 'c.bench': SETTLING + TOGGLE });
      assert.match(scheme.design.problems[0].message, /1 of 4 flip-flops are still unknown: t\. .* throughout: t\./);
      await assertHardwareAgrees(scheme);
    });

    it("uses the CUT's own resets, and clears only what they leave", async () => {
      const scheme = await simulated(spec('patterns 80', 'c.v', 'reset clear'), { 'c.v': MIXED_RESETS });
      const { circuit, nonScan } = scheme.design;
      assert.deepEqual(
        nonScan?.cleared.map((index) => circuit.names[circuit.flipFlops[index].q]),
        ['free'],
      );
      await assertHardwareAgrees(scheme);
    });

    describe('on public circuits', () => {
      needsShared();

      it('takes s27 with nothing but its name', async () => {
        const scheme = await simulated(spec('', shared('benchmarks/iscas89/s27.bench')));
        assert.equal(scheme.grading.detected, 32);
        assert.match(runIcarus(await scheme.write())[0], /^PASS/);
      });

      it('counts no fault on the word of a clear that the fault itself defeats', async () => {
        const library = `library "${shared('benchmarks/liberty/nangate45_typ.lib.gz')}"`;
        const netlist = `module m(input clk, input a, output y);
          wire d, q, sum;
          INV_X1 x(.A(a), .ZN(d));
          DFF_X1 f(.CK(clk), .D(d), .Q(q));
          XOR2_X1 g(.A(q), .B(y), .Z(sum));
          DFF_X1 parity(.CK(clk), .D(sum), .Q(y));
        endmodule`;
        const items = 'generator hmmp(g, random: 1) patterns 200 faults stuck_at(collapse: false)';
        const { design, grading } = await simulated(`lfsr g ${spec(items, 'c.v', library)}`, { 'c.v': netlist });
        // The clear stands between x and f. Behind it a stuck pin leaves f unknown, and so the parity for good.
        const missed = faultNames(design.circuit, design.faults).filter(
          (_, fault) => grading.firstDetected[fault] === 0,
        );
        assert.deepEqual(missed, ['f/D /0', 'f/D /1']);
      });

      it('clears library flip-flops', async () => {
        const library = `library "${shared('benchmarks/liberty/nangate45_typ.lib.gz')}"`;
        const scheme = await simulated(spec('patterns 99', shared('benchmarks/mapped/fan-nangate45/s27.v'), library));
        const folder = await scheme.write();
        assert.match(readFileSync(path.join(folder, 'b_cut.v'), 'utf8'), /bist_clear/);
        const stuck = { net: scheme.design.circuit.outputs[0].net, value: 1 };
        assert.deepEqual(passesWithFaults(scheme, folder, [stuck]), [false, true]);
      });
    });
  });
});
