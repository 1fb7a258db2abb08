import type { Pace } from '../sim/pace.js';
import type { Mealy, Word } from './mealy.js';

/** A block that the learner may only drive and watch. Bit 0 of an input or output is the last bit of the last port. */
export interface Oracle {
  inputs: number;
  outputs: number;
  /** Resets the block and applies the word. Each output is read after its input is applied and before the clock edge. */
  respond(word: Word): Word | Promise<Word>;
  /** For a block whose states can be enumerated: a word on which the machine is wrong, if there is one. */
  check?(machine: Mealy, pace: Pace): Promise<Word | 'equivalent' | 'undecided'>;
}

/** A block written as code. */
export interface SteppedBlock {
  inputs: number;
  outputs: number;
  reset(): void;
  /** Returns the output under this input, and then takes a clock edge. */
  step(input: number): number;
}

export function oracleOf(block: SteppedBlock): Oracle {
  return {
    inputs: block.inputs,
    outputs: block.outputs,
    respond(word) {
      block.reset();
      return word.map((input) => (block.step(input) >>> 0) % 2 ** block.outputs);
    },
  };
}
