import type { Control } from './controller.js';
import type { Decoder, DecoderSite } from './decoder.js';
import type { Expression, Signal } from './expression.js';
import { and, equals, mux, not, ONE, or, repeat, signal, xor, ZERO } from './expression.js';
import type { HardwareBuilder } from './hardware.js';
import { PACER } from './pacer.js';
import { PINS } from './pins.js';

export const DECODER_STEP = 'decoder_step';

export function decoderSite(hardware: HardwareBuilder, description: string, { restart }: Control): DecoderSite {
  return { block: hardware.block('decoder', description), restart, step: signal(DECODER_STEP) };
}

export interface SwitchOptions {
  /** The generator's output, and how many patterns it gives before the decoder takes over. */
  generated: Expression;
  randomPatterns: number;
  decoder: Decoder;
  /** The channels drive the CUT directly, with no scan cells between. */
  direct: boolean;
}

/** The second phase of a test. The controller counts on, and the channels change over to the decoder. Returns them. */
export function buildTopoffSwitch(hardware: HardwareBuilder, control: Control, options: SwitchOptions): Signal {
  const { generated, randomPatterns, decoder, direct } = options;
  const block = hardware.block('topoff', `changes to the decoder after ${randomPatterns} patterns`);
  const topping = block.register('topping_off', 1, { reset: 0n });
  const lastRandom = block.wire(PINS.lastRandom, equals(control.pattern, randomPatterns - 1));
  block.update(
    topping,
    { when: control.restart, value: ZERO },
    { when: and(control.nextPattern, lastRandom), value: ONE },
  );

  const fetchesAhead = direct && decoder.ready !== undefined;
  const step = block.wire(DECODER_STEP, and(control.advance, fetchesAhead ? or(topping, lastRandom) : topping));
  if (decoder.ready) {
    block.wire(PINS.stall, and(step, not(decoder.ready)), 'Stops the clock of everything but the decoder.');
  }
  let decoded = decoder.slice;
  if (fetchesAhead) {
    decoded = block.register('decoded', decoded.width, { comment: 'Holds the CUT still while the next is decoded.' });
    block.update(decoded, { when: step, value: decoder.slice });
  }
  const chosen: Expression = decoder.flips
    ? xor(generated, and(decoded, repeat(topping, decoded.width)))
    : mux(topping, decoded, generated);
  return block.wire('applied', chosen);
}

/** Once all blocks are built, puts them on the gated clock if the decoder can stall them. */
export function gateClocks({ hardware }: HardwareBuilder): void {
  if (hardware.blocks.some(({ wires }) => wires.some(({ signal }) => signal.name === PINS.stall))) {
    hardware.blocks.filter(({ name }) => name !== 'decoder' && name !== PACER).forEach((block) => (block.gated = true));
  }
}
