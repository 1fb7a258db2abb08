import assert from 'node:assert/strict';
import path from 'node:path';
import { placeOf } from '../../engine/circuit/circuit.js';
import type { Problem } from '../../engine/circuit/problem.js';
import { readVerilog } from '../../engine/formats/netlist-text.js';
import { inputNames, loadNetlist } from '../../library/index.js';
import { needsTools } from '../support/needs.js';
import { assertAgreesWithIcarus, assertRefused, respond, truthTable } from '../support/netlists.js';
import { seededPicker } from '../support/random-circuit.js';
import { scratch } from '../support/scratch.js';

const read = (text: string, problems?: Problem[]) => readVerilog(text, 't.v', {}, problems);
const inModule = (body: string) => `module t (input a, input [3:0] b, output y);\n${body}\nendmodule`;

function assertReadAsIcarusDoes(text: string) {
  assertAgreesWithIcarus(read(text), [path.join(scratch({ 't.v': text }), 't.v')]);
}

function randomExpression(below: (bound: number) => number, depth: number): string {
  const any = (choices: string) => choices.split(' ')[below(choices.split(' ').length)];
  const inner = () => randomExpression(below, depth - 1);
  const forms = [
    () => `(${any('~ ! & | ^ ~& ~| ~^')}(${inner()}))`,
    () => `(${inner()} ${any('& | ^ ~^ && || == !=')} ${inner()})`,
    () => `${inner()} ${any('& | ^')} ${inner()}`,
    () => `(${inner()} ? ${inner()} : ${inner()})`,
    () => `{${inner()}, ${inner()}}`,
    () => `{2{${inner()}}}`,
  ];
  const leaf = any("a b c s t a[2] a[3:1] b[2:4] b[1+:2] a[3-:2] 3'b101 2'sb10 4'hC 1'b0 K");
  return depth === 0 || below(6) === 0 ? leaf : forms[below(forms.length)]();
}

describe('the Verilog reader', () => {
  describe('beside Icarus', () => {
    needsTools('iverilog');

    it('gives random expressions the same widths, signs and values', () => {
      const below = seededPicker(7);
      const outputs = Array.from({ length: 300 }, (_, index) => `y${index}`);
      assertReadAsIcarusDoes(`module t (a, b, c, s, t, ${outputs.join(', ')});
        parameter [2:0] K = 13;
        input [3:0] a; input [1:5] b; input c; input signed [2:0] s; input signed [4:0] t;
        ${outputs.map((y) => `output [${below(8)}:0] ${y}; assign ${y} = ${randomExpression(below, 3)};`).join('\n')}
      endmodule`);
    });

    it('flattens hierarchy, buses, parameters, directives and escaped names', () => {
      assertReadAsIcarusDoes(`\`timescale 1ns / 1ps
        \`define WIDE 4 // bits
        \`celldefine
        (* keep, note = "a *" *) module flip #(parameter N = 1, M = N * 2) (input [N-1:0] d, output [0:M-1] q, output spare);
          assign q = {~d, d};
          assign spare = 1'b1;
          specify (d *> q) = 1; endspecify
        endmodule
        \`endcelldefine
        module split (.both({high, low}), out); input high, low; output out; xor (out, high, low, low, high, high); endmodule
        primitive majority (y, a, b, c); output y; input a, b, c;
          table 1 1 ? : 1; 1 ? 1 : 1; ? 1 1 : 1; 0 0 ? : 0; 0 ? 0 : 0; ? 0 0 : 0; endtable
        endprimitive
        module t (input [\`WIDE-1:0] a, input \\a[1] , \\module , output [7:0] y, output [2:9] z, output [5:0] w);
          supply1 one;
          wire [1:0] pair = {\\a[1] , a[1]};
          flip #(.N(\`WIDE)) wide (.d({a[1:0], pair}), .q({y[3:0], y[7:4]}), .spare());
          flip #(2) narrow ({2{\\module }}, z[2:5], );
          \`ifdef NOWHERE
            \`nonsense
          \`elsif WIDE
            assign {z[9], z[6:8]} = a;
          \`else
            assign z = 0;
          \`endif
          nand (strong0, strong1) #(0, 0) (w[0], a[0], one), second (w[1], implicit, a[3]);
          not (implicit, w[2], a[2]);
          split s (.both(a[3:2]), .out(w[3]));
          majority (w[4], a[0], a[1], a[2]);
          assign w[5] = pair == 2;
        endmodule`);
    });

    it('shares buses out among the instances of an array', () => {
      assertReadAsIcarusDoes(`module swap (input [1:0] d, input e, output [1:0] q); assign q = {d[0], d[1] ^ e}; endmodule
        module t (input [5:0] a, input e, output [5:0] y, output [0:2] z);
          swap s[0:2] (a, e, y);
          nand g[2:0] (z, a[5:3], e, ~a[2:0]);
        endmodule`);
    });

    it('recognizes flip-flops and latches in the tables of primitives', () => {
      const tables = `
        primitive flop (q, d, e, c, r, notifier); output q; reg q; input d, e, c, r, notifier; table
          0 1 r 0 ? : ? : 0;  1 1 (01) 0 ? : ? : 1;  ? 0 r 0 ? : ? : -;  ? ? f ? ? : ? : -;  ? ? ? 1 ? : ? : 0;
          * ? ? ? ? : ? : -;  ? * ? ? ? : ? : -;  ? ? ? n ? : ? : -;  ? ? ? ? * : ? : x;
        endtable endprimitive
        primitive gate (q, d, g); output q; reg q; input d, g; table 1 0 : ? : 1; 0 0 : ? : 0; ? 1 : ? : -; endtable endprimitive`;
      assertReadAsIcarusDoes(`${tables}
        module t (input c, d, e, output q, l); reg notifier; flop (q, d, e, c, 1'b0, notifier); gate (l, q ^ d, 1'b0); endmodule`);
      const circuit = read(`${tables} module t (input c, d, r, output q); flop (q, d, 1'b1, c, r, 1'b0); endmodule`);
      assert.equal(truthTable(circuit), '00 10 00 10 01 11 00 10');
    });

    it('reads flip-flops with enables and resets', () => {
      assertReadAsIcarusDoes(`module t (input clk, rst_n, clear, load, input [2:0] d, output reg [2:0] q, output reg p, m);
        always @(negedge rst_n or posedge clk) if (~rst_n) q <= 3'b101; else if (load) q <= d;
        always @(posedge clk) begin if (clear) begin p <= 0; end else p <= ^q ^ p; end
        always @(*) if (load) m = p; else m = d[0];
      endmodule`);
    });
  });

  it('keeps an escaped name apart from a bus bit, and orders bits by the header', () => {
    const circuit = read(
      'module t (b, \\a[1] , a, y); input [0:1] a; input \\a[1] , b; output y; assign y = a[1]; endmodule',
    );
    assert.deepEqual(inputNames(circuit), ['b', '\\a[1]', 'a[0]', 'a[1]']);
    assert.equal(respond(circuit, '0001'), '1');
  });

  it('names each net by its path and knows its line', () => {
    const circuit = read(
      `module leaf (input a, output y);\nnot (n, a);\nnot (y, n);\nendmodule\n${inModule('leaf u (a, y);')}`,
    );
    assert.equal(placeOf(circuit, circuit.names.indexOf('u/n')).line, 2);
    assert.equal(placeOf(circuit, circuit.names.indexOf('y')).line, 3);
  });

  it("knows the ISCAS files' dff and Yosys's generic cells without a definition", () => {
    assert.equal(truthTable(read('module t (input d, output q); dff f (q, d); endmodule')), '00 10 01 11');
    const text =
      'module t (input c, r, d, output q); \\$_SDFF_PP1_ f (.C(c), .R(r), .D(n), .Q(q)); \\$_NOT_ g (.A(d), .Y(n)); endmodule';
    assert.equal(truthTable(read(text)), '01 11 00 10 01 11 01 11');
  });

  it('reads several files and follows includes', async () => {
    const folder = scratch({
      'top.v': `\`include "inc/names.vh"\n${inModule('`GATE u (a, y);')}`,
      'inc/names.vh': '`define GATE leaf',
      'leaf.v': 'module leaf (input a, output y); assign y = !a; endmodule',
    });
    const { circuit, files } = await loadNetlist([path.join(folder, 'top.v'), path.join(folder, 'leaf.v')]);
    assert.equal(respond(circuit, '00000'), '1');
    assert.equal(files.length, 3);
  });

  it('says what it cuts, pads, ties or passes over', () => {
    const problems: Problem[] = [];
    const leaf = 'module leaf (input [1:0] a, output y); assign y = ^a; endmodule';
    read(`${leaf}\n${inModule("reg r = 1; leaf u (b, y); TAP tap (.VDD(a)); assign n = 1'bx;")}`, problems);
    assert.deepEqual(
      problems.map(({ message }) => message.split(' ').slice(0, 3).join(' ')),
      ['Initial values are', 'Connections differ in', 'Cells with no', 'A constant x'],
    );
  });

  it('reads 100,000 levels of gates or of assignments, and a sum of as many terms', () => {
    const chain = (link: (level: number) => string) =>
      Array.from({ length: 100_000 }, (_, level) => link(level)).join('\n');
    const gates = chain((level) => `not (n${level}, n${level + 1});`);
    const aliases = chain((level) => `assign m${level} = m${level + 1};`);
    const text = `module t (input n100000, output m0); ${gates} ${aliases} assign m100000 = ${chain(() => 'n0 |')} n0; endmodule`;
    assert.equal(truthTable(read(text)), '0 1');
  });

  const doubling = Array.from(
    { length: 60 },
    (_, n) => `module m${n} (input a); m${n + 1} u (a), v (a); endmodule`,
  ).join(' ');
  for (const [text, line, message] of [
    [inModule('and (y, a b);'), 2, /Expected "\)", but found "b"/],
    [inModule('and (y, a, b[0])'), 3, /Expected ";"/],
    ['module t (input a, output y);\nbuf (y, a', 2, /cut short/],
    [inModule('/* open'), 2, /never closed/],
    [inModule('assign y = b[4];'), 2, /b\[4\] does not fit its declaration, \[3:0\]/],
    [inModule('assign y = a;\nnot (y, a);'), 3, /y has two drivers/],
    [inModule('assign y = n;'), 2, /n is undriven/],
    [inModule('assign y = n;\nassign n = y;'), 3, /Combinational loop/],
    [inModule('FOO u (.A(a), .Y(y));'), 2, /Unknown cell FOO \(instance u\).*library "FILE"/],
    [inModule('t again (a, b, y);'), 2, /t instantiates itself/],
    [`${inModule('m0 u (a);')}\n${doubling}`, 4, /flattens to more than/],
    [inModule('wire [2000000000:0] n;\nassign y = n;'), 2, /wider than the limit/],
    [inModule('assign y = {1000000{{1000000{a}}}};'), 2, /wider than the limit/],
    [inModule(`assign y = ${'('.repeat(100_000)}a;`), 2, /nests more than 500/],
    [`\`define A \`A \`A\n${inModule('assign y = `A;')}`, 3, /use itself/],
    [inModule('assign y = `B;'), 2, /`B is not defined/],
    [inModule("assign y = 2'b12;"), 2, /is no number/],
    [inModule('tran (y, a);'), 2, /switch-level/],
    ["module t (input a, e,\ninout y); assign y = e ? a : 1'bz; endmodule", 2, /bidirectional/],
    ['module t (a, y); input a; endmodule', 1, /y of t has no direction/],
    [`${inModule('buf (y, a);')}\n${inModule('')}`, 4, /already defined/],
    [
      'module p (input a, output y); buf (y, a); endmodule module q (input a, output y); buf (y, a); endmodule',
      1,
      /Any of p, q/,
    ],
    [
      `module s (input a, output y); buf (y, a); endmodule\n${inModule('s u (.a(a), .z(y));')}`,
      3,
      /s has no port z. It has a, y/,
    ],
  ] as const) {
    it(`refuses at line ${line}: ${message.source}`, () => assertRefused(() => read(text), line, message));
  }
});
