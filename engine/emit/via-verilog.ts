import type { Circuit } from '../circuit/circuit.js';
import { range } from '../math/bits.js';
import type { ViaTest } from '../methods/supply/extras.js';
import { isAnchored } from '../methods/supply/via-bist.js';
import { TIER_NAMES } from '../supply/placement.js';
import { instanceVerilog, moduleVerilog, sections } from './verilog-layout.js';

/** The dual checker is the complement of the other, so synthesis would merge the two if it could see into them. */
const KEEP = '(* keep, keep_hierarchy, dont_touch = "true" *)';

/** The self-test of the signal vias. Bit i of each bus belongs to the i-th net that its comment lists. */
export function viaVerilog(scheme: string, circuit: Circuit, test: ViaTest): string {
  const name = `${scheme}_vias`;
  const bus = `[${test.count - 1}:0]`;
  const ports = [
    ...['clock', 'reset_n', 'start'].map((port) => `input wire bist_${port}`),
    ...['done', 'pass'].map((port) => `output wire bist_${port}`),
    `output reg [${test.groups.length - 1}:0] bist_failed`,
    'output wire bist_launch',
    `input wire ${bus} functional`,
    `output wire ${bus} via_in`,
    `input wire ${bus} via_out`,
  ];
  const declarations = ['reg [1:0] phase;', 'reg done;', `wire [${test.groups.length - 1}:0] good;`];
  const groups = test.groups.map((_, index) => groupLines(name, circuit, test, index));
  const top = moduleVerilog(name, ports, sections(declarations, controllerLines(test.groups.length), ...groups));
  const checkers = [
    checkerModule(`${name}_xor`, '&(vias[WIDTH-1:1] ^ vias[WIDTH-2:0])'),
    test.dual ? checkerModule(`${name}_xnor`, '|(vias[WIDTH-1:1] ~^ vias[WIDTH-2:0])') : [],
  ];
  const hasRows = test.groups.some(({ nets }) => nets.length > 1);
  return `${sections([...USAGE, ...top], ...(hasRows ? checkers : [])).join('\n')}\n`;
}

const USAGE = [
  "// Cut each net listed below where it leaves its tier: its driver feeds 'functional', 'via_in' enters the via, and the",
  "// far end feeds both 'via_out' and the net's loads. No flip-flop behind a via may capture while 'bist_launch' is 1.",
];

/** Runs the via test once, on vias without a fault. */
export function viaTestbench(scheme: string, { count }: ViaTest): string {
  const controls = ['clock', 'reset_n', 'start', 'done', 'pass'].map((port): [string, string] => [
    `bist_${port}`,
    port,
  ]);
  const body = sections(
    ["reg clock = 1'b0;", "reg reset_n = 1'b1;", "reg start = 1'b0;", 'wire done;', 'wire pass;'],
    [`wire [${count - 1}:0] near;`, `wire [${count - 1}:0] far = near;`],
    instanceVerilog(`${scheme}_vias`, 'dut', [
      ...controls,
      ['functional', `${count}'d0`],
      ['via_in', 'near'],
      ['via_out', 'far'],
    ]),
    ['always #5 clock = ~clock;'],
    RUN.split('\n'),
  );
  return `${moduleVerilog(`${scheme}_vias_tb`, [], body).join('\n')}\n`;
}

const RUN = `initial begin
  #1 reset_n = 1'b0;
  @(negedge clock) reset_n = 1'b1;
  @(negedge clock) start = 1'b1;
  @(negedge clock) start = 1'b0;
  repeat (2) @(negedge clock);
  if (done === 1'b1 && pass === 1'b1) $display("PASS");
  else $display("FAIL");
  $finish;
end`;

function controllerLines(groups: number): string[] {
  return `assign bist_launch = |phase;
assign bist_done = done;
assign bist_pass = done & ~|bist_failed;

always @(posedge bist_clock or negedge bist_reset_n) begin
  if (!bist_reset_n) begin
    phase <= 2'b00;
    done <= 1'b0;
    bist_failed <= ${groups}'d0;
  end else begin
    phase <= {phase[0] & ~bist_start, bist_start};
    done <= (done | phase[1]) & ~bist_start;
    if (bist_start) bist_failed <= ${groups}'d0;
    else if (bist_launch) bist_failed <= bist_failed | ~good;
  end
end`.split('\n');
}

function groupLines(name: string, circuit: Circuit, test: ViaTest, index: number): string[] {
  const group = test.groups[index];
  const width = group.nets.length;
  const low = test.groups.slice(0, index).reduce((sum, { nets }) => sum + nets.length, 0);
  const bits = `[${low + width - 1}:${low}]`;
  const kinds = width > 1 ? ['xor', ...(test.dual ? ['xnor'] : [])] : [];
  const checks = [
    ...kinds.map((kind) => `${kind === 'xor' ? '' : '~'}${kind}_${index}`),
    ...(isAnchored(group, test) ? [`(via_out[${low}] == phase[1])`] : []),
  ];
  const alternating = range(width).map((via) => (width - 1 - via) % 2);
  return [
    `// Group ${index}, driven from the ${TIER_NAMES[group.tier]} tier:`,
    ...group.nets.map((net, via) => `//   ${low + via}: ${circuit.names[net]}`),
    `assign via_in${bits} = bist_launch ? {${width}{phase[1]}} ^ ${width}'b${alternating.join('')} : functional${bits};`,
    ...kinds.flatMap((kind) => [
      `wire ${kind}_${index};`,
      `${KEEP} ${name}_${kind} #(${width}) check_${kind}_${index} (via_out${bits}, ${kind}_${index});`,
    ]),
    `assign good[${index}] = ${checks.join(' & ')};`,
  ];
}

function checkerModule(name: string, verdict: string): string[] {
  const ports = ['input wire [WIDTH-1:0] vias', 'output wire verdict'];
  return [
    '(* keep_hierarchy *)',
    ...moduleVerilog(`${name} #(parameter WIDTH = 2)`, ports, [`assign verdict = ${verdict};`]),
  ];
}
