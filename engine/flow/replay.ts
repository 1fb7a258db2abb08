import { Driver, patternInputs, patternOutputNames, patternOutputs, type Circuit } from '../circuit/circuit.js';
import type { Problem } from '../circuit/problem.js';
import { withObservationMasks } from '../faults/observation-masks.js';
import { gradeSteps } from '../faults/sequential/sequence-grader.js';
import type { FaultList } from '../faults/stuck-at.js';
import type { PatternSet } from '../formats/patterns.js';
import { BlockSimulator } from '../sim/block-simulator.js';
import { laneBit } from '../sim/planes.js';
import { GoodMachine } from '../sim/sequential/good-machine.js';
import { parseVector, vectorText, type SequentialSetup } from '../sim/sequential/sequence.js';
import { BLOCK } from '../sim/stimulus.js';
import { storedStimulus } from '../sim/stored-stimulus.js';
import type { Grading } from './results.js';
import { ALONE, gradePatterns, gradingOf, type GradingProgress } from './simulate.js';

/**
 * Grades full-scan patterns from a file. A fault counts only at an output that the file does not mask with X, and only
 * if three-valued simulation shows that the pattern's own X bits cannot hide it.
 */
export async function gradeReplay(
  circuit: Circuit,
  faults: FaultList,
  patterns: PatternSet,
  crew = ALONE,
  onProgress?: (progress: GradingProgress) => void,
): Promise<Grading> {
  const started = performance.now();
  const { rows, ...subject } = maskedTest(circuit, faults, patterns);
  if (rows.some((bits) => bits.includes('X'))) {
    const firstDetected = gradeSteps(cutOpen(subject.circuit), subject.faults, NO_STATE, rows.map(parseVector));
    return gradingOf('stuck_at', firstDetected, 0n, started);
  }
  const test = { faultModel: 'stuck_at', patterns: rows.length, source: { stored: rows.map(filledWithZeros) } };
  return gradePatterns({ ...subject, ...test }, crew, onProgress);
}

function maskedTest(
  circuit: Circuit,
  faults: FaultList,
  { inputs, expected }: PatternSet,
): { circuit: Circuit; faults: FaultList; rows: string[] } {
  if (!expected.some((response) => response?.includes('X'))) {
    return { circuit, faults, rows: inputs };
  }
  const ports = circuit.inputs.length;
  const everything = '1'.repeat(circuit.outputs.length + circuit.flipFlops.length);
  const rows = inputs.map((bits, pattern) => {
    const observed = expected[pattern]?.replaceAll('0', '1').replaceAll('X', '0') ?? everything;
    return bits.slice(0, ports) + observed + bits.slice(ports);
  });
  return { ...withObservationMasks(circuit, faults), rows };
}

const NO_STATE: SequentialSetup = { start: 'unknown', resetVector: new Uint8Array(), cleared: [] };

/** The circuit with each flip-flop turned into an input and an output, which is what full scan makes of it. */
function cutOpen(circuit: Circuit): Circuit {
  return {
    ...circuit,
    drivers: circuit.drivers.map((driver) => (driver === Driver.FlipFlop ? Driver.Input : driver)),
    inputs: patternInputs(circuit),
    outputs: patternOutputs(circuit).map((net) => ({ name: circuit.names[net], net })),
    flipFlops: [],
  };
}

/** The fault-free full-scan response to each pattern. It holds X only where a pattern does. */
export function simulateResponses(circuit: Circuit, patterns: readonly string[]): string[] {
  if (!patterns.some((bits) => bits.includes('X'))) {
    return respondWithZeros(circuit, patterns);
  }
  const machine = new GoodMachine(cutOpen(circuit), NO_STATE).begin();
  return patterns.map((bits) => {
    machine.apply(parseVector(bits));
    return vectorText(machine.outputs).toUpperCase();
  });
}

/** Each X is applied as 0. A response that a file is sure of must hold for that fill as for any other. */
function respondWithZeros(circuit: Circuit, patterns: readonly string[]): string[] {
  const simulator = new BlockSimulator(circuit, storedStimulus(patterns.map(filledWithZeros)), undefined);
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
  const names = patternOutputNames(circuit);
  return respondWithZeros(circuit, inputs).flatMap((response, pattern): Problem[] => {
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

function filledWithZeros(bits: string): Uint8Array {
  return Uint8Array.from(bits, (bit) => Number(bit === '1'));
}
