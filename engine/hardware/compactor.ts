import { range } from '../math/bits.js';
import type { Lfsr } from '../math/lfsr.js';
import { widthOf } from '../math/lfsr.js';
import type { Control } from './controller.js';
import type { Signal } from './expression.js';
import { bit, concat, constant, equals, signal, xor, ZERO } from './expression.js';
import type { HardwareBuilder } from './hardware.js';
import { PINS } from './pins.js';
import { describeLfsr, lfsrStep } from './registers.js';

/** A space compactor and the MISR behind it. */
export interface Compactor {
  misr: Lfsr;
  /** For each response channel, the bits of the MISR that it is added into. */
  taps: number[][];
}

export function buildCompactor(
  hardware: HardwareBuilder,
  compactor: Compactor,
  control: Control,
  responses: Signal,
): void {
  const { misr, taps } = compactor;
  const width = widthOf(misr);
  const block = hardware.block('compactor', `space compactor and ${width}-cell MISR`);

  const sums = range(width).map((cell) => {
    const channels = range(taps.length).filter((channel) => taps[channel].includes(cell));
    return channels.length === 0 ? ZERO : xor(...channels.map((channel) => bit(responses, channel)));
  });
  const compacted = block.wire('compacted', concat(sums));

  const signature = block.register(PINS.signature, width, { reset: 0n, comment: `${describeLfsr(misr)}.` });
  const shifted = block.wire('misr_shifted', lfsrStep(misr, signature));
  block.update(
    signature,
    { when: control.restart, value: constant(width, misr.seed) },
    { when: control.compact, value: xor(shifted, compacted) },
  );

  const pass = block.register(PINS.pass, 1, { reset: 0n });
  const matches = block.wire(PINS.matches, equals(signature, signal(PINS.golden, width)));
  block.update(pass, { when: control.restart, value: ZERO }, { when: control.comparing, value: matches });
}
