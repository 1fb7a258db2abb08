import type { Expression, Signal } from '../../hardware/expression.js';
import { bit, bitsOf, concat, constant, pick } from '../../hardware/expression.js';
import { xorNetwork } from '../../hardware/registers.js';
import { bitOf, range, vectorOf } from '../../math/bits.js';
import { widthOf } from '../../math/lfsr.js';
import { ABU_ISSA_THESIS } from '../citations.js';
import type { Call, RegisterPlan } from '../declaration.js';
import type { GeneratorSite } from '../generator-site.js';
import type { GeneratorMethod } from '../method.js';
import { buildLfsr, choosePhaseShifter } from '../plain-lfsr.js';
import type { Steering } from './multi-output-search.js';
import { searchSteering } from './multi-output-search.js';
import { lfsrOf, needCells, SOURCE } from './source.js';

export const multiOutput: GeneratorMethod = {
  name: 'multi_output',
  slot: 'generator',
  summary: 'Multi-output LFSR: more coverage from the same number of patterns.',
  help:
    'Each load comes from one of several outputs of the LFSR, chosen by a few cells of the state at its start. A search ' +
    'by fault simulation finds the select cells, and the output for each of their values, that catch the most hard ' +
    'faults with this seed and pattern count. One chain chooses among cells; several choose among rotations of the ' +
    "phase shifter's channels, with a multiplexer each.",
  citation: `${ABU_ISSA_THESIS}, chapter 7.`,
  example: 'multi_output(prpg, select: 4)',
  parameters: [
    SOURCE,
    { name: 'select', type: 'integer', min: 1, max: 6, default: 5, help: 'The number of select cells.' },
  ],
  modes: ['test-per-scan'],
  build,
};

const MOST_SOURCES = 16;

async function build(call: Call, site: GeneratorSite, chains: number): Promise<Signal> {
  const lfsr = lfsrOf(call);
  const selectWidth = Number(call.arguments.select);
  needCells(call, selectWidth, 'to select with');
  const { state } = buildLfsr(lfsr, site);
  const sources = sourcesOf(lfsr, state, site, chains);
  const stimuli = sources.map((source) => site.stimulusOf(concat(source)));
  const steering = await searchSteering(site, lfsr, stimuli, selectWidth);
  return buildSteering(lfsr, state, site, sources, steering);
}

/** For each source, a bit for each chain. The first is what the plain LFSR gives. */
function sourcesOf(lfsr: RegisterPlan, state: Signal, site: GeneratorSite, chains: number): Expression[][] {
  if (chains === 1) {
    // Cells a whole load apart give the same patterns.
    return bitsOf(state)
      .slice(0, Math.min(widthOf(lfsr), site.clocks, MOST_SOURCES))
      .map((cell) => [cell]);
  }
  const count = Math.max(chains, MOST_SOURCES);
  const channels = site.block.wire(
    'channels',
    xorNetwork(state, choosePhaseShifter(lfsr, site, count).taps),
    'Phase shifter.',
  );
  return range(MOST_SOURCES).map((source) => range(chains).map((chain) => bit(channels, (chain + source) % count)));
}

export function buildSteering(
  lfsr: RegisterPlan,
  state: Signal,
  site: GeneratorSite,
  sources: Expression[][],
  steering: Steering,
): Signal {
  const { block, control, clocks } = site;
  const { bits, table } = steering;
  const select = site.register(
    'selection',
    bits.length,
    { lfsr, clocks, bits },
    'Taken from the LFSR as a load begins.',
  );
  const ofSeed = vectorOf(range(bits.length).filter((index) => bitOf(lfsr.seed, bits[index])));
  block.update(
    select,
    { when: control.restart, value: constant(select.width, ofSeed) },
    { when: control.nextPattern, value: concat(bits.map((index) => bit(state, index))) },
  );
  const load = sources[0].map((_, chain) => {
    const choices = block.wire('choices', concat(table.map((source) => sources[source][chain])));
    return pick(choices, select);
  });
  return block.wire('load', concat(load));
}
