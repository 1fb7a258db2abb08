import type { Cube } from '../../atpg/cube.js';
import type { Decoder, DecoderSite } from '../../hardware/decoder.js';
import type { TestSite } from '../generator-site.js';

/**
 * The test that a top-off method works for. `patterns` counts the random ones.
 *
 * Here a cube or pattern stands in the order of decoding: position `clock * channels + channel`.
 */
export interface TopoffSite extends TestSite {
  shape: Shape;
  /** What is left to do. The first call runs the random phase and test generation, so check parameters before it. */
  demand(): Promise<Demand>;
  /** Just the faults that the random patterns miss, for a method that generates its own tests. */
  missed(): Promise<number[]>;
  /** The patterns that the generator gives after the random ones. */
  continuation(count: number): Uint8Array[];
}

/** A pattern is `clocks` slices, each of a bit for every channel. */
export interface Shape {
  channels: number;
  clocks: number;
}

/** The faults that the random patterns leave, or the user's cubes. */
export interface Demand {
  /** The one with the most care bits first. */
  needs: Need[];
  /** Those of `needs` that none of the patterns meets: by detecting its fault or, lacking one, by matching its cube. */
  unmet(needs: Need[], patterns: Uint8Array[]): Need[];
  /** Few cubes that meet every need, however they are filled. The user's cubes stay as they are. */
  compacted(): Promise<Cube[]>;
  /** Another cube for the same fault, which has the care bits of `fixed` too. The user's cubes have no other. */
  regenerate(need: Need, fixed: Cube): Promise<Need | undefined>;
}

/** A cube for a single fault, or one of the user's. */
export interface Need {
  /** Each care bit as twice its position, plus its value. In rising order. */
  care: Int32Array;
  /** The number of the fault, or the line of the cube. */
  id: number;
}

/** Whatever it leaves unmet is reported to the user. */
export interface Encoding {
  /** One for each pattern. What the decoder puts out is checked against their care bits. */
  cubes: Cube[];
  build(site: DecoderSite): Decoder;
}
