import type { Decoder, DecoderSite } from '../../engine/hardware/decoder.js';
import { signal } from '../../engine/hardware/expression.js';
import { HardwareBuilder } from '../../engine/hardware/hardware.js';
import { PlainMachine } from '../../engine/hardware/plain-machine.js';
import { bitOf, range } from '../../engine/math/bits.js';

/** The first `slices` of a decoder with a ROM, channel 0 first, and the steps that they take in the plain machine. */
export function decode(build: (site: DecoderSite) => Decoder, slices: number) {
  const site = { block: new HardwareBuilder().block('decoder', ''), restart: signal('restart'), step: signal('step') };
  const { slice, ready } = build(site);
  let high = 'restart';
  const machine = new PlainMachine([site.block.block], (name) => BigInt(name === high));
  machine.clock();
  high = 'step';
  const bits: number[] = [];
  let steps = 0;
  for (; bits.length < slices * slice.width; steps++) {
    if (!ready || machine.read(ready.name) === 1n) {
      bits.push(...range(slice.width).map((channel) => bitOf(machine.read(slice.name), channel)));
    }
    machine.clock();
  }
  return { bits, steps };
}
