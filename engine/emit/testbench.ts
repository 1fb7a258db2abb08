import type { Circuit, Port } from '../circuit/circuit.js';
import type { Outline } from '../flow/results.js';
import type { Words } from '../hardware/hardware.js';
import type { AccessPins } from '../methods/method.js';
import { TESTER_PORTS, testerVerilog } from './tester.js';
import { declaredRange, hexVerilog } from './expression-verilog.js';
import { instanceVerilog, moduleVerilog, sections } from './verilog-layout.js';
import { identifier, userIdentifier } from './verilog-names.js';

const TEST_PORTS = ['clock', 'reset_n', 'start', 'done', 'pass', 'signature'];

/** Runs the self-test once. It passes only with the predicted signature, after exactly the predicted clocks. */
export function testbenchVerilog(
  scheme: string,
  circuit: Circuit,
  outline: Outline,
  signature: bigint,
  tester?: Words,
  port?: AccessPins,
): string {
  const { signatureWidth, cycles } = outline;
  const connections: [string, string][] = [
    ...circuit.ports.map((port): [string, string] => [userIdentifier(port.name), idleValue(port, circuit)]),
    ...[...TEST_PORTS, ...(tester ? TESTER_PORTS : [])].map((name): [string, string] => [`bist_${name}`, name]),
    ...(port?.inputs ?? []).map(({ name, width }): [string, string] => [`bist_${name}`, `${width}'d0`]),
    ...(port?.outputs ?? []).map(({ name }): [string, string] => [`bist_${name}`, '']),
  ];
  const body = sections(
    [
      `localparam ${declaredRange(signatureWidth)}GOLDEN = ${hexVerilog(signatureWidth, signature)};`,
      `localparam [63:0] CYCLES = 64'd${cycles};`,
    ],
    [
      "reg clock = 1'b0;",
      "reg reset_n = 1'b1;",
      "reg start = 1'b0;",
      "reg [63:0] cycles = 64'd0;",
      'wire done;',
      'wire pass;',
      `wire ${declaredRange(signatureWidth)}signature;`,
    ],
    tester ? testerVerilog(tester) : [],
    instanceVerilog(identifier(`${scheme}_bist`), 'dut', connections),
    ['always #5 clock = ~clock;'],
    RUN.split('\n'),
  );
  return `${moduleVerilog(identifier(`${scheme}_tb`), [], body).join('\n')}\n`;
}

const RUN = `initial begin
  #1 reset_n = 1'b0;
  @(negedge clock) reset_n = 1'b1;
  @(negedge clock) start = 1'b1;
  @(negedge clock) start = 1'b0;
  while (done !== 1'b1 && cycles <= CYCLES) begin
    @(negedge clock) cycles = cycles + 64'd1;
  end
  if (pass === 1'b1 && signature === GOLDEN && cycles == CYCLES) $display("PASS signature=0x%h", signature);
  else $display("FAIL signature=0x%h", signature);
  $finish;
end`;

/** Outputs stay open. Inputs are 0, but for those that a test holds. */
function idleValue({ direction, nets }: Port, circuit: Circuit): string {
  return direction === 'input' ? `${nets.length}'b${nets.map((net) => circuit.held.get(net) ?? 0).join('')}` : '';
}
