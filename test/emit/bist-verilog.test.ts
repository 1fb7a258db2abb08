import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Driver } from '../../engine/circuit/circuit.js';
import { faultAt } from '../../engine/faults/stuck-at.js';
import { range } from '../../engine/math/bits.js';
import { STEM } from '../../engine/sim/line.js';
import { assertHardwareAgrees } from '../support/conformance.js';
import { netPaths, passesWithFaults, runIcarus, tool } from '../support/icarus.js';
import { needsShared, needsTools } from '../support/needs.js';
import { ROOT, shared } from '../support/paths.js';
import { randomBench } from '../support/random-circuit.js';
import { simulated } from '../support/schemes.js';

const COMBINATIONAL = randomBench(11, { inputs: 7, outputs: 5, flipFlops: 0, gates: 30 });
const SEQUENTIAL = randomBench(12, { inputs: 5, outputs: 4, flipFlops: 7, gates: 30 });

const spec = (scan: string | undefined, items: string, netlist = 'c.bench') => `cut c from "${netlist}"
  lfsr g { width 5 form internal }
  misr m { width 40 form internal seed 0xBEEF }
  scan s for c { ${scan ?? ''} }
  bist b { cut c ${scan === undefined ? '' : 'scan s'} ${items} }`;

/** The same circuit with a buffer on every branch, so that each fault has a net of its own to be forced on. */
function withBranchBuffers(netlist: string) {
  const buffers: string[] = [];
  const branch = (net: string) => `b${buffers.push(`b${buffers.length + 1} = BUFF(${net})`)}`;
  const lines = netlist.replace(/(?<!INPUT)\((.*)\)/g, (_, nets) => `(${nets.split(', ').map(branch).join(', ')})`);
  return `${lines}${buffers.join('\n')}\n`;
}

describe('the generated hardware', () => {
  needsTools('iverilog', 'verilator', 'yosys');

  const cases = {
    'per clock': [COMBINATIONAL, spec(undefined, 'patterns 600')],
    'per clock, behind a phase shifter': [COMBINATIONAL, spec(undefined, 'generator g compactor m patterns 30')],
    'with one pattern': [COMBINATIONAL, spec(undefined, 'patterns 1')],
    'with wrapper cells alone': [COMBINATIONAL, spec('count 5', 'patterns 64')],
    'with one chain': [SEQUENTIAL, spec('count 1', 'generator g compactor m patterns 20')],
    'with unequal chains': [SEQUENTIAL, spec('count 3', 'patterns 530')],
    'with chains of one cell': [SEQUENTIAL, spec('length 1', 'patterns 16')],
  };
  for (const [name, [netlist, text]] of Object.entries(cases)) {
    it(`${name} does in Icarus what was predicted`, async () => {
      await assertHardwareAgrees(await simulated(text, { 'c.bench': netlist }));
    });
  }

  for (const [name, netlist, scan] of [
    ['per clock', COMBINATIONAL],
    ['per scan', SEQUENTIAL, 'count 3'],
  ]) {
    it(`${name} fails for every detected fault, and passes with any other`, async () => {
      const scheme = await simulated(spec(scan, 'patterns 12 faults stuck_at(collapse: false)'), {
        'c.bench': withBranchBuffers(netlist),
      });
      const { faults, circuit } = scheme.design;
      const stems = range(faults.count).filter((fault) => faults.sink[fault] === STEM);
      const detected = (fault) => scheme.grading.firstDetected[fault] > 0;
      // A stuck flip-flop breaks its chain too, which the test sees whether or not the fault counts as detected.
      const forced = stems.filter((fault) => detected(fault) || circuit.drivers[faults.net[fault]] !== Driver.FlipFlop);
      const passes = passesWithFaults(
        scheme,
        await scheme.write(),
        forced.map((fault) => faultAt(faults, fault)),
      );
      assert.deepEqual(passes, [...forced.map((fault) => !detected(fault)), true]);
      assert.ok(forced.filter(detected).length > 40 && !forced.every(detected));
    });
  }

  it('makes its testbench print FAIL for a fault', async () => {
    const scheme = await simulated(spec('count 2', 'patterns 40'), { 'c.bench': SEQUENTIAL });
    const probe = `module probe; initial force ${netPaths(scheme)[scheme.design.circuit.outputs[0].net]} = 0; endmodule`;
    assert.match(runIcarus(await scheme.write(), probe)[0], /^FAIL signature=0x[0-9a-f]{8}$/);
  });

  it('ignores a start during the test, and keeps its verdict afterwards', async () => {
    const scheme = await simulated(spec('count 2', 'patterns 40'), { 'c.bench': SEQUENTIAL });
    const folder = await scheme.write();
    const bench = path.join(folder, 'b_tb.v');
    writeFileSync(bench, readFileSync(bench, 'utf8').replace('if (pass ===', '#500 if (done && pass ==='));
    assert.match(
      runIcarus(folder, 'module probe; initial begin #500 b_tb.start = 1; #30 b_tb.start = 0; end endmodule')[0],
      /^PASS/,
    );
  });

  it('is the original circuit outside a test, as Yosys proves, and synthesizes', async () => {
    const original = path.join(ROOT, 'examples/alu/alu.v');
    const folder = await (await simulated(spec('count 4', 'patterns 100', original))).write();
    tool(folder, 'yosys', '-q', '-p', 'read_verilog b_bist.v b_cut.v; synth -top b_bist; check -assert');
    const prove = (resetN) => proveEquivalent(folder, original, resetN);
    prove("1'b0");
    assert.throws(() => prove("1'b1"), /unproven/);
  });

  describe('of public circuits', () => {
    needsShared();
    const circuits = [
      ['iscas85/c432.bench'],
      ['iscas85-verilog/c880.v'],
      ['iscas89/s1423.bench', 'count 6'],
      ['iscas89-verilog/s298.v', 'count 2'],
      ['itc99/b03.bench', 'count 3'],
    ];
    for (const [file, scan] of circuits) {
      it(`passes for ${file}`, async () => {
        await assertHardwareAgrees(await simulated(spec(scan, 'patterns 60', shared('benchmarks', file))));
      });
    }
  });
});

/** With `resetN` at 0 no test runs. At 1 an input of the ALU starts tests, so the proof must fail. */
function proveEquivalent(folder: string, original: string, resetN: string) {
  const [header] = /module alu \([^]*?\);/.exec(readFileSync(original, 'utf8'))!;
  const ports = 'clk rst_n op a b y zero carry'.split(' ').map((port) => `.${port}(${port})`);
  const instance = `b_bist top (${ports.join(', ')}, .bist_clock(clk), .bist_reset_n(${resetN}), .bist_start(a[0]));`;
  writeFileSync(
    path.join(folder, 'idle.txt'),
    `${header.replace('alu', 'idle').replaceAll(' reg', '')} ${instance} endmodule`,
  );
  const flatten = 'read_verilog idle.txt b_bist.v b_cut.v; prep -flatten -top idle; opt -full; write_rtlil idle.il';
  tool(folder, 'yosys', '-q', '-p', flatten);
  const flat = path.join(folder, 'idle.il');
  writeFileSync(flat, readFileSync(flat, 'utf8').replace(/\\top\.bist_cut\.(?=\w+_q\d)/g, '\\'));
  const proof =
    'proc; async2sync; equiv_make alu idle both; equiv_simple both; equiv_induct both; equiv_status -assert both';
  tool(folder, 'yosys', '-q', '-p', `read_rtlil idle.il; read_verilog "${original}"; ${proof}`);
}
