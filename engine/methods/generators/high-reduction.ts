/** The low-cost and high-reduction approaches. The first is the second with no repeats. */
import type { Expression, Signal } from '../../hardware/expression.js';
import { equals, majority, mux, ONE, or, repeat, slice, ZERO } from '../../hardware/expression.js';
import { CLEARED } from '../../sim/register-start.js';
import type { Call, Parameter } from '../declaration.js';
import type { GeneratorSite } from '../generator-site.js';
import type { GeneratorMethod } from '../method.js';
import { buildPlainLfsr } from '../plain-lfsr.js';
import { lfsrOf, SOURCE } from './source.js';

const SHARED_RANDOM: Parameter = {
  name: 'shared_random',
  type: 'boolean',
  default: false,
  help: 'One random bit for all chains: less area, but a higher peak.',
};

const COMMON = {
  slot: 'generator',
  citation:
    'M. Omaña, D. Rossi, E. Beniamino, C. Metra, C. Tirumurti and R. Galivanche, "Low-Cost and High-Reduction ' +
    'Approaches for Power Droop During Launch-On-Shift Scan-Based Logic BIST", IEEE, 2015.',
  modes: ['test-per-scan'],
  build,
} satisfies Partial<GeneratorMethod>;

export const lca: GeneratorMethod = {
  ...COMMON,
  name: 'lca',
  summary: 'Low-cost approach: half as many cells toggle on each shift.',
  help:
    'A bit that differs from the one loaded before it is replaced by a random bit, so neighbouring cells differ a ' +
    'quarter of the time. Any load can still occur. It is made for launch-on-shift, and calms every scan test.',
  example: 'lca(prpg)',
  parameters: [SOURCE, SHARED_RANDOM],
};

export const hra: GeneratorMethod = {
  ...COMMON,
  name: 'hra',
  summary: 'High-reduction approach: a quarter as many cells toggle on each shift, or fewer.',
  help:
    'As lca, but each chosen bit is then repeated m times, which leaves about 1 / (2m + 2) of the transitions. The ' +
    'cells of such a group are equal in every pattern, which caps coverage where a fault needs them to differ.',
  example: 'hra(prpg, repeat: 1)',
  parameters: [
    SOURCE,
    { name: 'repeat', type: 'integer', min: 1, max: 8, default: 1, help: 'The repeats, m.' },
    SHARED_RANDOM,
  ],
  holes(call) {
    const group = Number(call.arguments.repeat) + 1;
    return {
      words: ['01', '10'],
      endingOn: (shift) => shift % group !== 0,
      description: `different bits into a group of ${group} cells`,
    };
  },
};

function build(call: Call, site: GeneratorSite, chains: number): Signal {
  const shared = call.arguments.shared_random === true;
  const channels = buildPlainLfsr(lfsrOf(call), site, chains + (shared ? 1 : chains));
  const random = shared ? repeat(slice(channels, chains, 1), chains) : slice(channels, chains, chains);
  return buildCalming(site, slice(channels, 0, chains), random, Number(call.arguments.repeat ?? 0));
}

/** The first bit of a load passes as it is: nothing has been loaded before it. */
export function buildCalming(site: GeneratorSite, offered: Expression, random: Expression, repeats: number): Signal {
  const { block } = site;
  return buildAfterFirstShift(site, offered, (loaded) => {
    const calmed = block.wire('calmed', majority(offered, loaded, random));
    return repeats === 0 ? calmed : mux(equals(site.counter('repeat', repeats + 1, true).count, 0), calmed, loaded);
  });
}

/** A load that starts with `first`, and goes on with what `following` makes of the bits that were loaded last. */
export function buildAfterFirstShift(
  site: GeneratorSite,
  first: Expression,
  following: (loaded: Signal) => Expression,
): Signal {
  const { block, control } = site;
  const started = site.register('started', 1, CLEARED, 'Low on the first shift of a load.');
  const loaded = site.register('loaded', first.width, CLEARED);
  const load = block.wire('load', mux(started, following(loaded), first));
  const between = or(control.restart, control.nextPattern);
  block.update(started, { when: between, value: ZERO }, { when: control.advance, value: ONE });
  block.update(loaded, { when: control.advance, value: load });
  return load;
}
