/** The selecting and mapping logic of a machine. */
import type { Control } from '../../hardware/controller.js';
import type { Expression, Signal } from '../../hardware/expression.js';
import { and, bit, concat, constant, equals, less, not, ONE, or, ZERO } from '../../hardware/expression.js';
import type { BlockBuilder } from '../../hardware/hardware.js';
import { range, unit } from '../../math/bits.js';
import type { Machine, Move } from './machine.js';

export interface LogicSite {
  block: BlockBuilder;
  control: Pick<Control, 'restart' | 'advance' | 'pattern'>;
  /** Declares a register that is 0 during the random patterns, and says what it holds on each move after them. */
  register(name: string, width: number, valueOn: (move: Move) => bigint, comment: string): Signal;
  /** The plain random patterns that come first: at least one. */
  randomPatterns: number;
}

export interface Logic {
  pattern: Signal;
  reset?: Expression;
}

export function buildLogic(machine: Machine, site: LogicSite, random: Signal): Logic {
  const { block, control } = site;
  const bits = machine.select.map(({ channel, inverted }) =>
    inverted ? not(bit(random, channel)) : bit(random, channel),
  );
  const select = block.wire('select', concat(bits), 'A fresh random number on every clock.');
  const begins = block.wire('last_random', equals(control.pattern, site.randomPatterns - 1));
  const { states, reset } = (machine.kind === 'hmmp' ? buildChain : buildDraw)(machine, site, select, begins);
  const mapped = range(machine.patterns[0].length).map((input) => {
    const forcing = (symbol: string): Expression[] =>
      machine.patterns.flatMap((pattern, state) => (pattern[input] === symbol ? [bit(states, state)] : []));
    return or(...forcing('1'), and(bit(random, input), ...forcing('0').map(not)));
  });
  const patterns = machine.patterns.map((pattern, state) => (state === machine.reset ? 'reset' : pattern));
  return { pattern: block.wire('biased', concat(mapped), `From state 0 up: ${patterns.join(', ')}.`), reset };
}

interface Selection {
  /** One-hot, or all zeros during the random patterns. */
  states: Signal;
  reset?: Expression;
}

function buildChain(machine: Machine, site: LogicSite, select: Signal, begins: Signal): Selection {
  const { block, control } = site;
  const count = machine.patterns.length;
  const states = site.register('state', count, ({ state }) => unit(state), 'One-hot, after the random patterns.');
  const choices = machine.slots.map((shares) => intervals(shares, select));
  const next = range(count).map((to) => {
    const ways = choices.flatMap((row, from) => (row[to] === ZERO ? [] : [and(bit(states, from), row[to])]));
    const all = to === machine.first ? [begins, ...ways] : ways;
    return all.length > 0 ? or(...all) : ZERO;
  });
  block.update(
    states,
    { when: control.restart, value: constant(count, 0n) },
    { when: control.advance, value: block.wire('state_next', concat(next)) },
  );
  return { states, reset: machine.reset === undefined ? undefined : bit(states, machine.reset) };
}

function buildDraw(machine: Machine, site: LogicSite, select: Signal, begins: Signal): Selection {
  const { block, control } = site;
  const drawing = site.register('drawing', 1, () => 1n, 'The random patterns are over.');
  block.update(drawing, { when: control.restart, value: ZERO }, { when: and(control.advance, begins), value: ONE });
  const states = block.wire('state', concat(intervals(machine.slots[0], select).map((choice) => and(drawing, choice))));
  if (machine.reset === undefined) {
    return { states };
  }
  const reset = site.register('drawn_reset', 1, ({ resets }) => BigInt(resets), 'A clock late, so free of glitches.');
  const next = or(begins, bit(states, machine.reset));
  block.update(reset, { when: control.restart, value: ZERO }, { when: control.advance, value: next });
  return { states, reset };
}

/** For each share of the slots, whether `select` falls into it. */
function intervals(shares: number[], select: Signal): Expression[] {
  let end = 0;
  return shares.map((share) => {
    const start = end;
    end += share;
    const bounds = [
      ...(start > 0 ? [not(less(select, start))] : []),
      ...(end < 2 ** select.width ? [less(select, end)] : []),
    ];
    if (share === 0) {
      return ZERO;
    }
    return bounds.length > 0 ? and(...bounds) : ONE;
  });
}
