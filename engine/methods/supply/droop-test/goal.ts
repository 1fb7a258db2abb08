import type { Bit, Circuit } from '../../../circuit/circuit.js';
import { netWeights } from '../../../power/weights.js';
import type { StuckLine } from '../../../sim/line.js';
import { STEM } from '../../../sim/line.js';

/** What a droop sequence is to do. Its bits are the first state of the flip-flops, then the inputs of each frame. */
export interface Goal {
  circuit: Circuit;
  victim: number;
  rises: boolean;
  aggressors: number[];
  /** The frames of the quiet phase, and of the whole sequence. */
  quiet: number;
  frames: number;
}

/** Where the inputs of a frame start among the bits. Frames count from 0. */
export function frameStart({ circuit }: Goal, frame: number): number {
  return circuit.flipFlops.length + frame * circuit.inputs.length;
}

/** A late victim keeps its old value through the last frame. */
export function lateVictim({ victim, rises }: Goal): StuckLine {
  return { net: victim, sink: STEM, value: Number(!rises) as Bit };
}

/** Activity here counts each net once, whatever its load. */
export function unitWeights(circuit: Circuit): Int32Array {
  return netWeights(circuit).map(Math.sign);
}
