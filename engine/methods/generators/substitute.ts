import type { Signal } from '../../hardware/expression.js';
import { majority, mux, not, repeat, ZERO } from '../../hardware/expression.js';
import { xorNetwork } from '../../hardware/registers.js';
import type { Call, RegisterPlan } from '../declaration.js';
import type { GeneratorSite } from '../generator-site.js';
import type { GeneratorMethod } from '../method.js';
import { buildLfsr, channelsAhead, choosePhaseShifter } from '../plain-lfsr.js';
import { lfsrOf, SOURCE } from './source.js';

export const substitute: GeneratorMethod = {
  name: 'substitute',
  slot: 'generator',
  summary: 'Substitute vectors: successive loads differ in a quarter of their bits, not half.',
  help:
    'Every second load is replaced by one that keeps the bits on which the loads before and after it agree, and is ' +
    'random elsewhere. Nothing is stored: both neighbours are XORs of the present LFSR state. It lowers distance, and ' +
    'with plain scan cells does nothing for power. With hold, every scan cell keeps its output while the chains shift, ' +
    'so the circuit goes straight from one load to the next; that takes a flip-flop and a multiplexer for each cell.',
  citation:
    'M. Omaña, D. Rossi, F. Fuzzi, C. Metra, C. Tirumurti and R. Galivanche, "Novel Approach to Reduce Power Droop ' +
    'During Scan-Based Logic BIST", European Test Symposium, 2013.',
  example: 'substitute(prpg)',
  parameters: [SOURCE, { name: 'hold', type: 'boolean', default: false, help: 'Use output-holding scan cells.' }],
  modes: ['test-per-scan'],
  build,
  holdsOutputs: (call) => call.arguments.hold === true,
};

function build(call: Call, site: GeneratorSite, chains: number): Signal {
  const lfsr = lfsrOf(call);
  const { taps } = choosePhaseShifter(lfsr, site, chains + 1);
  return buildSubstitution(lfsr, site, taps.slice(0, chains), taps[chains]);
}

/** `taps` are the phase shifter's, and `randomTaps` give the one random bit that all chains share. */
export function buildSubstitution(
  lfsr: RegisterPlan,
  site: GeneratorSite,
  taps: number[][],
  randomTaps: number[],
): Signal {
  const { block, control, clocks } = site;
  const { state } = buildLfsr(lfsr, site);
  const present = block.wire('channels', xorNetwork(state, taps), 'Phase shifter.');
  const previous = block.wire('previous_load', channelsAhead(lfsr, state, taps, -clocks));
  const next = block.wire('next_load', channelsAhead(lfsr, state, taps, clocks));
  const random = block.wire('random_bit', xorNetwork(state, [randomTaps]));
  const substituting = site.register('substituting', 1, { modulus: 2, clocks: 1 });
  block.update(
    substituting,
    { when: control.restart, value: ZERO },
    { when: control.nextPattern, value: not(substituting) },
  );
  return block.wire('load', mux(substituting, majority(previous, next, repeat(random, taps.length)), present));
}
