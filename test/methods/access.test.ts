import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { faultAt } from '../../engine/faults/stuck-at.js';
import { withSettings } from '../../engine/flow/access.js';
import { gradeDesign } from '../../engine/flow/simulate.js';
import { range } from '../../engine/math/bits.js';
import { STEM } from '../../engine/sim/line.js';
import { bistro } from '../support/command.js';
import { netPaths, tool } from '../support/icarus.js';
import { needsTools } from '../support/needs.js';
import { compileBench, playSvf } from '../support/ports.js';
import { randomBench } from '../support/random-circuit.js';
import { simulated } from '../support/schemes.js';

const SEQUENTIAL = randomBench(22, { inputs: 5, outputs: 3, flipFlops: 9, gates: 45 });
const COMBINATIONAL = randomBench(21, { inputs: 13, outputs: 5, flipFlops: 0, gates: 45 });

function schemeWith(items: string) {
  const spec = `cut c from "c.bench" lfsr g { width 37 } misr m { width 40 } scan s for c { count 3 }
    bist b { cut c compactor m ${items} }`;
  return simulated(spec, { 'c.bench': items.includes('scan s') ? SEQUENTIAL : COMBINATIONAL });
}

describe('access jtag()', () => {
  needsTools('iverilog', 'openocd');
  let scheme, folder;
  before(async () => {
    scheme = await schemeWith('scan s generator g patterns 40 access jtag()');
    folder = await scheme.write();
  });

  it('passes its SVF in OpenOCD', async () => {
    const { status, log } = await playSvf(scheme, folder, 'b.svf');
    assert.equal(status, 0, log);
    assert.match(log, /tap\/device found: 0x1b157001[^]*programmed successfully/);
    assert.doesNotMatch(log, /Error/);
  });

  it('fails its SVF with a fault forced in', async () => {
    const { faults } = scheme.design;
    const fault = range(faults.count).findLast(
      (each) => faults.sink[each] === STEM && scheme.grading.firstDetected[each] > 0,
    );
    const { net, value } = faultAt(faults, fault);
    const { status, log } = await playSvf(
      scheme,
      folder,
      'b.svf',
      `initial force ${netPaths(scheme)[net]} = ${value};`,
    );
    assert.notEqual(status, 0);
    assert.match(log, /tdo check error/);
  });

  it('runs a second test with the seed and count that it is given, and bypasses in one bit', async () => {
    const args = ['signature', '../../main.bist', '--seed', '0x123456789', '--patterns', '32'];
    const expected = bistro(folder, ...args)
      .stdout.trim()
      .slice(2);
    const first = readFileSync(path.join(folder, 'b.svf'), 'utf8');
    const second = first
      .slice(first.indexOf('! SEED'))
      .replace(/SDR 37 TDI \(\w+\)/, 'SDR 37 TDI (0123456789)')
      .replace(/SDR 6 TDI \(\w+\)/, 'SDR 6 TDI (20)')
      .replaceAll(scheme.grading.signature.toString(16).padStart(10, '0'), expected);
    const busy = 'SIR 4 TDI (7);\nSDR 1 TDI (1);\nSIR 4 TDI (8);\nSDR 2 TDI (0) TDO (0) MASK (3);\n';
    const bypass = 'SIR 4 TDI (f) TDO (1) MASK (f);\nSDR 8 TDI (5b) TDO (b6) MASK (ff);\n';
    writeFileSync(path.join(folder, 'twice.svf'), first + second + busy + bypass);
    const { status, log } = await playSvf(scheme, folder, 'twice.svf');
    assert.equal(status, 0, log);
    assert.notEqual(BigInt(`0x${expected}`), scheme.grading.signature);
  });

  it('is described by a BSDL file that agrees with its SVF', () => {
    const [bsdl, svf] = ['b.bsdl', 'b.svf'].map((file) => readFileSync(path.join(folder, file), 'utf8'));
    const uses = [...svf.matchAll(/! (\w+)\nSIR 4 TDI \((\w)\);\nSDR (\d+)/g)];
    assert.equal(uses.length, 7);
    for (const [, name, code, length] of uses) {
      assert.ok(bsdl.includes(`${name} (${parseInt(code, 16).toString(2).padStart(4, '0')})`));
      assert.ok(name === 'IDCODE' || bsdl.includes(`${name}_REGISTER[${length}] (${name})`));
    }
  });
});

describe('access apb()', () => {
  needsTools('iverilog', 'cc');

  /** Sets the test up by the header's offsets and runs it. Gives the status and the signature. */
  function runOverBus(scheme, folder, { seed, patterns, expected }) {
    const header = readFileSync(path.join(folder, 'b.h'), 'utf8');
    const at = (name, word = 0) => Number(new RegExp(`B_BIST_${name} (0x\\w+)u`).exec(header)![1]) + 4 * word;
    const write = (name, value, words) =>
      range(words)
        .map((word) => `transfer(1, ${at(name, word)}, 32'd${BigInt.asUintN(32, value >> BigInt(32 * word))});`)
        .join(' ');
    const body = `reg psel = 0, penable = 0, pwrite; reg [9:0] paddr; reg [31:0] pwdata, read; wire [31:0] prdata;
      always #5 clock = ~clock;
      task transfer(input writes, input [9:0] address, input [31:0] data); begin
        @(negedge clock) {psel, pwrite, paddr, pwdata} = {1'b1, writes, address, data};
        @(negedge clock) penable = 1;
        @(posedge clock) read = prdata;
        @(negedge clock) {psel, penable} = 0;
      end endtask
      initial begin
        #1 reset_n = 0; #1 reset_n = 1;
        ${write('SEED', seed, 2)} ${write('PATTERNS', BigInt(patterns), 1)} ${write('EXPECTED', expected, 2)} ${write('CONTROL', 1n, 1)}
        read = 0;
        while (read === 0) transfer(0, ${at('STATUS')}, 0);
        $display("%0d", read);
        transfer(0, ${at('SIGNATURE', 1)}, 0); $write("0x%h", read);
        transfer(0, ${at('SIGNATURE')}, 0); $display("%h", read);
        $finish;
      end`;
    const work = compileBench(scheme, folder, ['psel', 'penable', 'pwrite', 'paddr', 'pwdata', 'prdata'], body);
    return tool(work, 'vvp', '-n', 'a.out').trim().split('\n').map(BigInt);
  }

  const schemes = [
    'generator dual_speed(g) patterns 64',
    'scan s generator low_transition(g) patterns 20',
    'scan s generator multi_output(g, select: 2) patterns 20',
    'scan s generator guarded(g, limit: 30%) patterns 8 topoff nine_code()',
    'scan s generator guarded(g, limit: 35%) patterns 20 faults transition(launch: capture)',
  ];
  for (const items of schemes) {
    it(`runs { ${items} } with its own seed and another, whole and cut short`, async () => {
      const scheme = await schemeWith(`${items} access apb()`);
      const folder = await scheme.write();
      const { design } = scheme;
      for (const seed of [design.access!.settings.seed.initial, 0x1234_56789n]) {
        for (const patterns of [design.patterns, design.patterns - 2]) {
          const { signature } = await gradeDesign(withSettings(design, { seed, patterns }));
          const passes = patterns === design.patterns;
          const expected = passes ? signature : signature ^ (1n << 39n);
          assert.deepEqual(runOverBus(scheme, folder, { seed, patterns, expected }), [passes ? 3n : 1n, signature]);
        }
      }
    });
  }

  it('comes with a header that compiles, and whose function reads the status', async () => {
    const scheme = await schemeWith('patterns 9 access apb()');
    const folder = await scheme.write();
    const program = `#include <stdio.h>
      #include "b.h"
      int main(void) {
        uint32_t golden[B_BIST_SIGNATURE_WORDS] = B_BIST_GOLDEN, registers[2] = {0, 0};
        for (registers[1] = 0; registers[1] < 4; registers[1]++) printf("%d ", b_bist_run(registers, 3));
        return printf("%u 0x%x%08x", registers[0], golden[1], golden[0]) < 0;
      }`;
    writeFileSync(path.join(folder, 'main.c'), program);
    tool(folder, 'cc', '-std=c99', '-Wall', '-Wextra', '-Werror', 'main.c');
    assert.deepEqual(tool(folder, './a.out').split(' ').map(BigInt), [-1n, 0n, -1n, 1n, 1n, scheme.grading.signature]);
  });
});
