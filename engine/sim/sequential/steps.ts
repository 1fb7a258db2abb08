import { laneBit } from '../planes.js';
import type { Planes, Stimulus } from '../stimulus.js';
import { BLOCK, WORDS } from '../stimulus.js';
import type { SequentialSetup, Step, Vector } from './sequence.js';
import { isKnown } from './sequence.js';

/** The steps of a test without scan, a block at a time. The last block may be short. */
export type StepSource = (block: number) => Step[];

/** The stimulus has a row for each input, and may fill one more that is 1 for a reset. */
export function stepsOfStimulus(stimulus: Stimulus, inputs: number, patterns: number): StepSource {
  const planes = new Int32Array((inputs + 1) * WORDS);
  return (block) => {
    stimulus.fill(block * BLOCK, planes.fill(0));
    const length = Math.min(BLOCK, patterns - block * BLOCK);
    return Array.from({ length }, (_, lane) =>
      laneBit(planes, inputs, lane) ? 'reset' : laneOf(planes, inputs, lane),
    );
  };
}

/** What stands on the inputs in a lane of such a stimulus, on a reset too. */
export function appliedVector(planes: Planes, { resetVector }: SequentialSetup, lane: number): Vector {
  const vector = laneOf(planes, resetVector.length, lane);
  const resets = laneBit(planes, resetVector.length, lane) === 1;
  return resets ? resetVector.map((level, input) => (isKnown(level) ? level : vector[input])) : vector;
}

/** Sets the lane to the ones among `values`, in the rows from `firstRow` on. The planes start as zeros. */
export function writeLane(planes: Planes, firstRow: number, lane: number, values: Uint8Array): void {
  const start = firstRow * WORDS + (lane >> 5);
  for (let row = 0; row < values.length; row++) {
    planes[start + row * WORDS] |= (values[row] & 1) << (lane & 31);
  }
}

function laneOf(planes: Planes, rows: number, lane: number): Uint8Array {
  const values = new Uint8Array(rows);
  for (let row = 0; row < rows; row++) {
    values[row] = laneBit(planes, row, lane);
  }
  return values;
}
