import type { Circuit } from '../circuit/circuit.js';
import type { Problem } from '../circuit/problem.js';
import { withObservationMasks } from '../faults/observation-masks.js';
import type { FaultList } from '../faults/stuck-at.js';
import type { PatternSet } from '../formats/patterns.js';
import { BlockSimulator } from '../sim/block-simulator.js';
import { laneBit } from '../sim/planes.js';
import { BLOCK } from '../sim/stimulus.js';
import { storedStimulus } from '../sim/stored-stimulus.js';
import type { GradingRequest } from './simulate.js';

/** What to grade for patterns from a file. A fault counts only at an output that the file does not mask with X. */
export function replayRequest(circuit: Circuit, faults: FaultList, patterns: PatternSet): GradingRequest {
  const { inputs, expected } = patterns;
  const test = { faultModel: 'stuck_at', patterns: inputs.length };
  if (!expected.some((response) => response?.includes('X'))) {
    return { ...test, circuit, faults, source: { stored: inputs.map(onesOf) } };
  }
  const ports = circuit.inputs.length;
  const everything = '1'.repeat(circuit.outputs.length + circuit.flipFlops.length);
  const stored = inputs.map((bits, pattern) => {
    const observed = expected[pattern]?.replaceAll('0', '1') ?? everything;
    return onesOf(bits.slice(0, ports) + observed + bits.slice(ports));
  });
  return { ...test, ...withObservationMasks(circuit, faults), source: { stored } };
}

/** The fault-free full-scan response to each pattern, as 0 and 1. An X in a pattern is applied as 0. */
export function simulateResponses(circuit: Circuit, patterns: readonly string[]): string[] {
  const simulator = new BlockSimulator(circuit, storedStimulus(patterns.map(onesOf)), undefined);
  const length = circuit.outputs.length + circuit.flipFlops.length;
  return patterns.map((_, pattern) => {
    if (pattern % BLOCK === 0) {
      simulator.simulate(pattern / BLOCK);
    }
    return Array.from({ length }, (_, row) => laneBit(simulator.outputs, row, pattern % BLOCK)).join('');
  });
}

/** A warning for each pattern whose response differs from the one that `file` expects. */
export function findMismatches(circuit: Circuit, { inputs, expected, lines }: PatternSet, file: string): Problem[] {
  if (expected.every((response) => response === undefined)) {
    return [];
  }
  const names = [...circuit.outputs.map(({ name }) => name), ...circuit.flipFlops.map(({ q }) => circuit.names[q])];
  return simulateResponses(circuit, inputs).flatMap((response, pattern): Problem[] => {
    const wanted = expected[pattern] ?? response;
    const wrong = [...names.keys()].filter((bit) => wanted[bit] !== 'X' && wanted[bit] !== response[bit]);
    if (wrong.length === 0) {
      return [];
    }
    const [bit] = wrong;
    const others = wrong.length > 1 ? `, and ${wrong.length - 1} more bits differ` : '';
    const message = `Mismatch: the file expects ${wanted[bit]} at ${names[bit]}, but the netlist gives ${response[bit]}${others}.`;
    return [{ severity: 'warning', message, at: { file, line: lines[pattern], column: 1 } }];
  });
}

function onesOf(bits: string): Uint8Array {
  return Uint8Array.from(bits, (bit) => Number(bit === '1'));
}
