import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { scanAdditions } from '../../engine/circuit/scan-additions.js';
import { faultAt } from '../../engine/faults/stuck-at.js';
import { metric } from '../../engine/flow/metrics.js';
import { segmentsOf } from '../../engine/hardware/wrapper.js';
import { STEM } from '../../engine/sim/line.js';
import { AWKWARD } from '../support/awkward-netlist.js';
import { LIBERTY } from '../support/cell-library.js';
import { bistro } from '../support/command.js';
import { assertHardwareAgrees } from '../support/conformance.js';
import { passesWithFaults, tool } from '../support/icarus.js';
import { needsTools } from '../support/needs.js';
import { problemsWith, simulated } from '../support/schemes.js';
import { scratch } from '../support/scratch.js';

const spec = (cut: string, scan: string, scheme = '') =>
  `cut c from "t.v" { library "small.lib" ${cut} }\nscan s for c { ${scan} }\nbist b { scan s patterns 60 ${scheme} }`;
const files = (netlist: string) => ({ 't.v': netlist, 'small.lib': LIBERTY });
const messages = async (text: string, netlist: string) =>
  (await problemsWith(text, files(netlist))).map(({ message }) => message);

/** Two chains of scan cells. A multiplexer joins them into one while `single` is 1, and the second holds an inversion. */
const SCANNED = `module scanned (input clk, se, si0, si1, single, a, output y);
  SDFF p1 (.D(a), .SI(q0), .SE(se), .CK(clk), .Q(q1));
  SDFF p0 (.D(q3), .SI(si0), .SE(se), .CK(clk), .Q(q0));
  MUX2 choice (.A(si1), .B(q1), .S(single), .Y(chosen));
  SDFF r0 (.D(q1), .SI(chosen), .SE(se), .CK(clk), .QN(q2));
  SDFF r1 (.D(q0), .SI(q2), .SE(se), .CK(clk), .Q(q3));
  DFF loose (.D(q2), .CK(clk), .Q(y));
endmodule`;

describe('the test rules', () => {
  it('explain each repair', async () => {
    const explained = (await messages(spec('', ''), AWKWARD)).join('\n');
    for (const expected of [
      'Several clocks: clk, clk2.',
      'Falling-edge flip-flops: falling, through_inverter, falling_behind_gate, soft.',
      'Clock gates: outer, inner.',
      'Gated or derived clocks: divider, hand_gated.',
      'Asynchronous set or reset: rst_n.',
      'no input can hold inactive: made_n, rst_n.',
      'reads clock clk',
      'Latches: open, first, second.',
      'Latches on a feedback path: first, second.',
      'Tri-state buses: out[13], out[14].',
      'memory (box) is a black box',
      'rom (ROM) is a black box',
    ]) {
      assert.ok(explained.includes(expected), `${expected}\n${explained}`);
    }
  });

  it('refuse declarations that the netlist contradicts', async () => {
    for (const [item, message] of [
      ['constrain nothing = 1', /awkward has no input nothing/],
      ['clock CLK', /Did you mean clk\?/],
      ['constrain clk = 0', /clk is a clock/],
      ['constrain mode = 0, mode = 1', /both 0 and 1/],
      ['reset mode reset mode active low', /both active low and active high/],
    ] as const) {
      assert.match((await messages(spec(item, ''), AWKWARD))[0], message);
    }
    const reset =
      'module t (input c, r, d, output reg q); always @(posedge c, negedge r) if (!r) q <= 0; else q <= d; endmodule';
    assert.match((await messages(spec('reset r active high', ''), reset))[0], /Write active low/);
    assert.match((await messages(spec('clock r', ''), reset))[0], /r sets or resets flip-flops, and clocks none/);
    const tied = 'cut c from "t.v" { constrain a = 0 } bist b { cut c }';
    const inverter = 'module t (input a, output y); not (y, a); endmodule';
    assert.match((await messages(tied, inverter))[0], /Every input of 'c' is constrained/);
    assert.match((await messages(spec('', 'existing'), reset)).join(), /no chain of library scan cells/);
  });

  describe('in the generated hardware', () => {
    needsTools('iverilog', 'verilator', 'yosys');

    it('give every net the predicted value on every clock', async () => {
      const scheme = await simulated(spec('constrain "in[2]" = 1', 'count 3'), files(AWKWARD));
      await assertHardwareAgrees(scheme);
      const folder = await scheme.write();
      assert.match(readFileSync(path.join(folder, 'b_cut.v'), 'utf8'), /reg bist1_lockup/);
      tool(
        folder,
        'yosys',
        '-q',
        '-p',
        'read_verilog -lib b_cells.v; read_verilog b_cut.v b_bist.v; synth -top b_bist -noabc',
      );
    });

    it('fail the test for each detected fault on a net', async () => {
      const scheme = await simulated(spec('', 'count 4'), files(AWKWARD));
      const { faults } = scheme.design;
      const detected = [...faults.sink.keys()].filter(
        (fault) => faults.sink[fault] === STEM && scheme.grading.firstDetected[fault] > 0,
      );
      assert.ok(detected.length > 60);
      const passes = passesWithFaults(
        scheme,
        await scheme.write(),
        detected.map((fault) => faultAt(faults, fault)),
      );
      assert.deepEqual(passes, [...detected.map(() => false), true]);
    });

    it('leave the netlist as it was outside a test', async () => {
      const folder = await (await simulated(spec('', 'count 3'), files(AWKWARD))).write();
      const work = scratch({
        'original.v': AWKWARD.replace(/module box.*/, '')
          .replaceAll('\\a`"b//c', 'odd')
          .replaceAll('\\größe', 'size'),
        'compare.v': `module compare;
          reg [9:0] in = 0;
          reg [31:0] noise = 0;
          wire [21:0] was, is;
          integer step, known = 0;
          awkward original (in[0], in[1], in[2], in[3], in[9:4], was[19:0], was[20], was[21]);
          b_cut cut (in[0], in[1], in[2], in[3], in[9:4], is[19:0], is[20], is[21], noise[0], 1'b0, noise[1], noise[4:2], );
          initial begin
            for (step = 0; step < 5000; step = step + 1) begin
              #1 in = in ^ 1 << {$random} % 10;
              #1 noise = $random;
              #1 if (was !== is && step > 500) $display("%b %b", was, is);
              known = known + (^was[12:0] !== 1'bx);
            end
            $display(known > 4000);
          end
        endmodule`,
      });
      tool(work, 'iverilog', 'compare.v', 'original.v', path.join(folder, 'b_cut.v'), path.join(folder, 'b_cells.v'));
      assert.equal(tool(work, 'vvp', '-n', 'a.out'), '1\n');
    });

    it('serve a CUT with no flip-flops', async () => {
      const bus = 'module t (input a, b, e, f, output y); bufif1 (y, a, e); bufif0 (y, b, f); endmodule';
      await assertHardwareAgrees(await simulated('cut c from "t.v" bist b { cut c patterns 40 }', files(bus)));
    });

    it('use existing chains, as far as the constraints make them plain', async () => {
      for (const [constraint, expected, multiplexers] of [
        ['constrain single = 0', ['p0 p1', 'r0 r1'], 5],
        ['constrain single = 1', ['p0 p1 r0 r1'], 5],
      ] as const) {
        const scheme = await simulated(spec(constraint, 'existing'), files(SCANNED));
        const { circuit, chains } = scheme.design;
        const own = chains.filter(({ name }) => name.startsWith('chain'));
        assert.deepEqual(
          own.map(({ cells }) => cells.map(({ index }) => circuit.names[circuit.flipFlops[index].q]).join(' ')),
          expected,
        );
        // One for the clock, and one for each flip-flop but p1, whose own scan input serves.
        assert.equal(scanAdditions(circuit, segmentsOf(chains)).multiplexers, multiplexers);
        await assertHardwareAgrees(scheme);
      }
    });
  });
});

describe('a library and a supply', () => {
  const netlist =
    'module t (input a, b, output y); NAND2 g (.A(a), .B(b), .Y(n)); AOI21 h (.A(n), .B(n), .C(a), .Y(y)); endmodule';
  const text = `cut c from "t.v" { library "small.lib" }
    supply core for c { voltage 2000 mV frequency 1 GHz }
    bist b { cut c supply core patterns 500 require power.peak <= 0.01 mW emit nothing }`;

  it('give power as half of C V² f for each transition, and area in library units', async () => {
    const results = await simulated(text, files(netlist));
    const { design, activity, outline } = results;
    const toggles = (name: string) => activity.netToggles[design.circuit.names.indexOf(name)];
    const femtofarads = (4 * toggles('a') + 2 * toggles('b') + 4 * toggles('n')) / 499;
    const milliwatts = (load: number) => 0.5 * load * 1e-15 * 2 ** 2 * 1e9 * 1000;
    assert.ok(Math.abs(metric('power.average_mw').read(results)! / milliwatts(femtofarads) - 1) < 0.001);
    // The inputs are neighbours in the LFSR, so 00 never becomes 11: at most a and n toggle together.
    assert.ok(Math.abs(metric('power.peak_mw').read(results)! / milliwatts(8) - 1) < 0.001);
    assert.equal(outline.cutArea, 2);
    assert.ok(Math.abs(outline.libraryArea! - 0.8 * outline.area) < 0.1);
  });

  it('let a spec require milliwatts', () => {
    const folder = scratch({
      ...files(netlist),
      'a.bist': text,
      'b.bist': text.replace('supply core patterns', 'patterns'),
    });
    const { status, stderr, json } = bistro(folder, 'run', 'a.bist', '--json');
    assert.equal(status, 1);
    assert.deepEqual(json().schemes[0].requirements, [{ text: 'power.peak <= 0.01 mW', met: false }]);
    assert.match(stderr, /is 0.016 mW \(estimated\) but must be at most 0.01 mW. The peak is at pattern/);
    assert.match(bistro(folder, 'check', 'b.bist').stderr, /b.bist:3:\d+: Power in mW needs a supply/);
  });

  it('need cells for milliwatts', () => {
    const folder = scratch({ ...files('module t (input a, output y); not (y, a); endmodule'), 'a.bist': text });
    assert.match(bistro(folder, 'run', 'a.bist').stderr, /has no power.peak_mw, which needs .* a library/);
  });
});
