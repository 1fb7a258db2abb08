import assert from 'node:assert/strict';
import { patternInputs, type Circuit } from '../../engine/circuit/circuit.js';
import { InputError } from '../../engine/circuit/problem.js';
import { identifier } from '../../engine/emit/verilog-names.js';
import { respondPlain } from '../../engine/sim/plain.js';
import { tool } from './icarus.js';
import { seededPicker } from './random-circuit.js';
import { scratch } from './scratch.js';

/** The full-scan response to one pattern, both as strings of 0 and 1. */
export function respond(circuit: Circuit, pattern: string) {
  return respondPlain(circuit, Array.from(pattern, Number)).join('');
}

/** The responses to all patterns in counting order, the first input being the highest bit. */
export function truthTable(circuit: Circuit) {
  const width = patternInputs(circuit).length;
  return Array.from({ length: 2 ** width }, (_, row) => respond(circuit, row.toString(2).padStart(width, '0'))).join(
    ' ',
  );
}

/** Asserts that `read` throws an error at `line` whose message matches. */
export function assertRefused(read: () => unknown, line: number, message: RegExp) {
  assert.throws(read, (error) => {
    assert.ok(error instanceof InputError, error as Error);
    assert.match(error.problems[0].message, message);
    assert.equal(error.problems[0].at.line, line);
    return true;
  });
}

/** Random patterns for a circuit's input ports, with its held inputs at their values. */
function randomInputs(circuit: Circuit, count: number, seed = 1) {
  const below = seededPicker(seed);
  return Array.from({ length: count }, () => circuit.inputs.map((net) => circuit.held.get(net) ?? below(2)).join(''));
}

/** The outputs before each clock, the flip-flops starting at 0. */
function respondInSequence(circuit: Circuit, patterns: string[]) {
  let state = '0'.repeat(circuit.flipFlops.length);
  return patterns.map((pattern) => {
    const response = respond(circuit, pattern + state);
    state = response.slice(circuit.outputs.length);
    return response.slice(0, circuit.outputs.length);
  });
}

/** What Icarus prints for the same, given the Verilog `files` that the circuit was read from. Unknown bits are `x`. */
function respondInIcarus(circuit: Circuit, files: string[], patterns: string[]) {
  let output = circuit.outputs.length;
  const inputBit = (net: number) =>
    circuit.clocks.includes(net) ? 'clock' : `in[${circuit.inputs.length - 1 - circuit.inputs.indexOf(net)}]`;
  const connections = circuit.ports.map(({ name, direction, nets }) => {
    const bits = nets.map((net) => (direction === 'input' ? inputBit(net) : `out[${--output}]`));
    return `.${identifier(name)}({${bits.join(', ')}})`;
  });
  const steps = patterns.map(
    (bits) => `in = ${bits.length}'b${bits}; #1 $display("%b", out); clock = 1; #1 clock = 0; #1;`,
  );
  const folder = scratch({
    'probe.v': `module probe;
      reg clock = 0;
      reg [${circuit.inputs.length - 1}:0] in;
      wire [${circuit.outputs.length - 1}:0] out;
      ${identifier(circuit.name)} dut (${connections.join(', ')});
      initial begin ${steps.join('\n')} end
    endmodule`,
  });
  tool(folder, 'iverilog', '-s', 'probe', 'probe.v', ...files);
  return tool(folder, 'vvp', '-n', 'a.out').trimEnd().split('\n');
}

/** Holds a circuit to Icarus on every bit that is known there, which must be most. */
export function assertAgreesWithIcarus(circuit: Circuit, files: string[], count = 40) {
  const patterns = randomInputs(circuit, count);
  const theirs = respondInIcarus(circuit, files, patterns).join('\n');
  const ours = respondInSequence(circuit, patterns).join('\n');
  assert.equal(
    ours,
    theirs.replace(/x/g, (_, position) => ours[position]),
  );
  assert.ok(theirs.replaceAll('x', '').length > 0.6 * theirs.length, 'Icarus knows too few bits.');
}
