import type { Cube } from '../../atpg/cube.js';
import { X } from '../../atpg/cube.js';
import type { Decoder, DecoderSite } from '../../hardware/decoder.js';
import { countSteps } from '../../hardware/decoder.js';
import { range } from '../../math/bits.js';
import { LinearSystem } from '../../math/linear-system.js';
import { MAX_WIDTH } from '../../math/primitive.js';
import { Random } from '../../math/random.js';
import type { TopoffMethod } from '../method.js';
import { countMissing, emptyCube, setCareBits } from './cubes.js';
import { DEMAND_PARAMETERS, TOPOFF_MODES } from './parameters.js';
import { LUCKY_BITS, narrowestExpander, SeedExpander } from './seed-expander.js';
import type { Demand, Encoding, Need, Shape, TopoffSite } from './site.js';

export const reseeding: TopoffMethod = {
  name: 'reseeding',
  slot: 'topoff',
  summary: 'LFSR seeds from a ROM, each solved so that it expands into several cubes.',
  help:
    'Every bit that an LFSR puts out is a XOR of bits of its seed, so the care bits of a cube are linear equations. ' +
    'Cubes are packed into a seed until its equations have no room left, and the faults that its patterns detect by ' +
    'chance need no cube. The register is sized so that every cube has a seed and few bits go unused. It never stalls.',
  citation: 'B. Könemann, "LFSR-Coded Test Patterns for Scan Designs", European Test Conference, 1991.',
  example: 'reseeding()',
  parameters: [
    {
      name: 'per_seed',
      type: 'integer',
      min: 1,
      max: 64,
      default: 4,
      help: 'The patterns that each seed expands into.',
    },
    ...DEMAND_PARAMETERS,
  ],
  modes: TOPOFF_MODES,
  encode: (call, site) => encode(site, call.arguments.per_seed as number),
};

interface Seeds {
  expander: SeedExpander;
  seeds: bigint[];
  cubes: Cube[];
  /** The needs that have no seed. */
  lost: number;
}

/** A wider register leaves less of each seed unused, and lets cubes that share care bits share a seed. */
const WIDENINGS = [1, 1.5, 2, 3];
/** The narrowest register wins whose seeds take at most this much more than the fewest bits. */
const TOLERANCE = 1.1;

async function encode(site: TopoffSite, perSeed: number): Promise<Encoding | undefined> {
  const demand = await site.demand();
  const { channels, clocks } = site.shape;
  const make = (width: number): SeedExpander => new SeedExpander(width, channels, perSeed * clocks);
  const encodes = (expander: SeedExpander, { care }: Need): boolean =>
    range(perSeed).some((slot) => expander.canEncode(care, slot * channels * clocks));
  const narrowest = await narrowestExpander(demand.needs, make, encodes, site.pace);
  const tries: Seeds[] = [];
  for (const width of WIDENINGS.map((factor) => Math.ceil(factor * narrowest.width))) {
    if (width <= MAX_WIDTH) {
      tries.push(await findSeeds(make(width), perSeed, demand, site));
    }
  }
  const best = chooseWidth(tries);
  return best.seeds.length > 0
    ? { cubes: best.cubes, build: (decoder) => build(decoder, best, perSeed * clocks) }
    : undefined;
}

function chooseWidth(tries: Seeds[]): Seeds {
  const bitsOf = ({ expander, seeds }: Seeds): number => expander.width * seeds.length;
  const fullest = tries.filter(({ lost }) => tries.every((other) => lost <= other.lost));
  const fewestBits = Math.min(...fullest.map(bitsOf));
  return fullest.filter((each) => bitsOf(each) <= TOLERANCE * fewestBits)[0];
}

async function findSeeds(expander: SeedExpander, perSeed: number, demand: Demand, site: TopoffSite): Promise<Seeds> {
  const found: Seeds = { expander, seeds: [], cubes: [], lost: 0 };
  const random = new Random(1);
  let pending = demand.needs;
  while (pending.length > 0) {
    site.pace.report(`Solving seeds of ${expander.width} bits`, 1 - pending.length / demand.needs.length);
    await site.pace.breathe();
    const seed = new SeedPacker(expander, site.shape, perSeed);
    seed.fill(pending);
    if (seed.packed.size === 0) {
      break;
    }
    const value = seed.system.solve(random);
    const bits = expander.expand(value);
    const patterns = seed.cubes.map(({ length }, slot) => bits.subarray(slot * length, (slot + 1) * length));
    pending = demand.unmet(pending, patterns).filter((need) => !seed.packed.has(need));
    found.seeds.push(value);
    found.cubes.push(...seed.cubes);
  }
  return { ...found, lost: pending.length };
}

/** Fills one seed with the needs that fit. */
class SeedPacker {
  readonly system: LinearSystem;
  readonly cubes: Cube[];
  readonly packed = new Set<Need>();

  constructor(
    private readonly expander: SeedExpander,
    shape: Shape,
    patterns: number,
  ) {
    this.system = new LinearSystem(expander.width);
    this.cubes = range(patterns).map(() => emptyCube(shape));
  }

  /** The largest need that fits comes next, and after it those that mostly repeat what its pattern already holds. */
  fill(pending: Need[]): void {
    for (const need of pending) {
      const slot = this.packed.has(need) ? -1 : this.cubes.findIndex((_, index) => this.pack(need, index));
      if (slot >= 0) {
        pending.forEach((other) => this.pack(other, slot, other.care.length / 2));
      }
    }
  }

  private pack(need: Need, slot: number, mostMissing = Infinity): boolean {
    const cube = this.cubes[slot];
    const room = this.packed.size === 0 ? cube.length : this.system.freedom + LUCKY_BITS;
    if (countMissing(cube, need.care) > Math.min(mostMissing, room) || this.packed.has(need)) {
      return false;
    }
    const missing = need.care.filter((bit) => cube[bit >> 1] === X);
    if (!this.system.add(this.expander.equations(missing, slot * cube.length))) {
      return false;
    }
    setCareBits(cube, missing);
    this.packed.add(need);
    return true;
  }
}

function build(site: DecoderSite, { expander, seeds }: Seeds, clocks: number): Decoder {
  const { last } = countSteps(site, 'slice', clocks);
  const address = countSteps(site, 'seed', seeds.length, last).count;
  const seed = site.block.rom('seed', address, { width: expander.width, words: seeds });
  return { slice: expander.build(site, seed, last) };
}
