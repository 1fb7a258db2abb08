/** What the decoders of top-off methods have in common. */
import { range } from '../math/bits.js';
import type { Expression, Signal } from './expression.js';
import { and, concat, pick, signal, slice } from './expression.js';
import type { BlockBuilder, Words } from './hardware.js';
import { PINS } from './pins.js';
import type { Counter } from './registers.js';
import { buildCounter } from './registers.js';

/**
 * Where a decoder is built. It reads no signal of another block but these two, and its registers change only while one
 * of them is high. So it can be run on its own, whatever the controller does between two slices.
 */
export interface DecoderSite {
  block: BlockBuilder;
  /** A test begins: every register takes its starting value. */
  restart: Signal;
  /** A slice is wanted on the coming edge. */
  step: Signal;
}

export interface Decoder {
  /** A bit for each channel: one shift of a load or, without scan, one pattern. */
  slice: Signal;
  /** High when the slice is complete. On any other step the test stalls. Left out by a decoder that never makes it. */
  ready?: Signal;
  /** The slice does not replace the generator's bits, but says which of them to invert. */
  flips?: boolean;
}

export function countSteps(site: DecoderSite, name: string, modulus: number, when?: Expression): Counter {
  const advance = when ? and(site.step, when) : site.step;
  return buildCounter(site.block, name, { modulus, clear: site.restart, advance });
}

export type StreamSource = 'rom' | 'tester';

/** The present word of a stream. A step on which `take` holds uses it up; without `take`, every step does. */
export function readStream(site: DecoderSite, source: StreamSource, data: Words, take?: Expression): Signal {
  const { block, step } = site;
  if (source === 'tester') {
    block.block.tester = data;
    block.wire(PINS.streamTake, take ? and(step, take) : step);
    return signal(PINS.stream, data.width);
  }
  const address = countSteps(site, 'code', data.words.length, take).count;
  if (data.width > 1 || address.width <= PACKED_ADDRESS_BITS) {
    return block.rom('code', address, data);
  }
  const row = block.wire('code_row', slice(address, PACKED_ADDRESS_BITS, address.width - PACKED_ADDRESS_BITS));
  const word = block.rom('code_word', row, packBits(data.words), 'The lowest bit of a word is read first.');
  return block.wire('code', pick(word, slice(address, 0, PACKED_ADDRESS_BITS)));
}

/** A ROM one bit wide would be mostly address decoder, so a serial stream is stored 16 bits to the word. */
const PACKED_ADDRESS_BITS = 4;

function packBits(bits: bigint[]): Words {
  const width = 2 ** PACKED_ADDRESS_BITS;
  const words = range(Math.ceil(bits.length / width)).map((word) =>
    bits.slice(word * width, (word + 1) * width).reduceRight((high, bit) => (high << 1n) | bit),
  );
  return { width, words };
}

/** Gathers the output of a serial decoder, which gives `bit` on the steps when `valid` holds. Channel 0 comes first. */
export function gatherSlices(site: DecoderSite, channels: number, bit: Signal, valid: Signal): Decoder {
  if (channels === 1) {
    return { slice: bit, ready: valid };
  }
  const { block, step } = site;
  const earlier = block.register('gathered', channels - 1);
  const whole = block.wire('slice', concat([earlier, bit]));
  block.update(earlier, { when: and(step, valid), value: slice(whole, 1, channels - 1) });
  const { last } = countSteps(site, 'channel', channels, valid);
  return { slice: whole, ready: block.wire('slice_ready', and(valid, last)) };
}
