import type { Circuit } from '../../circuit/circuit.js';
import type { Place } from '../../circuit/problem.js';
import { refuse } from '../../circuit/problem.js';
import { detectFormat } from '../../formats/detect.js';
import { readPatterns, type SequenceRow } from '../../formats/patterns.js';
import { readStilSequence } from '../../formats/stil/sequence.js';
import { splitLines } from '../../formats/text.js';
import type { SequentialSetup, Step, Vector } from './sequence.js';
import { isKnown, parseVector } from './sequence.js';

export interface WrittenStep {
  step: Step;
  /** As written, on a reset too. A bare mark has none. */
  bits?: Vector;
  /** The response that the file gives, with unknowns where it is not compared. */
  expected?: Vector;
  at: Place;
}

const RESET_MARK = /(\*|#|\/\/)\s*reset\s*$/i;

/**
 * Reads a test without scan: STIL, or a row of input bits for each clock, and maybe the outputs. A line that ends in the comment
 * `* reset` is a reset, and so is a row that makes one of the setup's resets active.
 */
export function readSteps(text: string, file: string, circuit: Circuit, setup: SequentialSetup): WrittenStep[] {
  const isStil = detectFormat({ file, text }) === 'stil';
  const rows = isStil ? readStilSequence(text, file, circuit) : readRows(text, file, circuit);
  const steps = rows.map((row) => writtenStep(row, circuit, setup));
  // The test begins with a reset anyway. So a bare mark before the first row takes no clock, nor does a tester's reset.
  return steps.slice(isStil ? Number(steps[0].step === 'reset') : steps.findIndex(({ bits }) => bits));
}

function readRows(text: string, file: string, circuit: Circuit): SequenceRow[] {
  const { inputs, expected, lines } = readPatterns(text, file, circuit, true);
  const rows = new Map(lines.map((line, row) => [line, { bits: inputs[row], response: expected[row] }]));
  return splitLines(text).flatMap((written, index) => {
    const at = { file, line: index + 1, column: 1 };
    const resets = RESET_MARK.test(written);
    return resets || rows.has(at.line) ? [{ ...rows.get(at.line), resets, at }] : [];
  });
}

function writtenStep(row: SequenceRow, circuit: Circuit, setup: SequentialSetup): WrittenStep {
  const { response, resets, at } = row;
  if (resets && setup.start === 'unknown') {
    refuse(
      at,
      'This line asks for a reset, but the test starts from the unknown state and has none. Start from reset.',
    );
  }
  if (row.bits === undefined) {
    return { step: 'reset', at };
  }
  const bits = parseVector(row.bits);
  const step = resets ? 'reset' : stepOf(bits, circuit, setup, at);
  return { step, bits, at, expected: response === undefined || step === 'reset' ? undefined : parseVector(response) };
}

/** The runs of vectors between resets. */
export function splitAtResets(steps: Step[]): Vector[][] {
  const sequences: Vector[][] = [[]];
  for (const step of steps) {
    if (step === 'reset') {
      sequences.push([]);
    } else {
      sequences[sequences.length - 1].push(step);
    }
  }
  return sequences.filter((sequence) => sequence.length > 0);
}

export function joinWithResets(sequences: Vector[][]): Step[] {
  return sequences.flatMap((sequence): Step[] => ['reset', ...sequence]).slice(1);
}

/** Held inputs and resets that the row leaves open take their idle levels. */
function stepOf(vector: Vector, circuit: Circuit, { start, resetVector }: SequentialSetup, at: Place): Step {
  let resets = false;
  const filled = vector.map((value, input) => {
    const net = circuit.inputs[input];
    const active = resetVector[input];
    const idle = circuit.held.get(net) ?? (start === 'reset' && isKnown(active) ? 1 - active : undefined);
    if (idle !== undefined && value === 1 - idle) {
      if (value !== active || start === 'unknown') {
        const wayOut = value === active ? 'Start from reset' : `Write ${idle} or X there`;
        refuse(
          at,
          `Bit ${input + 1} sets ${circuit.names[net]} to ${value}, but the test holds it at ${idle}. ${wayOut}.`,
        );
      }
      resets = true;
    }
    return idle ?? value;
  });
  return resets ? 'reset' : filled;
}
