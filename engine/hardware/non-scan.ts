/** The controller and wrapper of a test that reaches a sequential CUT through its ports alone. */
import type { Bit, Circuit } from '../circuit/circuit.js';
import { onesOf } from '../math/bits.js';
import type { Control } from './controller.js';
import { buildPerClockController } from './controller.js';
import type { Expression, Signal } from './expression.js';
import { and, bit, concat, constant, mux, not, ONE, or, repeat, signal, ZERO } from './expression.js';
import type { BlockBuilder, HardwareBuilder } from './hardware.js';
import { PINS } from './pins.js';

export interface NonScanControl extends Control {
  /** High for the clock that resets the CUT before the first pattern. Absent with `start unknown`. */
  preparing?: Signal;
}

export function buildNonScanController(hardware: HardwareBuilder, patterns: number, resets: boolean): NonScanControl {
  let preparing: Signal | undefined;
  function prepare(block: BlockBuilder, restart: Signal): Signal {
    preparing = block.register('preparing', 1, { reset: 0n, comment: 'The CUT is reset before the first pattern.' });
    block.update(preparing, { value: restart });
    return preparing;
  }
  const control = buildPerClockController(hardware, patterns, resets ? prepare : undefined);
  return { ...control, preparing };
}

export interface NonScanWiring {
  /** Its `held` inputs are those that the pattern does not drive. */
  circuit: Circuit;
  /** The level of each input during a reset, where a reset changes it. */
  activeLevels: Map<number, Bit>;
  /** The CUT has a test-only clear. */
  clears: boolean;
  /** A bit for each driven input. */
  pattern: Signal;
  /** Makes the present pattern a reset. It comes straight from a flip-flop, as a glitch could reset the CUT. */
  reset?: Expression;
}

/** Puts the pattern and the reset on the CUT. */
export function buildNonScanWrapper(hardware: HardwareBuilder, control: NonScanControl, wiring: NonScanWiring): void {
  const { circuit, activeLevels, pattern } = wiring;
  const block = hardware.block('wrapper', 'input multiplexers');
  const causes = [control.preparing, wiring.reset].filter((cause) => cause !== undefined);
  const resetting = causes.length > 1 ? block.wire('resetting', or(...causes)) : (causes[0] ?? ZERO);
  if (wiring.clears) {
    block.wire(PINS.clear, resetting, 'For the flip-flops that no reset of the CUT sets.');
  }
  let next = 0;
  const inTest = circuit.inputs.map((net) => {
    const held = circuit.held.get(net);
    if (held === undefined) {
      return bit(pattern, next++);
    }
    if (!activeLevels.has(net)) {
      return constant(1, held);
    }
    return activeLevels.get(net) === 1 ? resetting : not(resetting);
  });
  block.wire(PINS.cutInputs, mux(control.testing, concat(inTest), signal(PINS.missionInputs, inTest.length)));
}

/**
 * The response that the MISR may see: zeros for an output before the pattern in `observedFrom`, which counts from 1, and
 * for all on a `reset`.
 */
export function buildMasks(
  hardware: HardwareBuilder,
  control: Control,
  { observedFrom, patterns, reset }: { observedFrom: number[]; patterns: number; reset?: Expression },
): Signal {
  const outputs = signal(PINS.cutOutputs, observedFrom.length);
  if (!reset && observedFrom.every((first) => first === 1)) {
    return outputs;
  }
  const block = hardware.block('masks', 'they keep unknown outputs from the MISR');
  const openings = [...new Set(observedFrom)].filter((first) => first > 1 && first <= patterns);
  const flags = new Map(openings.map((first) => [first, buildOpening(block, control, first)]));
  const known = observedFrom.map((first, output) =>
    first === 1 ? bit(outputs, output) : and(bit(outputs, output), flags.get(first) ?? ZERO),
  );
  return block.wire('response', reset ? and(concat(known), repeat(not(reset), outputs.width)) : concat(known));
}

/** A count that rises from 0 has all the ones of a number for the first time when it equals it. */
function buildOpening(block: BlockBuilder, control: Control, first: number): Signal {
  const open = block.register(`from_pattern_${first}`, 1);
  const arrives = and(control.advance, ...onesOf(BigInt(first - 2)).map((index) => bit(control.pattern, index)));
  block.update(open, { when: control.restart, value: ZERO }, { when: arrives, value: ONE });
  return open;
}
