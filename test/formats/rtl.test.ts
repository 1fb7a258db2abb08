import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { InputError, inputNames, loadNetlist, placeOf } from '../../library/index.js';
import { LIBERTY } from '../support/cell-library.js';
import { runIcarus } from '../support/icarus.js';
import { needsTools } from '../support/needs.js';
import { assertAgreesWithIcarus } from '../support/netlists.js';
import { simulated } from '../support/schemes.js';
import { scratch } from '../support/scratch.js';

const FILES = {
  'my rtl/top.v': `\`include "sizes.vh"
    module top (input clk, rst, write, input [\`W-1:0] a, output reg [\`W-1:0] sum, output [\`W-1:0] stored, output less);
      wire [\`W-1:0] next;
      adder #(\`W) add (a, sum, next);
      reg [\`W-1:0] words [0:1];
      always @(posedge clk) begin
        sum <= rst ? 0 : next;
        if (write) words[a[0]] <= a;
      end
      assign stored = words[a[1]];
      assign less = \`LESS(a, sum);
    endmodule`,
  'my rtl/sizes.vh': '`define W 4\n`define LESS(x, y) ((x) < (y))\n',
  'adder.v': 'module adder #(parameter N = 8) (input [N-1:0] a, b, output [N-1:0] s); assign s = a + b; endmodule',
  'count.sv': `package p; typedef enum logic [1:0] { IDLE, RUN } state_t; endpackage
    module count (input logic clk, go, output logic [2:0] n, output logic y);
      always_ff @(posedge clk) if (go) n <= n + 3'(p::RUN);
      MUX2 kept (.A(n[0]), .B(n[1]), .S(go), .Y(y));
    endmodule`,
  'endless.v':
    'module endless #(parameter N = 0) (input a, output y); if (N >= 0) endless #(N + 1) u (a, y); endmodule',
  'broken.v': 'module broken (input a, output reg y);\n  always @* begin\n    y = a +;\n  end\nendmodule',
  'small.lib': LIBERTY,
};

describe('RTL', () => {
  needsTools('iverilog');
  const folder = scratch(FILES);
  const file = (name: string) => path.join(folder, name);

  it('is synthesized to a circuit that behaves as it does in Icarus, with its own names and lines', async () => {
    const files: [string, string] = [file('my rtl/top.v'), file('adder.v')];
    const { circuit, problems } = await loadNetlist(files);
    assertAgreesWithIcarus(circuit, ['-I', file('my rtl'), ...files]);
    const sum = circuit.names.indexOf('sum[0]');
    assert.ok(inputNames(circuit).includes('sum[0]'), inputNames(circuit).join());
    assert.deepEqual([placeOf(circuit, sum).file, placeOf(circuit, sum).line], [files[0], 6]);
    assert.deepEqual(
      problems.map(({ message, at }) => [message.slice(0, 37), at.line]),
      [['Memory words is built from flip-flops', 5]],
    );
  });

  it('is mapped to the library, and keeps the cells that it instantiates', async () => {
    const { circuit } = await loadNetlist(file('count.sv'), { libraries: [file('small.lib')] });
    assert.equal(circuit.cells.find(({ name }) => name === 'kept')?.type.name, 'MUX2');
    assert.deepEqual(inputNames(circuit).sort(), ['go', 'n_reg[0]', 'n_reg[1]', 'n_reg[2]']);
    assert.ok(circuit.flipFlops.every(({ pins }) => pins?.cell !== undefined));
  });

  it('keeps a module of its own file whole where a model names it', async () => {
    const scheme = await simulated(
      'cut c from "all.v" { model store from "all.v" } scan s for c {} bist b { scan s patterns 20 }',
      {
        'size.vh': '`define SIZE 2',
        'all.v': `\`include "size.vh"
          (* keep *) module top (input clk, input [2:0] a, output [2:0] y); store #(3) u (clk, a + 3'd1, y); endmodule
          module store #(parameter W = 1) (input clk, input [W-1:0] d, output [W-1:0] q);
            reg [W-1:0] words [0:\`SIZE-1];
            always @(posedge clk) words[d[0]] <= d;
            assign q = words[d[1]];
          endmodule`,
      },
    );
    const folder = await scheme.write();
    assert.deepEqual(
      scheme.design.circuit.cells.map(({ name, pins }) => [name, pins.length]),
      [['u', 7]],
    );
    assert.doesNotMatch(readFileSync(path.join(folder, 'b_cells.v'), 'utf8'), /module top|include/);
    assert.match(runIcarus(folder)[0], /^PASS/);
  });

  it('is refused where its hierarchy has no end', () =>
    assert.rejects(loadNetlist(file('endless.v')), /endless.v:1:8: .*nest more than 100 deep/));

  it('has its errors shown at their lines', async () => {
    await assert.rejects(loadNetlist(file('broken.v')), (error) => {
      assert.ok(error instanceof InputError);
      assert.equal(error.message, `${file('broken.v')}:3:1: Synthesis: syntax error, unexpected ';'.`);
      return true;
    });
  });
});
