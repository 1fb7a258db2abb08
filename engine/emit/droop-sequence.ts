/** A droop sequence as vectors, and as a testbench that applies them to the CUT the way a tester would. */
import type { Circuit } from '../circuit/circuit.js';
import { range } from '../math/bits.js';
import type { DroopSequence } from '../methods/supply/extras.js';
import type { CutOptions } from './cut-verilog.js';
import { hasTestPorts } from './cut-verilog.js';
import { instanceVerilog, moduleVerilog, sections } from './verilog-layout.js';
import { identifier, userIdentifier } from './verilog-names.js';

type Wiring = Pick<CutOptions, 'segments' | 'holdsOutputs'>;

export function droopVectors(sequence: DroopSequence): string[] {
  const { victim, rises, aggressors, switching, start, end, frames, quietFrames } = sequence;
  const state = (label: string, bits: Uint8Array): string[] =>
    bits.length > 0 ? [`* ${label}: ${bits.join('')}`] : [];
  return [
    `* ${victim} ${rises ? 'rises' : 'falls'} in frame ${frames.length}. The quiet phase ends with frame ${quietFrames}.`,
    `* Aggressors: ${aggressors.join(', ') || 'none'}. Switching with it: ${switching.join(', ') || 'none'}.`,
    ...state('Scan in first', start),
    ...frames.map(({ inputs, outputs }, index) => `${index + 1}: ${inputs.join('')} ${outputs.join('')}`),
    ...state('Scan out after the last clock', end),
  ].map((line) => `${line}\n`);
}

export function droopTestbench(scheme: string, circuit: Circuit, cut: Wiring, sequence: DroopSequence): string {
  const { segments } = cut;
  const inputs = Math.max(1, circuit.inputs.length);
  const outputs = Math.max(1, circuit.outputs.length);
  const scans = Math.max(1, segments.length);
  const shifts = range(segments.reduce((longest, { length }) => Math.max(longest, length), 0));
  const step = (scanIn: string, applied: Uint8Array, expected: string, scanOut: string): string =>
    `apply(${scans}'b${scanIn || 0}, ${inputs}'b${applied.join('') || 0}, ${outputs}'b${expected || 'x'}, ${scans}'b${scanOut || 'x'});`;
  const slice = (state: Uint8Array, fromEnd: number, filler: string): string =>
    segments
      .map((cells) => (fromEnd < cells.length ? state[cells[cells.length - 1 - fromEnd]] : filler))
      .reverse()
      .join('');
  const load = (position: number): string =>
    segments
      .map((cells) => sequence.start[cells[position]] ?? 0)
      .reverse()
      .join('');
  const resting = sequence.frames[0].inputs;
  const run = [
    ...shifts.toReversed().map((position) => step(load(position), resting, '', '')),
    "shifting = 1'b0;",
    ...sequence.frames.map((frame) => step('', frame.inputs, frame.outputs.join(''), '')),
    "shifting = 1'b1;",
    ...shifts.map((shift) => step('', resting, '', slice(sequence.end, shift, 'x'))),
    'if (failed) $display("FAIL");',
    'else $display("PASS");',
    '$finish;',
  ];
  const body = sections(
    ["reg clock = 1'b0;", "reg shifting = 1'b1;", "reg failed = 1'b0;", `reg [0:${inputs - 1}] inputs;`],
    [`wire [0:${outputs - 1}] outputs;`, `reg [${scans - 1}:0] scan_in;`, `wire [${scans - 1}:0] scan_out;`],
    instanceVerilog(identifier(`${scheme}_cut`), 'dut', connectionsOf(circuit, cut)),
    applyTask(inputs, outputs, scans),
    ['initial begin', ...run.map((line) => `  ${line}`), 'end'],
  );
  return `${moduleVerilog(identifier(`${scheme}_droop_tb`), [], body).join('\n')}\n`;
}

function applyTask(inputs: number, outputs: number, scans: number): string[] {
  return `// One clock. What is expected as x is not compared.
task apply(input [${scans - 1}:0] load, input [0:${inputs - 1}] vector, input [0:${outputs - 1}] response, input [${scans - 1}:0] unload);
  begin
    scan_in = load;
    inputs = vector;
    #4 if ((outputs ^ response) !== (response ^ response) || (scan_out ^ unload) !== (unload ^ unload)) failed = 1'b1;
    #1 clock = 1'b1;
    #4 clock = 1'b0;
    #1;
  end
endtask`.split('\n');
}

function connectionsOf(circuit: Circuit, { segments, holdsOutputs }: Wiring): [string, string][] {
  const hasScan = segments.length > 0;
  const inputOf = new Map(circuit.inputs.map((net, index) => [net, `inputs[${index}]`]));
  let output = 0;
  const own = circuit.ports.map(({ name, direction, nets }): [string, string] => {
    const bits = nets.map((net) => (direction === 'input' ? (inputOf.get(net) ?? "1'b0") : `outputs[${output++}]`));
    return [userIdentifier(name), bits.length > 1 ? `{${bits.join(', ')}}` : bits[0]];
  });
  const added = {
    ...(hasTestPorts(circuit) && { bist_clock: 'clock', bist_test: "1'b1", bist_scan_enable: 'shifting' }),
    ...(hasScan && { bist_scan_in: 'scan_in', bist_scan_out: 'scan_out' }),
    ...(hasScan && holdsOutputs && { bist_hold: "1'b0" }),
  };
  return [...own, ...Object.entries(added)];
}
