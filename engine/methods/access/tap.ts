import type { Expression, Signal } from '../../hardware/expression.js';
import { constant, equals, mux } from '../../hardware/expression.js';
import type { BlockBuilder } from '../../hardware/hardware.js';

/** For each state of the IEEE 1149.1 controller, the next one while TMS is 0 and while it is 1. */
const NEXT_STATES = {
  test_logic_reset: ['run_test_idle', 'test_logic_reset'],
  run_test_idle: ['run_test_idle', 'select_dr'],
  select_dr: ['capture_dr', 'select_ir'],
  capture_dr: ['shift_dr', 'exit1_dr'],
  shift_dr: ['shift_dr', 'exit1_dr'],
  exit1_dr: ['pause_dr', 'update_dr'],
  pause_dr: ['pause_dr', 'exit2_dr'],
  exit2_dr: ['shift_dr', 'update_dr'],
  update_dr: ['run_test_idle', 'select_dr'],
  select_ir: ['capture_ir', 'test_logic_reset'],
  capture_ir: ['shift_ir', 'exit1_ir'],
  shift_ir: ['shift_ir', 'exit1_ir'],
  exit1_ir: ['pause_ir', 'update_ir'],
  pause_ir: ['pause_ir', 'exit2_ir'],
  exit2_ir: ['shift_ir', 'update_ir'],
  update_ir: ['run_test_idle', 'select_dr'],
} as const;

export type TapState = keyof typeof NEXT_STATES;

const STATES = Object.keys(NEXT_STATES) as TapState[];
const STATE_BITS = 4;

/** The TAP controller. Gives, for each state, a wire that is high in it. */
export function buildTapController(block: BlockBuilder, tms: Signal): Record<TapState, Signal> {
  const state = block.register('tap_state', STATE_BITS, { reset: 0n });
  const code = (name: TapState): Expression => constant(STATE_BITS, STATES.indexOf(name));
  const wires = STATES.map((name) => [name, block.wire(`in_${name}`, equals(state, code(name)))]);
  const isIn = Object.fromEntries(wires) as Record<TapState, Signal>;
  for (const name of STATES) {
    const [onZero, onOne] = NEXT_STATES[name];
    block.update(state, { when: isIn[name], value: mux(tms, code(onOne), code(onZero)) });
  }
  return isIn;
}
