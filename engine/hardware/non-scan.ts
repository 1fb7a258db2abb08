/** The controller and wrapper of a test that reaches a sequential CUT through its ports alone. */
import type { Bit, Circuit } from '../circuit/circuit.js';
import { onesOf } from '../math/bits.js';
import type { Control } from './controller.js';
import { buildPerClockController } from './controller.js';
import type { Decoder } from './decoder.js';
import type { Expression, Signal } from './expression.js';
import { and, bit, concat, constant, mux, not, ONE, or, repeat, signal, ZERO } from './expression.js';
import type { BlockBuilder, HardwareBuilder } from './hardware.js';
import { PINS } from './pins.js';
import { DECODER_STEP } from './topoff-switch.js';

export interface NonScanControl extends Control {
  /** High for the clock before the first pattern, where the CUT is to be reset or a first vector decoded. */
  preparing?: Signal;
}

export function buildNonScanController(hardware: HardwareBuilder, patterns: number, prepares: boolean): NonScanControl {
  let preparing: Signal | undefined;
  function prepare(block: BlockBuilder, restart: Signal): Signal {
    preparing = block.register('preparing', 1, { reset: 0n, comment: 'The clock before the first pattern.' });
    block.update(preparing, { value: restart });
    return preparing;
  }
  const control = buildPerClockController(hardware, patterns, prepares ? prepare : undefined);
  return { ...control, preparing };
}

/** With no generator, the decoder's first vector is fetched while the test prepares. Returns the present vector. */
export function buildStoredStart(block: BlockBuilder, control: NonScanControl, { slice, ready }: Decoder): Signal {
  const step = block.wire(DECODER_STEP, or(control.preparing ?? ZERO, control.advance));
  block.wire(PINS.stall, and(step, not(ready ?? ONE)), 'Stops the clock of everything but the decoder.');
  const decoded = block.register('decoded', slice.width, { comment: 'Holds the CUT still while the next is decoded.' });
  block.update(decoded, { when: control.restart, value: constant(slice.width, 0n) }, { when: step, value: slice });
  return decoded;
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
 * The response that the MISR may see: zeros for an output outside its window of patterns, which count from 1, and
 * for all on a `reset`.
 */
export function buildMasks(
  hardware: HardwareBuilder,
  control: Control,
  { windows, patterns, reset }: { windows: { from: number; until: number }[]; patterns: number; reset?: Expression },
): Signal {
  const outputs = signal(PINS.cutOutputs, windows.length);
  if (!reset && windows.every(({ from, until }) => from === 1 && until > patterns)) {
    return outputs;
  }
  const block = hardware.block('masks', 'they keep unknown outputs from the MISR');
  const openings = [...new Set(windows.flatMap(({ from, until }) => [from, until]))].filter(
    (first) => first > 1 && first <= patterns,
  );
  const flags = new Map(openings.map((first) => [first, buildOpening(block, control, first)]));
  const known = windows.map(({ from, until }, output) => {
    const closed = flags.get(until);
    return and(
      bit(outputs, output),
      ...(from > 1 ? [flags.get(from) ?? ZERO] : []),
      ...(closed ? [not(closed)] : []),
      ...(until === 1 ? [ZERO] : []),
    );
  });
  return block.wire('response', reset ? and(concat(known), repeat(not(reset), outputs.width)) : concat(known));
}

/** A count that rises from 0 has all the ones of a number for the first time when it equals it. */
function buildOpening(block: BlockBuilder, control: Control, first: number): Signal {
  const open = block.register(`from_pattern_${first}`, 1);
  const arrives = and(control.advance, ...onesOf(BigInt(first - 2)).map((index) => bit(control.pattern, index)));
  block.update(open, { when: control.restart, value: ZERO }, { when: arrives, value: ONE });
  return open;
}
