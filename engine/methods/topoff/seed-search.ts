import type { Cube } from '../../atpg/cube.js';
import { X } from '../../atpg/cube.js';
import type { Decoder, DecoderSite } from '../../hardware/decoder.js';
import { countSteps } from '../../hardware/decoder.js';
import { majority } from '../../hardware/expression.js';
import { LinearSystem } from '../../math/linear-system.js';
import { MAX_WIDTH } from '../../math/primitive.js';
import { Random } from '../../math/random.js';
import { LOW_TRANSITION_TESTS } from '../citations.js';
import type { TopoffMethod } from '../method.js';
import { channelsAhead } from '../plain-lfsr.js';
import { countMissing, emptyCube, setCareBits } from './cubes.js';
import { DEMAND_PARAMETERS } from './parameters.js';
import { encodableNeeds } from './regenerate.js';
import { buildSeededLfsr, LUCKY_BITS, SeedExpander, SPARE_CELLS } from './seed-expander.js';
import type { Encoding, Shape, TopoffSite } from './site.js';

export const seedSearch: TopoffMethod = {
  name: 'seed_search',
  slot: 'topoff',
  summary: 'Seeds for a bit-swapping LFSR, so that the top-off shifts with half the transitions too.',
  help:
    'Each seed expands into one pattern through the swapping stage of bit_swap. That stage is not linear, so seeds ' +
    "are found by a backtracking search, which is Bistro's own, as the paper gives none. Its stream never holds " +
    '01001, 01101, 10010 or 10110. A cube that asks for one is generated again, and a fault that no seed reaches is ' +
    'reported. It never stalls.',
  citation: LOW_TRANSITION_TESTS,
  example: 'seed_search()',
  parameters: [
    {
      name: 'width',
      type: 'integer',
      min: 4,
      max: MAX_WIDTH,
      optional: true,
      help: 'The cells of the LFSR. Left out, it follows the largest cube.',
    },
    ...DEMAND_PARAMETERS,
  ],
  modes: ['test-per-scan'],
  encode: (call, site) => encode(site, call.arguments.width as number | undefined),
};

/** The swapping stage puts out the majority of a channel's last, present and next bit. It uses up two slices. */
export function swapped(stream: Uint8Array, channels: number): Uint8Array {
  const majorityAt = (at: number): number => (stream[at] + stream[at + channels] + stream[at + 2 * channels]) >> 1;
  return new Uint8Array(stream.length - 2 * channels).map((_, at) => majorityAt(at));
}

async function encode(site: TopoffSite, width?: number): Promise<Encoding | undefined> {
  const { shape, pace } = site;
  const demand = await site.demand();
  const enough = Math.min(MAX_WIDTH, 2 * (demand.needs[0]?.care.length ?? 0) + SPARE_CELLS);
  const expander = new SeedExpander(width ?? enough, shape.channels, shape.clocks + 2);
  const needs = await encodableNeeds(demand, (care) => new SeedSearch(expander, shape).add(care), site);
  const random = new Random(1);
  const seeds: bigint[] = [];
  const cubes: Cube[] = [];
  for (let pending = needs; pending.length > 0;) {
    pace.report('Searching for seeds', 1 - pending.length / needs.length);
    await pace.breathe();
    const search = new SeedSearch(expander, shape);
    const packed = new Set(
      pending.filter(({ care }, index) => (index === 0 || search.mayFit(care)) && search.add(care).length === 0),
    );
    const seed = search.system.solve(random);
    pending = demand
      .unmet(pending, [swapped(expander.expand(seed), shape.channels)])
      .filter((need) => !packed.has(need));
    seeds.push(seed);
    cubes.push(search.cube);
  }
  return cubes.length > 0 ? { cubes, build: (decoder) => build(decoder, expander, seeds, shape) } : undefined;
}

const STEPS_PER_CARE_BIT = 12;
/** How far along a chain the choice for one care bit can stand in the way of another. */
const REACH = 4;

/** A care bit needs two of its three LFSR bits. Which two is a choice, and the rest is linear. */
class SeedSearch {
  readonly system: LinearSystem;
  readonly cube: Cube;
  private steps = 0;
  private furthest = 0;

  constructor(
    private readonly expander: SeedExpander,
    private readonly shape: Shape,
  ) {
    this.system = new LinearSystem(expander.width);
    this.cube = emptyCube(shape);
  }

  mayFit(care: Int32Array): boolean {
    return 2 * countMissing(this.cube, care) <= this.system.freedom + LUCKY_BITS;
  }

  /** Takes in all of the care bits and returns nothing, or takes in none and returns those where the search stuck. */
  add(care: Int32Array): number[] {
    const chainOf = (bit: number): number => (bit >> 1) % this.shape.channels;
    const missing = [...care].filter((bit) => this.cube[bit >> 1] === X).sort((a, b) => chainOf(a) - chainOf(b));
    this.steps = STEPS_PER_CARE_BIT * missing.length;
    this.furthest = 0;
    if (!this.search(missing, 0)) {
      return missing.slice(Math.max(0, this.furthest - REACH), this.furthest + 1).reverse();
    }
    setCareBits(this.cube, care);
    return [];
  }

  private search(bits: number[], index: number): boolean {
    if (index === bits.length) {
      return true;
    }
    this.furthest = Math.max(this.furthest, index);
    const { system, expander } = this;
    const [last, present, next] = [0, 1, 2].map((ahead) => bits[index] + 2 * ahead * this.shape.channels);
    const mark = system.mark();
    // The earliest two come first, as they leave the most freedom to the care bits that follow.
    return [
      [last, present],
      [last, next],
      [present, next],
    ].some((pair) => {
      const works = this.steps-- > 0 && system.add(expander.equations(pair)) && this.search(bits, index + 1);
      if (!works) {
        system.undo(mark);
      }
      return works;
    });
  }
}

function build(site: DecoderSite, { lfsr, taps, width }: SeedExpander, seeds: bigint[], { clocks }: Shape): Decoder {
  const { block } = site;
  const { last } = countSteps(site, 'slice', clocks);
  const seed = block.rom('seed', countSteps(site, 'seed', seeds.length, last).count, { width, words: seeds });
  const state = buildSeededLfsr(site, lfsr, seed, last);
  const [earlier, present, later] = ['earlier', 'present', 'later'].map((name, ahead) =>
    block.wire(`${name}_bits`, channelsAhead(lfsr, state, taps, ahead)),
  );
  return { slice: block.wire('swapped_bits', majority(present, later, earlier), 'The majority.') };
}
