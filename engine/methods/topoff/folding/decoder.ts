import type { Decoder, DecoderSite } from '../../../hardware/decoder.js';
import { countSteps } from '../../../hardware/decoder.js';
import type { Expression, Signal } from '../../../hardware/expression.js';
import {
  and,
  bit,
  concat,
  constant,
  equals,
  increment,
  less,
  mux,
  not,
  ONE,
  or,
  slice,
  xor,
  ZERO,
} from '../../../hardware/expression.js';
import type { Counter } from '../../../hardware/registers.js';
import { bitLength, indexBits, range, vectorOf } from '../../../math/bits.js';
import type { SeedExpander } from '../seed-expander.js';
import type { Shape } from '../site.js';
import type { FoldingSeed } from './seeds.js';

/** A ROM of seeds, a ROM of distances, and a XOR on each channel that folds the seed as it goes by. */
export function buildFolder(site: DecoderSite, seeds: FoldingSeed[], shape: Shape, expander?: SeedExpander): Decoder {
  const { block } = site;
  const slices = shape.clocks > 1 ? countSteps(site, 'slice', shape.clocks) : undefined;
  const patternEnds = slices?.last ?? ONE;
  const distance = buildDistances(site, seeds, shape, patternEnds);
  const ends = { pattern: patternEnds, seed: block.wire('seed_ends', and(patternEnds, distance.isLast)) };
  const unfolded = expander ? buildCodedSeeds(site, seeds, expander, ends) : buildPlainSeeds(site, seeds, shape, ends);
  return { slice: block.wire('folded', xor(unfolded, buildMask(site, distance, shape, slices))) };
}

/** High on the last slice of each. */
type Ends = Record<'pattern' | 'seed', Expression>;

/** The distance is `slice * channels + channel`. It is stored in these two parts, so that nothing has to be divided. */
interface Distance {
  slice: Signal;
  channel: Signal;
  /** The seed has no further distance. */
  isLast: Expression;
}

function buildDistances(
  site: DecoderSite,
  seeds: FoldingSeed[],
  { channels, clocks }: Shape,
  next: Expression,
): Distance {
  const { block } = site;
  // Without scan there is one slice, and its number need not be stored.
  const radix = clocks === 1 ? channels + 1 : channels;
  const channelBits = indexBits(radix);
  const sliceBits = clocks === 1 ? 0 : bitLength(BigInt(clocks));
  const words = seeds.flatMap(({ folds }) =>
    folds.map(({ distance }, index) => {
      const parts = (Math.floor(distance / radix) << channelBits) | (distance % radix);
      return BigInt(2 * parts + Number(index === folds.length - 1));
    }),
  );
  const address = countSteps(site, 'fold', words.length, next).count;
  const comment = 'From the lowest bit: last of its seed, channel of the fold, slice of the fold.';
  const word = block.rom('distance', address, { width: 1 + channelBits + sliceBits, words }, comment);
  const field = (name: string, low: number, width: number): Signal =>
    block.wire(name, width > 0 ? slice(word, low, width) : ZERO);
  return {
    channel: field('fold_channel', 1, channelBits),
    slice: field('fold_slice', 1 + channelBits, sliceBits),
    isLast: bit(word, 0),
  };
}

/** Before the fold every other bit is inverted, from the first on. Behind it all are, if the distance is odd. */
function buildMask({ block }: DecoderSite, distance: Distance, { channels }: Shape, slices?: Counter): Signal {
  const oddSlice = slices && channels % 2 === 1 ? [bit(distance.slice, 0)] : [];
  const oddDistance = block.wire('odd_distance', xor(bit(distance.channel, 0), ...oddSlice));
  const beforeInSlice = (channel: number): Expression =>
    channel + 1 < 2 ** distance.channel.width
      ? less(constant(distance.channel.width, channel), distance.channel)
      : ZERO;
  if (!slices) {
    return block.wire(
      'fold_mask',
      concat(range(channels).map((channel) => mux(beforeInSlice(channel), channel % 2 ? ZERO : ONE, oddDistance))),
    );
  }
  const spare = distance.slice.width - slices.count.width;
  const present = block.wire('present_slice', concat([slices.count, ...(spare > 0 ? [ZERO] : [])]));
  const early = block.wire('before_fold', less(present, distance.slice));
  const folding = block.wire('at_fold', equals(present, distance.slice));
  const oddStart = channels % 2 === 1 ? bit(present, 0) : ZERO;
  const bits = range(channels).map((channel) =>
    mux(or(early, and(folding, beforeInSlice(channel))), channel % 2 ? oddStart : not(oddStart), oddDistance),
  );
  return block.wire('fold_mask', concat(bits));
}

/** A word for each slice of each seed. The address goes back to the seed's start for each further distance. */
function buildPlainSeeds(site: DecoderSite, seeds: FoldingSeed[], { channels, clocks }: Shape, ends: Ends): Signal {
  const { block, restart, step } = site;
  const words = seeds.flatMap(({ bits }) =>
    range(clocks).map((clock) => vectorOf(range(channels).filter((channel) => bits[clock * channels + channel] === 1))),
  );
  const width = Math.max(1, indexBits(words.length));
  const address = block.register('seed_address', width);
  const next = block.wire('next_address', increment(address));
  const clear = { when: restart, value: constant(width, 0) };
  let start = address;
  if (clocks > 1) {
    start = block.register('seed_start', width);
    block.update(start, clear, { when: and(step, ends.seed), value: next });
  }
  block.update(address, clear, { when: step, value: mux(and(ends.pattern, not(ends.seed)), start, next) });
  return block.rom('seed', address, { width: channels, words });
}

function buildCodedSeeds(site: DecoderSite, seeds: FoldingSeed[], expander: SeedExpander, ends: Ends): Signal {
  const address = countSteps(site, 'seed', seeds.length, ends.seed).count;
  const code = site.block.rom('seed', address, { width: expander.width, words: seeds.map((seed) => seed.code) });
  return expander.build(site, code, ends.pattern);
}
