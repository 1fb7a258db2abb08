import type { DecoderSite } from '../../hardware/decoder.js';
import type { Expression, Signal } from '../../hardware/expression.js';
import { mux, ONE } from '../../hardware/expression.js';
import { describeLfsr, lfsrStep, xorNetwork } from '../../hardware/registers.js';
import { range, unit } from '../../math/bits.js';
import type { Lfsr } from '../../math/lfsr.js';
import { feedbackOf } from '../../math/lfsr.js';
import type { Equation, Row } from '../../math/linear-system.js';
import { dot, LinearSystem, rowOf } from '../../math/linear-system.js';
import { choosePolynomial, MAX_WIDTH } from '../../math/primitive.js';
import { separateChannels } from '../../math/separation.js';
import type { Pace } from '../../sim/pace.js';
import type { Need } from './site.js';

const FEWEST_CELLS = 4;

/** So many equations more than a seed has room for still have a solution now and then. */
export const LUCKY_BITS = 3;

/** An LFSR behind a phase shifter. Each bit that it puts out is a XOR of bits of its seed. */
export class SeedExpander {
  readonly lfsr: Lfsr;
  /** The cells that each channel is the XOR of. */
  readonly taps: number[][];
  /** For each bit put out, in order, the bits of the seed that it is the XOR of. */
  private readonly rows: Row[] = [];

  /** A seed lasts for `clocks` slices. */
  constructor(
    readonly width: number,
    channels: number,
    private readonly clocks: number,
  ) {
    this.lfsr = { polynomial: choosePolynomial(width), form: 'external', seed: 1n };
    this.taps = separateChannels(this.lfsr, { direction: 'out', count: channels, separation: clocks + 2 * width }).taps;
    const feedback = feedbackOf(this.lfsr);
    let cells = range(width).map(unit);
    const xorOf = (bits: number[]): bigint => bits.reduce((sum, bit) => sum ^ cells[bit], 0n);
    for (let clock = 0; clock < clocks; clock++) {
      this.rows.push(...this.taps.map((bits) => rowOf(xorOf(bits), width)));
      cells = feedback.map(xorOf);
    }
  }

  /** What care bits ask of the seed, where their cube starts `offset` bits into the output. */
  equations(care: ArrayLike<number>, offset = 0): Equation[] {
    return Array.from(care, (bit) => ({ row: this.rows[offset + (bit >> 1)], value: bit & 1 }));
  }

  canEncode(care: Int32Array, offset = 0): boolean {
    return new LinearSystem(this.width).add(this.equations(care, offset));
  }

  expand(seed: bigint): Uint8Array {
    const bits = rowOf(seed, this.width);
    return new Uint8Array(this.rows.length).map((_, position) => dot(bits, this.rows[position]));
  }

  /** Returns the slice. `last` marks the step after which the register starts from `seed` again. */
  build(site: DecoderSite, seed: Signal, last: Expression): Signal {
    const state = this.clocks === 1 ? seed : buildSeededLfsr(site, this.lfsr, seed, last);
    return site.block.wire('expanded', xorNetwork(state, this.taps), 'Phase shifter.');
  }
}

/** The state of an LFSR that takes no clock to load: on its first step the seed stands in for the register. */
export function buildSeededLfsr(site: DecoderSite, lfsr: Lfsr, seed: Signal, last: Expression): Signal {
  const { block, restart, step } = site;
  const fresh = block.register('fresh_seed', 1);
  block.update(fresh, { when: restart, value: ONE }, { when: step, value: last });
  const register = block.register('seeded_lfsr', seed.width, { comment: `${describeLfsr(lfsr)}.` });
  const state = block.wire('seeded_state', mux(fresh, seed, register));
  block.update(register, { when: step, value: block.wire('seeded_next', lfsrStep(lfsr, state)) });
  return state;
}

/** So many cells beyond a cube's care bits leave about one chance in a million that it has no seed. */
export const SPARE_CELLS = 20;

/** The narrowest expander, from the most care bits of a need upwards, that `encodes` every need that any could. */
export async function narrowestExpander(
  needs: Need[],
  make: (width: number) => SeedExpander,
  encodes: (expander: SeedExpander, need: Need) => boolean,
  pace: Pace,
): Promise<SeedExpander> {
  const possible = needs.filter(({ care }) => care.length <= MAX_WIDTH - SPARE_CELLS);
  const least = Math.max(FEWEST_CELLS, possible[0]?.care.length ?? 0);
  const most = Math.min(MAX_WIDTH, 4 * (least + SPARE_CELLS));
  for (let width = least; ; width = Math.min(most, width + Math.ceil((width - least + 1) / 3))) {
    await pace.breathe();
    const expander = make(width);
    if (width === most || possible.every((need) => encodes(expander, need))) {
      return expander;
    }
  }
}
