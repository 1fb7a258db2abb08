import assert from 'node:assert/strict';
import { Driver, faninsOf, patternInputs, patternOutputs, type Circuit } from '../../engine/circuit/circuit.js';
import { InputError } from '../../engine/circuit/problem.js';

/** The full-scan response to one pattern, both as strings of 0 and 1. */
export function respond(circuit: Circuit, pattern: string) {
  const values = new Uint8Array(circuit.drivers.length);
  patternInputs(circuit).forEach((net, bit) => (values[net] = Number(pattern[bit])));
  circuit.drivers.forEach((driver, net) => {
    if (driver >= Driver.Zero) {
      const fanins = faninsOf(circuit, net);
      const ones = fanins.reduce((sum, fanin) => sum + values[fanin], 0);
      values[net] = Number(gateValue(driver, ones, fanins.length));
    }
  });
  return patternOutputs(circuit)
    .map((net) => values[net])
    .join('');
}

function gateValue(driver: Driver, ones: number, count: number) {
  switch (driver) {
    case Driver.One:
    case Driver.Buf:
    case Driver.And:
      return ones === count;
    case Driver.Zero:
    case Driver.Not:
    case Driver.Nand:
      return ones < count;
    case Driver.Or:
      return ones > 0;
    case Driver.Nor:
      return ones === 0;
    default:
      return (ones % 2 === 1) === (driver === Driver.Xor);
  }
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
