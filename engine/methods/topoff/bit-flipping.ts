import type { Cube } from '../../atpg/cube.js';
import { X } from '../../atpg/cube.js';
import { indexOfSmallest } from '../../math/lists.js';
import type { TopoffMethod } from '../method.js';
import { careBitsOf, joinCubes } from './cubes.js';
import { DEMAND_PARAMETERS, TOPOFF_MODES } from './parameters.js';
import { counterIndex, sliceLogic } from './slice-logic.js';

export const bitFlipping: TopoffMethod = {
  name: 'bit_flipping',
  slot: 'topoff',
  summary: "Logic that inverts just those of the generator's bits that contradict a cube.",
  help:
    'The generator runs on after the random patterns. Each cube is given to the further pattern that contradicts it ' +
    'least, and logic on a pattern and a shift counter inverts the bits that still do. It is minimised like that of ' +
    'binary_machine, for which it is the baseline. Nothing is stored, and it never stalls.',
  citation:
    'H.-J. Wunderlich, G. Kiefer, "Bit-Flipping BIST", International Conference on Computer-Aided Design, 1996.',
  example: 'bit_flipping()',
  parameters: DEMAND_PARAMETERS,
  modes: TOPOFF_MODES,

  async encode(_, { demand, continuation, shape: { channels, clocks }, pace }) {
    const unordered = await (await demand()).compacted();
    if (unordered.length === 0) {
      return undefined;
    }
    const patterns = continuation(unordered.length);
    const cubes = assign(unordered, patterns);
    const flips = cubes.map((cube, index) => cube.map((bit, at) => (bit === X ? X : bit ^ patterns[index][at])));
    const index = counterIndex(cubes.length, clocks);
    const logic = await sliceLogic(index, joinCubes(flips), channels, pace);
    return { cubes, build: (site) => ({ slice: logic.build(site.block, 'flips', index.build(site)), flips: true }) };
  },
};

/** The cubes in the order of their patterns. The one with the most care bits chooses first. */
function assign(cubes: Cube[], patterns: Uint8Array[]): Cube[] {
  const assigned: Cube[] = [];
  const free = [...patterns.keys()];
  const choosers = cubes
    .map((cube) => ({ cube, care: careBitsOf(cube) }))
    .sort((a, b) => b.care.length - a.care.length);
  for (const { cube, care } of choosers) {
    const conflicts = free.map((index) => care.reduce((sum, bit) => sum + (patterns[index][bit >> 1] ^ (bit & 1)), 0));
    const [index] = free.splice(indexOfSmallest(conflicts), 1);
    assigned[index] = cube;
  }
  return assigned;
}
