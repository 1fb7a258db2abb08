/** A state machine as tables. State 0 follows the reset, and entry `state * 2 ^ inputs + input` is one transition. */
export interface Mealy {
  /** In bits. */
  inputs: number;
  outputs: number;
  /** `UNSEEN` where nothing is known of the transition. */
  next: number[];
  output: number[];
}

export const UNSEEN = -1;

/** Every input is tried in every state, and an output is one word. */
export const MOST_INPUT_BITS = 12;
export const MOST_OUTPUT_BITS = 32;

/** The inputs or outputs of successive clocks after a reset. */
export type Word = number[];

export function statesOf({ next, inputs }: Pick<Mealy, 'next' | 'inputs'>): number {
  return next.length >> inputs;
}

export function stateAfter(machine: Mealy, word: Word): number {
  return word.reduce((state, input) => machine.next[(state << machine.inputs) | input], 0);
}

export function outputsOn(machine: Mealy, word: Word): Word {
  let state = 0;
  return word.map((input) => {
    const transition = (state << machine.inputs) | input;
    state = machine.next[transition];
    return machine.output[transition];
  });
}

/** The first clock on which two responses differ, or -1. */
export function firstDifference(one: Word, other: Word): number {
  return one.findIndex((output, clock) => output !== other[clock]);
}
