import assert from 'node:assert/strict';
import { readBench } from '../../engine/formats/bench.js';
import { randomBench } from '../support/random-circuit.js';
import { problemsWith, simulated } from '../support/schemes.js';

export const SEQUENTIAL = randomBench(31, { inputs: 5, outputs: 4, flipFlops: 12, gates: 90 });
export const COMBINATIONAL = randomBench(32, { inputs: 9, outputs: 5, flipFlops: 0, gates: 60 });

export function specOf(supply: string, scheme: string) {
  return `cut c from "c.bench"  lfsr prpg  scan s for c { count 2 }\nsupply p for c { ${supply} }\nbist b { cut c  supply p  ${scheme} }`;
}

export function supplied(supply: string, scheme: string, netlist = SEQUENTIAL, files = {}) {
  return simulated(specOf(supply, scheme), { 'c.bench': netlist, ...files });
}

/** The first problem that the engine finds, as `file:line: message`. */
export async function complaint(supply: string, scheme: string, netlist = SEQUENTIAL, files = {}) {
  const [{ at, message }] = await problemsWith(specOf(supply, scheme), { 'c.bench': netlist, ...files });
  return `${at.file.replace(/.*[\\/]/, '')}:${at.line}: ${message}`;
}

export function circuitOf(netlist: string) {
  return readBench(netlist, 'c.bench');
}

export function assertNear(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance = 1e-9) {
  assert.equal(actual.length, expected.length);
  Array.from(expected).forEach((value, index) =>
    assert.ok(Math.abs(actual[index] - value) <= tolerance, `At ${index}, ${actual[index]} is not ${value}.`),
  );
}
