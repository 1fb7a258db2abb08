import type { Cube } from '../../../atpg/cube.js';
import { fillCube, X } from '../../../atpg/cube.js';
import { LinearSystem } from '../../../math/linear-system.js';
import { Random } from '../../../math/random.js';
import { emptyCube, setCareBits } from '../cubes.js';
import type { SeedExpander } from '../seed-expander.js';
import { LUCKY_BITS } from '../seed-expander.js';
import type { Demand, Need, Shape, TopoffSite } from '../site.js';
import { agreeingDistances, fold, foldCareBits, isInverted, singleChangeOrder } from './fold.js';

export interface FoldingSeed {
  bits: Uint8Array;
  /** The seed of the LFSR that expands into `bits`, where they are coded. */
  code: bigint;
  /** The distances that are applied, in order, and the cube of each. */
  folds: { distance: number; cube: Cube }[];
}

/** Fills one seed after another with the needs that agree with it at some distance. */
export async function chooseSeeds(demand: Demand, site: TopoffSite, expander?: SeedExpander): Promise<FoldingSeed[]> {
  const seeds: FoldingSeed[] = [];
  const random = new Random(1);
  let pending = demand.needs;
  while (pending.length > 0) {
    site.pace.report('Choosing folding seeds', 1 - pending.length / demand.needs.length);
    await site.pace.breathe();
    const packer = new FoldPacker(site.shape, expander);
    for (const need of pending) {
      if (packer.pack(need)) {
        pending.forEach((other) => packer.pack(other, true));
      }
    }
    if (packer.packed.size === 0) {
      break;
    }
    const seed = packer.finish(random);
    const patterns = seed.folds.map(({ distance }) => fold(seed.bits, distance));
    pending = demand.unmet(pending, patterns).filter((need) => !packer.packed.has(need));
    seeds.push(seed);
  }
  return seeds;
}

/** One distance for each way in which a fold can cut the care bits, taken from those that agree with the seed. */
export function distancesToTry(seed: Cube, care: Int32Array): number[] {
  return agreeingDistances(seed, care).flatMap(({ from, to }) => {
    const cuts = Array.from(care, (bit) => (bit >> 1) + 1 + (((bit >> 1) + 1 + from) & 1));
    return [...new Set([from, ...cuts.filter((distance) => distance > from && distance <= to)])];
  });
}

class FoldPacker {
  readonly packed = new Set<Need>();
  private readonly seed: Cube;
  private readonly system?: LinearSystem;
  private readonly cubes = new Map<number, Cube>();

  constructor(
    private readonly shape: Shape,
    private readonly expander?: SeedExpander,
  ) {
    this.seed = emptyCube(shape);
    this.system = expander && new LinearSystem(expander.width);
  }

  /** With `onlyAlike`, the seed must already have most of the need's care bits. */
  pack(need: Need, onlyAlike = false): boolean {
    const { seed, system, expander } = this;
    const { care } = need;
    const open = care.reduce((count, bit) => count + Number(seed[bit >> 1] === X), 0);
    const room = system && this.packed.size > 0 ? system.freedom + LUCKY_BITS : Infinity;
    if (open > Math.min(room, onlyAlike ? care.length / 2 : Infinity) || this.packed.has(need)) {
      return false;
    }
    // A distance that is in use costs neither a stored word nor a pattern.
    const used = [...this.cubes.keys()].filter((each) => agreesAt(seed, care, each));
    for (const distance of [...used, ...distancesToTry(seed, care)]) {
      const asked = foldCareBits(care, distance).filter((bit) => seed[bit >> 1] === X);
      if (!system || !expander || system.add(expander.equations(asked))) {
        const cube = this.cubes.get(distance) ?? emptyCube(this.shape);
        setCareBits(cube, care);
        setCareBits(seed, asked);
        this.cubes.set(distance, cube);
        this.packed.add(need);
        return true;
      }
    }
    return false;
  }

  finish(random: Random): FoldingSeed {
    const code = this.system?.solve(random) ?? 0n;
    const bits = this.expander?.expand(code) ?? fillCube(this.seed, 'random', random);
    const folds = singleChangeOrder(bits.length).flatMap((distance) => {
      const cube = this.cubes.get(distance);
      return cube ? [{ distance, cube }] : [];
    });
    return { bits, code, folds };
  }
}

function agreesAt(seed: Cube, care: Int32Array, distance: number): boolean {
  return care.every((bit) => seed[bit >> 1] !== ((bit & 1) ^ isInverted(bit >> 1, distance) ^ 1));
}
