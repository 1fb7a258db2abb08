/** Tests without scan that come from a file or from test generation, and not from hardware. */
import type { Circuit } from '../circuit/circuit.js';
import type { Problem } from '../circuit/problem.js';
import { SequenceGrader } from '../faults/sequential/sequence-grader.js';
import type { FaultList } from '../faults/stuck-at.js';
import type { Pace } from '../sim/pace.js';
import { GoodMachine } from '../sim/sequential/good-machine.js';
import type { WrittenStep } from '../sim/sequential/read-steps.js';
import type { SequentialSetup, Step } from '../sim/sequential/sequence.js';
import { isKnown, vectorText } from '../sim/sequential/sequence.js';
import { BLOCK } from '../sim/stimulus.js';
import type { Grading } from './results.js';
import { gradingOf } from './simulate.js';

export async function gradeSequence(
  { circuit, faults, setup }: { circuit: Circuit; faults: FaultList; setup: SequentialSetup },
  steps: Step[],
  pace: Pace,
): Promise<Grading> {
  const started = performance.now();
  const grader = new SequenceGrader(circuit, faults, setup).begin();
  for (let first = 0; first < steps.length; first += BLOCK) {
    grader.apply(steps.slice(first, first + BLOCK));
    pace.report('Grading', first / steps.length);
    await pace.breathe();
  }
  return gradingOf('stuck_at', grader.firstDetected, 0n, started);
}

/** A warning for each row with an output that is known to differ from what the file expects. */
export function findSequenceMismatches(circuit: Circuit, setup: SequentialSetup, written: WrittenStep[]): Problem[] {
  const machine = new GoodMachine(circuit, setup).begin();
  return written.flatMap(({ step, expected, at }): Problem[] => {
    machine.apply(step);
    const { outputs } = machine;
    const wrong = expected?.findIndex((value, output) => isKnown(value) && outputs[output] === 1 - value) ?? -1;
    const message = `The circuit answers ${vectorText(outputs)} here, so ${circuit.outputs[wrong]?.name} is not what the file expects.`;
    return wrong < 0 ? [] : [{ severity: 'warning', message, at }];
  });
}
