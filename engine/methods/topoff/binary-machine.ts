import { constant } from '../../hardware/expression.js';
import { range, vectorOf } from '../../math/bits.js';
import type { TopoffMethod } from '../method.js';
import { joinCubes } from './cubes.js';
import { DEMAND_PARAMETERS, TOPOFF_MODES } from './parameters.js';
import { counterIndex, lfsrIndex, sliceLogic } from './slice-logic.js';

export const binaryMachine: TopoffMethod = {
  name: 'binary_machine',
  slot: 'topoff',
  summary: "The cubes as logic, minimised over their don't-cares, in place of a ROM.",
  help:
    'An index register steps through the slices, and a data register takes the next slice from logic that reads only ' +
    "the index. Don't-care bits and unused indexes are left free for minimisation, so the area follows the care bits " +
    'and nothing is stored. It never stalls.',
  citation: 'N. Li, E. Dubrova, "Embedding of Deterministic Test Data for In-Field Testing", KTH.',
  example: 'binary_machine()',
  parameters: [
    {
      name: 'index',
      type: 'choice',
      choices: ['counter', 'lfsr'],
      default: 'counter',
      help: 'What steps through the slices. An LFSR is the smaller register, but a counter gives less logic.',
    },
    ...DEMAND_PARAMETERS,
  ],
  modes: TOPOFF_MODES,

  async encode(call, { demand, shape: { channels, clocks }, pace }) {
    const cubes = await (await demand()).compacted();
    if (cubes.length === 0) {
      return undefined;
    }
    const bits = joinCubes(cubes);
    const index =
      call.arguments.index === 'lfsr' ? lfsrIndex(cubes.length * clocks) : counterIndex(cubes.length, clocks);
    // The first slice is the data register's starting value, and the logic gives the one after the present.
    const first = vectorOf(range(channels).filter((channel) => bits[channel] === 1));
    const logic = await sliceLogic(index, bits.subarray(channels), channels, pace);
    return {
      cubes,
      build(site) {
        const { block, restart, step } = site;
        const next = logic.build(block, 'next_slice', index.build(site));
        const slice = block.register('slice', channels);
        block.update(slice, { when: restart, value: constant(channels, first) }, { when: step, value: next });
        return { slice };
      },
    };
  },
};
