import { range } from '../../math/bits.js';
import { indexOfLargest } from '../../math/lists.js';
import { Random } from '../../math/random.js';
import type { Step } from '../../sim/sequential/sequence.js';
import type { Model, ModelKind } from './model.js';
import { roundWeights, transitionsOf } from './model.js';

/** A model as hardware runs it: its probabilities rounded, and its random bits chosen. */
export interface Machine {
  kind: ModelKind;
  /** For each state, a symbol for each driven input. */
  patterns: string[];
  /** The state that stands for a reset, if the test has one. */
  reset?: number;
  first: number;
  /** The rows of `transitionsOf`, each sharing 2 ^ `select.length` slots. */
  slots: number[][];
  /** For each bit of the number that selects the next state: its random channel, and whether it is inverted. */
  select: { channel: number; inverted: number }[];
}

/** Random channels: one for each driven input, and `resolution` more for the selection. */
export interface Wiring {
  inputs: number;
  resolution: number;
  /** Each gives the selection other random bits, and so another run of the same model. */
  variant: number;
}

/** Where the model's patterns have one column more than there are inputs, it is the reset. */
export function machineOf(model: Model, { inputs, resolution, variant }: Wiring): Machine {
  const random = new Random(variant);
  const channels = range(resolution).map((bit) => inputs + bit);
  const reset = model.states.findIndex(({ pattern }) => pattern[inputs] === '1');
  return {
    kind: model.kind,
    patterns: model.states.map(({ pattern }) => pattern.slice(0, inputs)),
    reset: reset < 0 ? undefined : reset,
    first: indexOfLargest(model.starts),
    slots: transitionsOf(model).map((weights) => roundWeights(weights, 2 ** resolution)),
    select: range(resolution).map(() => ({
      channel: channels.splice(random.below(channels.length), 1)[0],
      inverted: random.below(2),
    })),
  };
}

/** One clock of a machine. */
export interface Move {
  /** The state whose pattern is applied. */
  state: number;
  resets: boolean;
}

/**
 * What the machine does with these random bits, one row for each clock. An IMP's reset is drawn a clock ahead, so that it
 * can come from a flip-flop; the clock of the draw applies a random vector.
 */
export function walk(machine: Machine, random: Uint8Array[]): Move[] {
  const { kind, slots, select, reset } = machine;
  const tables = slots.map((shares) => shares.flatMap((share, state) => range(share).map(() => state)));
  let last = machine.first;
  return random.map((bits) => {
    const slot = select.reduce((sum, { channel, inverted }, bit) => sum | ((bits[channel] ^ inverted) << bit), 0);
    const drawn = tables[kind === 'imp' ? 0 : last][slot];
    const move = { state: kind === 'imp' ? drawn : last, resets: last === reset };
    last = drawn;
    return move;
  });
}

/** The steps that the moves amount to, for the driven inputs alone. */
export function stepsOf({ patterns }: Machine, moves: Move[], random: Uint8Array[]): Step[] {
  const forced = patterns.map((pattern) => [...pattern].map((symbol) => '01'.indexOf(symbol)));
  return moves.map(({ state, resets }, clock) =>
    resets ? 'reset' : Uint8Array.from(forced[state], (value, input) => (value < 0 ? random[clock][input] : value)),
  );
}
