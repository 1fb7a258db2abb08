import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { faultNames } from '../../engine/faults/stuck-at.js';
import { bistro } from '../support/command.js';
import { passesWithFaults, runIcarus } from '../support/icarus.js';
import { needsTools } from '../support/needs.js';
import { problemsWith, simulated } from '../support/schemes.js';
import { scratch } from '../support/scratch.js';

const BOX = `module box(input clk, input clear, input [1:0] step, output [1:0] sum, output echo);
  reg [1:0] total;
  wire carry = total[0] & step[0];
  assign sum = total;
  assign echo = step[1];
  always @(posedge clk) if (clear) total <= 2'b01; else total <= total ^ step ^ {carry, 1'b0};
endmodule`;

const top = (
  clear: string,
) => `module box(input clk, input clear, input [1:0] step, output [1:0] sum, output echo); endmodule
module top(input clk, input rst, input a, input b, output y, output z);
  wire [1:0] sum;
  wire both, echo;
  reg late;
  nand (both, a, late);
  box inner(.clk(clk), .clear(${clear}), .step({b, both}), .sum(sum), .echo(echo));
  xor (y, sum[0], echo);
  and (z, sum[1], a);
  always @(posedge clk) late <= y;
endmodule`;

const CUT = 'cut c from "top.v" { top top reset rst model box from "model.v" }';

describe('a learned model in a cut', () => {
  needsTools('iverilog', 'verilator');
  let model: string;
  before(() => {
    const folder = scratch({ 'box.v': BOX });
    assert.equal(bistro(folder, 'learn', 'box.v', '--reset', 'clear', '--output', 'model.v').status, 0);
    model = readFileSync(path.join(folder, 'model.v'), 'utf8');
  });

  it('gives the signature of the real block, and has no faults of its own', async () => {
    const scheme = await simulated(`${CUT} bist b { cut c patterns 50 }`, { 'top.v': top('rst'), 'model.v': model });
    const { design, grading } = scheme;
    const names = faultNames(design.circuit, design.faults);
    assert.ok(
      names
        .filter((name) => name.includes('inner'))
        .every((name) => /^inner\/(clear|step|sum|echo)(\[\d\])? /.test(name)),
      names.join(),
    );
    assert.ok(grading.detected > 0.8 * grading.total);

    const folder = await scheme.write();
    assert.doesNotMatch(readFileSync(path.join(folder, 'b_cut.v'), 'utf8'), /state|node/);
    assert.match(runIcarus(folder)[0], /^PASS/);
    writeFileSync(path.join(folder, 'b_cells.v'), BOX);
    assert.deepEqual(passesWithFaults(scheme, folder, [{ net: design.circuit.names.indexOf('both'), value: 1 }]), [
      false,
      true,
    ]);
    writeFileSync(path.join(folder, 'b_cells.v'), BOX.replace('& step[0]', '| step[0]'));
    assert.match(runIcarus(folder)[0], /^FAIL/);
  });

  it('is bounded like any black box in a scan test', async () => {
    const scheme = await simulated(`${CUT} scan s for c bist b { scan s patterns 9 }`, {
      'top.v': top('rst'),
      'model.v': model,
    });
    assert.match(runIcarus(await scheme.write())[0], /^PASS/);
  });

  it('is refused where no reset reaches it', async () => {
    const problems = await problemsWith(`${CUT} bist b { cut c }`, { 'top.v': top('a'), 'model.v': model });
    assert.match(problems.at(-1)!.message, /no clear can be added inside a black box/);
  });
});
