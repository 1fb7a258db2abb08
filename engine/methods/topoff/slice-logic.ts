import type { Cube } from '../../atpg/cube.js';
import { X } from '../../atpg/cube.js';
import type { DecoderSite } from '../../hardware/decoder.js';
import { countSteps } from '../../hardware/decoder.js';
import type { Signal } from '../../hardware/expression.js';
import { concat, constant } from '../../hardware/expression.js';
import { PartialLogic } from '../../hardware/partial-logic.js';
import { describeLfsr, lfsrStep } from '../../hardware/registers.js';
import { bitLength, indexBits, range } from '../../math/bits.js';
import type { Lfsr } from '../../math/lfsr.js';
import { firstStates } from '../../math/lfsr.js';
import { choosePolynomial, MIN_WIDTH } from '../../math/primitive.js';
import type { Pace } from '../../sim/pace.js';

/** Registers that take a value of their own on each slice of the top-off. */
export interface SliceIndex {
  width: number;
  values: number[];
  build(site: DecoderSite): Signal;
}

/** The pattern's number above the slice's, so that logic can use what the cubes have in common at one scan cell. */
export function counterIndex(patterns: number, clocks: number): SliceIndex {
  const low = indexBits(clocks);
  return {
    width: low + Math.max(1, indexBits(patterns)),
    values: range(patterns * clocks).map((slice) => (Math.floor(slice / clocks) << low) | (slice % clocks)),
    build(site) {
      const slice = clocks > 1 ? countSteps(site, 'slice', clocks) : undefined;
      const cube = countSteps(site, 'cube', patterns, slice?.last);
      return site.block.wire('slice_index', concat(slice ? [slice.count, cube.count] : [cube.count]));
    },
  };
}

export function lfsrIndex(slices: number): SliceIndex {
  const width = Math.max(MIN_WIDTH, bitLength(BigInt(slices)));
  const lfsr: Lfsr = { polynomial: choosePolynomial(width), form: 'external', seed: 1n };

  return {
    width,
    values: firstStates(lfsr, slices).map(Number),
    build({ block, restart, step }) {
      const state = block.register('slice_index', width, { comment: `${describeLfsr(lfsr)}.` });
      block.update(
        state,
        { when: restart, value: constant(width, lfsr.seed) },
        { when: step, value: lfsrStep(lfsr, state) },
      );
      return state;
    },
  };
}

/** Logic that gives, on the i-th value of the index, the care bits of the i-th slice of `bits`. */
export async function sliceLogic(index: SliceIndex, bits: Cube, channels: number, pace: Pace): Promise<PartialLogic> {
  const isSpecified = (slice: number): boolean =>
    bits.subarray(slice * channels, (slice + 1) * channels).some((bit) => bit !== X);
  const slices = range(index.values.length).filter(isSpecified);
  const logic = new PartialLogic(
    index.width,
    slices.map((slice) => index.values[slice]),
  );
  for (const channel of range(channels)) {
    pace.report('Minimising logic', channel / channels);
    await pace.breathe();
    logic.addOutput((row) => bits[slices[row] * channels + channel]);
  }
  return logic;
}
