import type { TopoffMethod } from '../../method.js';
import { emptyCube } from '../cubes.js';
import { DEMAND_PARAMETERS, TOPOFF_MODES } from '../parameters.js';
import { narrowestExpander, SeedExpander } from '../seed-expander.js';
import type { Need, TopoffSite } from '../site.js';
import { buildFolder } from './decoder.js';
import { foldCareBits } from './fold.js';
import { chooseSeeds, distancesToTry } from './seeds.js';

export const foldingSeeds: TopoffMethod = {
  name: 'folding_seeds',
  slot: 'topoff',
  summary: 'Seeds of a folding counter, and the distances at which each is applied.',
  help:
    'A seed of n bits folds into n + 1 patterns: at distance k every other one of its first k bits is inverted, and ' +
    'the rest are too if k is odd. Cubes that agree with a seed at some distance share it, and only those distances ' +
    'are stored and applied, in the order that changes the fewest bits. It never stalls.',
  citation:
    'S. Hellebrand, H.-G. Liang, H.-J. Wunderlich, "A Mixed Mode BIST Scheme Based on Reseeding of Folding Counters", ' +
    'ITC 2000; J. Liu, X. Pan, "Multi-seed-encoding BIST Design with Low Power Consumption Based on the Folding Counter", 2010.',
  example: 'folding_seeds()',
  parameters: [
    {
      name: 'seeds',
      type: 'choice',
      choices: ['plain', 'lfsr'],
      default: 'lfsr',
      help: 'Store each seed whole, or as the seed of a short LFSR that expands into it.',
    },
    ...DEMAND_PARAMETERS,
  ],
  modes: TOPOFF_MODES,

  async encode(call, site) {
    const demand = await site.demand();
    const expander = call.arguments.seeds === 'plain' ? undefined : await chooseExpander(demand.needs, site);
    const seeds = await chooseSeeds(demand, site, expander);
    const cubes = seeds.flatMap(({ folds }) => folds.map(({ cube }) => cube));
    return cubes.length > 0
      ? { cubes, build: (decoder) => buildFolder(decoder, seeds, site.shape, expander) }
      : undefined;
  },
};

function chooseExpander(needs: Need[], { shape, pace }: TopoffSite): Promise<SeedExpander> {
  const open = emptyCube(shape);
  const encodes = (expander: SeedExpander, { care }: Need): boolean =>
    distancesToTry(open, care).some((distance) => expander.canEncode(foldCareBits(care, distance)));
  return narrowestExpander(needs, (width) => new SeedExpander(width, shape.channels, shape.clocks), encodes, pace);
}
