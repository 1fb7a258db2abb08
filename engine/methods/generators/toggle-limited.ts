import { refuse } from '../../circuit/problem.js';
import type { Signal } from '../../hardware/expression.js';
import { bit, concat, less, mux, slice } from '../../hardware/expression.js';
import { range } from '../../math/bits.js';
import type { Call } from '../declaration.js';
import type { GeneratorSite } from '../generator-site.js';
import type { GeneratorMethod } from '../method.js';
import { buildPlainLfsr } from '../plain-lfsr.js';
import { buildAfterFirstShift } from './high-reduction.js';
import { lfsrOf, SOURCE } from './source.js';

export const toggleLimited: GeneratorMethod = {
  name: 'toggle_limited',
  slot: 'generator',
  summary: 'Hold latches that let each chain toggle at a chosen rate.',
  help:
    'A hold stage before each chain takes a new random bit only now and then, at random, and repeats its last bit ' +
    'otherwise. A plain LFSR toggles at 50%. The rate is rounded to a multiple of 1/128, and simple fractions such as ' +
    '25% and 12.5% take the least hardware. The first bit of a load is always new.',
  citation:
    'After J. Rajski, J. Tyszer, G. Mrugalski and B. Nadeau-Dostie, "Test Generator with Preselected Toggling for Low ' +
    'Power Built-In Self-Test", VLSI Test Symposium, 2012.',
  example: 'toggle_limited(prpg, rate: 25%)',
  parameters: [
    SOURCE,
    { name: 'rate', type: 'percent', default: 25, help: 'The share of shifts on which scan-in toggles.' },
  ],
  modes: ['test-per-scan'],
  build,
};

/** The most random bits that decide whether a stage takes a new bit. */
const MOST_DICE = 6;

function build(call: Call, site: GeneratorSite, chains: number): Signal {
  const { dice, threshold } = oddsOf(call);
  const channels = buildPlainLfsr(lfsrOf(call), site, chains * (1 + dice));
  const takes = range(chains).map((chain) => less(slice(channels, chains + chain * dice, dice), threshold));
  const fresh = site.block.wire('fresh', concat(takes), `High on ${threshold} of ${2 ** dice} shifts.`);
  return buildAfterFirstShift(site, slice(channels, 0, chains), (loaded) => {
    const bits = range(chains).map((chain) => mux(bit(fresh, chain), bit(channels, chain), bit(loaded, chain)));
    return site.block.wire('held', concat(bits));
  });
}

/** A new bit is a toggle half the time, so new bits must come at twice the rate: `threshold` in 2^`dice`. */
function oddsOf(call: Call): { dice: number; threshold: number } {
  let threshold = Math.round((Number(call.arguments.rate) / 50) * 2 ** MOST_DICE);
  if (threshold < 1 || threshold >= 2 ** MOST_DICE) {
    const text = `toggle_limited(${lfsrOf(call).name}, rate: 25%)`;
    const message = 'The rate must lie from 1% to 49%, since a plain LFSR toggles at 50% already.';
    refuse(call.at, message, { kind: 'replace', title: 'Use a rate of 25%', text });
  }
  let dice = MOST_DICE;
  for (; threshold % 2 === 0; threshold /= 2) {
    dice--;
  }
  return { dice, threshold };
}
