import { patternInputs, patternOutputNames, type Circuit } from '../engine/circuit/circuit.js';
import { faultNames, listStuckAtFaults } from '../engine/faults/stuck-at.js';
import { coveragePercent } from '../engine/flow/metrics.js';
import { gradeReplay, simulateResponses } from '../engine/flow/replay.js';
import type { PatternSet } from '../engine/formats/patterns.js';

export interface FaultReport {
  total: number;
  detected: number;
  /** In percent. */
  coverage: number;
  /** `pattern` is the first that detects the fault, counted from 1, or null if none does. */
  faults: { name: string; pattern: number | null }[];
}

/** The bits of a pattern, in order: the input ports less the clocks, then the flip-flops. */
export function inputNames(circuit: Circuit): string[] {
  return patternInputs(circuit).map((net) => circuit.names[net]);
}

/** The bits of a response, in order: the output ports, then the flip-flops. */
export function outputNames(circuit: Circuit): string[] {
  return patternOutputNames(circuit);
}

/** The fault-free full-scan response to each pattern. An X is unknown, and so is what depends on it. */
export function simulate(circuit: Circuit, patterns: readonly string[] | PatternSet): string[] {
  return simulateResponses(circuit, checked(circuit, patterns).inputs);
}

/** Grades full-scan patterns on stuck-at faults, on the calling thread. */
export async function faultSimulate(
  circuit: Circuit,
  patterns: readonly string[] | PatternSet,
  { collapse = true }: { collapse?: boolean } = {},
): Promise<FaultReport> {
  const list = listStuckAtFaults(circuit, { collapse });
  const { total, detected, firstDetected } = await gradeReplay(circuit, list, checked(circuit, patterns));
  const faults = faultNames(circuit, list).map((name, fault) => ({ name, pattern: firstDetected[fault] || null }));
  return { total, detected, coverage: coveragePercent(detected, total), faults };
}

function checked(circuit: Circuit, patterns: readonly string[] | PatternSet): PatternSet {
  const set = 'inputs' in patterns ? patterns : { inputs: [...patterns], expected: [], lines: [] };
  if (set.inputs.length === 0) {
    throw new RangeError('Give at least one pattern.');
  }
  const width = patternInputs(circuit).length;
  const wrong = set.inputs.findIndex((bits) => bits.length !== width || !/^[01X]*$/i.test(bits));
  if (wrong >= 0) {
    throw new RangeError(`Pattern ${wrong + 1} must be ${width} characters, each 0, 1 or X.`);
  }
  return { ...set, inputs: set.inputs.map((bits) => bits.toUpperCase()) };
}
