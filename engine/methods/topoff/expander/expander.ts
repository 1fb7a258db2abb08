import { refuse } from '../../../circuit/problem.js';
import { readStream } from '../../../hardware/decoder.js';
import { range } from '../../../math/bits.js';
import type { Call } from '../../declaration.js';
import type { TopoffMethod } from '../../method.js';
import { DEMAND_PARAMETERS, STREAM_PARAMETER, streamSourceOf, TOPOFF_MODES } from '../parameters.js';
import type { TopoffSite } from '../site.js';
import { countRequirements } from './cover.js';
import type { Expansion } from './networks.js';
import { independentColumns, linearExpansion, nonlinearExpansion } from './networks.js';
import { encodeSlices } from './slices.js';

export const expander: TopoffMethod = {
  name: 'expander',
  slot: 'topoff',
  summary: 'Logic without state that widens a few stored bits into a slice.',
  help:
    'Any r channels can be given any values on each clock. The nonlinear logic comes from a greedy clique cover of ' +
    'those requirements, and is often narrower than XOR gates, though far larger. Cubes are merged only while every ' +
    'slice has an input, and one that has none is generated again. A fault that needs more of a slice than the logic ' +
    'can give is reported. It never stalls.',
  citation: 'J. Schmidt, P. Fišer, "Nonlinear codes for test patterns compression: the old school way", CTU in Prague.',
  example: 'expander(r: 4)',
  parameters: [
    { name: 'r', type: 'integer', min: 1, max: 8, default: 4, help: 'The care bits that any slice may have.' },
    {
      name: 'code',
      type: 'choice',
      choices: ['nonlinear', 'linear'],
      default: 'nonlinear',
      help: 'Minimised logic from a clique cover, or XOR gates.',
    },
    STREAM_PARAMETER,
    ...DEMAND_PARAMETERS,
  ],
  modes: TOPOFF_MODES,

  async encode(call, site) {
    const expansion = await expansionFor(call, site);
    const { cubes, words } = await encodeSlices(expansion, site);
    if (cubes.length === 0) {
      return undefined;
    }
    return {
      cubes,
      build(decoder) {
        const input = readStream(decoder, streamSourceOf(call), { width: expansion.inputs, words });
        return { slice: expansion.build(decoder.block, input) };
      },
    };
  },
};

/** As many as 32 channels have at r = 6, which take a few seconds to cover. */
const MOST_REQUIREMENTS = 58e6;

async function expansionFor(call: Call, { shape: { channels }, layout, pace }: TopoffSite): Promise<Expansion> {
  const strength = Math.min(call.arguments.r as number, channels);
  const isLinear = call.arguments.code === 'linear';
  const mostChannels = (r: number): number =>
    isLinear
      ? independentColumns(channels, r).length
      : range(channels + 1).findLastIndex((count) => countRequirements(count, r) <= MOST_REQUIREMENTS);
  const most = mostChannels(strength);
  if (most < channels) {
    const kind = layout ? 'chains' : 'inputs';
    const weaker = range(strength).findLast((r) => r > 0 && mostChannels(r) === channels);
    const sizes = `r: ${strength} works for up to ${most} ${kind}${weaker ? `, and r: ${weaker} for these ${channels}` : ''}`;
    refuse(call.at, `This expander is too large to build: ${sizes}.`);
  }
  const linear = isLinear ? linearExpansion(channels, strength) : undefined;
  return linear ?? nonlinearExpansion(channels, strength, pace);
}
