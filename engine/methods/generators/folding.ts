import type { Signal } from '../../hardware/expression.js';
import { concat, equals, less, mux, not, or, xor } from '../../hardware/expression.js';
import { drivenInputs } from '../../hardware/wrapper.js';
import { range, vectorOf } from '../../math/bits.js';
import { laneBit } from '../../sim/planes.js';
import type { Stimulus } from '../../sim/stimulus.js';
import { BLOCK, WORDS } from '../../sim/stimulus.js';
import type { Call } from '../declaration.js';
import type { GeneratorSite } from '../generator-site.js';
import type { GeneratorMethod } from '../method.js';
import { buildPlainLfsr } from '../plain-lfsr.js';
import { gradeTrial } from '../trial.js';
import { lfsrOf, SOURCE } from './source.js';

export const folding: GeneratorMethod = {
  name: 'folding',
  slot: 'generator',
  summary: 'Folding counter in single-input-change order: one input toggles on most clocks.',
  help:
    'Each LFSR pattern of n bits unfolds into n + 1 patterns that differ in one input each, and end at its complement. ' +
    'Average power falls far; the peak stays, at each change of seed, and coverage takes more patterns. With gated, a ' +
    'register before the CUT passes only the patterns that detect a new fault, which leaves coverage as it is.',
  citation:
    'J. Liu and X. Pan, "Multi-seed-encoding BIST Design with Low Power Consumption Based on the Folding Counter", ' +
    '2010; E. Tan, X. Liang and J. Liu, "Low Power Design of ' +
    'Confirm-mode BIST Based on Folding Set".',
  example: 'folding(prpg, gated: true)',
  parameters: [
    SOURCE,
    { name: 'gated', type: 'boolean', default: false, help: 'Keep patterns that detect nothing from the CUT.' },
  ],
  modes: ['test-per-clock'],
  build,
};

function build(call: Call, site: GeneratorSite, inputs: number): Signal | Promise<Signal> {
  const { count, last } = site.counter('fold', inputs + 1);
  const seed = buildPlainLfsr(lfsrOf(call), site, inputs, { per: inputs + 1, when: last });
  const inverts = range(inputs).map((input) => not(less(count, flipsAt(input + 1, inputs))));
  const mask = site.block.wire(
    'fold_mask',
    concat(inverts),
    'The odd inputs flip upwards, then the even ones downwards.',
  );
  const folded = site.block.wire('folded', xor(seed, mask));
  return call.arguments.gated ? gate(folded, site) : folded;
}

/** The count from which on input `j` of `n`, counted from 1, is inverted. */
function flipsAt(j: number, n: number): number {
  return j % 2 === 1 ? (j + 1) / 2 : n + 1 - j / 2;
}

/** The first pattern always passes, so that the register never shows an unknown. */
async function gate(folded: Signal, site: GeneratorSite): Promise<Signal> {
  const { block, control } = site;
  const stimulus = site.stimulusOf(folded);
  const firstDetected = await gradeTrial(site, stimulus, 'Finding the useful patterns');
  const useful = usefulPatterns(firstDetected);
  const passes = block.wire('useful', or(...useful.map((pattern) => equals(control.pattern, pattern))));
  const held = site.register('held', folded.width, { from: useful, values: patternsAt(useful, stimulus, site) });
  const applied = block.wire('gated', mux(passes, folded, held));
  block.update(held, { when: control.advance, value: applied });
  return applied;
}

/** Counted from 0. */
export function usefulPatterns(firstDetected: Int32Array): number[] {
  const detecting = [...firstDetected].filter((pattern) => pattern > 0).map((pattern) => pattern - 1);
  return [...new Set([0, ...detecting])].sort((a, b) => a - b);
}

function patternsAt(patterns: number[], stimulus: Stimulus, { circuit }: GeneratorSite): bigint[] {
  const planes = new Int32Array(circuit.inputs.length * WORDS);
  const rows = drivenInputs(circuit);
  let first = -BLOCK;
  return patterns.map((pattern) => {
    if (pattern >= first + BLOCK) {
      first = pattern;
      stimulus.fill(first, planes);
    }
    return vectorOf(range(rows.length).filter((channel) => laneBit(planes, rows[channel], pattern - first)));
  });
}
