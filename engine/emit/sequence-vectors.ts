import type { Circuit } from '../circuit/circuit.js';
import { blockCount, laneBit } from '../sim/planes.js';
import { GoodMachine } from '../sim/sequential/good-machine.js';
import type { SequentialSetup, Step } from '../sim/sequential/sequence.js';
import { recordedAt, UNKNOWN, vectorText } from '../sim/sequential/sequence.js';
import { appliedVector } from '../sim/sequential/steps.js';
import type { Stimulus } from '../sim/stimulus.js';
import { BLOCK, WORDS } from '../sim/stimulus.js';

/** The lines `N: inputs outputs` of a test without scan. An output that the test does not compare is `x`. */
export function* sequenceLines(
  circuit: Circuit,
  setup: SequentialSetup,
  stimulus: Stimulus,
  patterns: number,
): Generator<string> {
  const inputs = circuit.inputs.length;
  const start = setup.start === 'reset' ? 'after a reset' : 'from the unknown state';
  yield `* ${patterns} patterns, ${start}. Applied: ${inputs} inputs. Expected: ${circuit.outputs.length} outputs.\n`;
  const machine = new GoodMachine(circuit, setup).begin();
  const planes = new Int32Array((inputs + 1) * WORDS);

  function line(pattern: number, lane: number): string {
    const vector = appliedVector(planes, setup, lane);
    const resets = laneBit(planes, inputs, lane) === 1;
    machine.apply(resets ? 'reset' : vector);
    const isMasked = (output: number): boolean => resets || pattern < (setup.observedFrom?.[output] ?? 1);
    const outputs = machine.outputs.map((value, output) => (isMasked(output) ? UNKNOWN : value));
    setup.recorded?.forEach((column) => (outputs[column.output] = resets ? UNKNOWN : recordedAt(column, pattern)));
    return `${pattern}: ${vectorText(vector)} ${vectorText(outputs)}${resets ? ' * reset' : ''}\n`;
  }

  for (let block = 0; block < blockCount(patterns); block++) {
    const first = block * BLOCK;
    stimulus.fill(first, planes.fill(0));
    yield Array.from({ length: Math.min(BLOCK, patterns - first) }, (_, lane) => line(first + lane + 1, lane)).join('');
  }
}

/** The same for steps that may leave inputs open. A reset has no row. */
export function stepLines(circuit: Circuit, setup: SequentialSetup, steps: Step[]): string[] {
  const machine = new GoodMachine(circuit, setup).begin();
  return steps.map((step, index) => {
    machine.apply(step);
    return step === 'reset' ? '* reset\n' : `${index + 1}: ${vectorText(step)} ${vectorText(machine.outputs)}\n`;
  });
}
