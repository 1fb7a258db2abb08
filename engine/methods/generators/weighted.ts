import type { Cube } from '../../atpg/cube.js';
import { Workbench } from '../../atpg/workbench.js';
import { undetectedIn } from '../../faults/detections.js';
import type { Expression, Signal } from '../../hardware/expression.js';
import { and, not, or, slice, xor } from '../../hardware/expression.js';
import { drivenInputs } from '../../hardware/wrapper.js';
import { range, vectorOf } from '../../math/bits.js';
import type { Call } from '../declaration.js';
import type { GeneratorSite } from '../generator-site.js';
import type { GeneratorMethod } from '../method.js';
import { buildPlainLfsr } from '../plain-lfsr.js';
import { gradeTrial, sampleOf } from '../trial.js';
import { lfsrOf, SOURCE } from './source.js';
import type { Weight } from './weight-sets.js';
import { EVEN, MOST_BIAS, weightSets } from './weight-sets.js';

export const weighted: GeneratorMethod = {
  name: 'weighted',
  slot: 'generator',
  summary: 'Weighted random patterns, with weights derived from the circuit.',
  help:
    'Test generation finds what the faults that resist the plain LFSR need. Their tests are sorted into sets that agree, ' +
    'and in each set every input or scan cell gets a chance of a one from 1/16 to 15/16. The patterns take the sets in ' +
    'turn, and then one is unweighted. A ROM holds three bits for each cell and set, which count as storage.',
  citation:
    'After H.-J. Wunderlich, "Self Test Using Unequiprobable Random Patterns", Fault-Tolerant Computing Symposium, 1987.',
  example: 'weighted(prpg, sets: 2)',
  parameters: [
    SOURCE,
    { name: 'sets', type: 'integer', min: 1, max: 16, default: 3, help: 'The number of weight sets.' },
  ],
  modes: ['test-per-clock', 'test-per-scan'],
  build,
};

const TASK = 'Deriving weights';
const MOST_PATTERNS = 16_384;
const MOST_CUBES = 600;
const CONFLICTS = 200;

async function build(call: Call, site: GeneratorSite, channels: number): Promise<Signal> {
  const { block, clocks } = site;
  const sets = Number(call.arguments.sets);
  const random = buildPlainLfsr(lfsrOf(call), site, (1 + MOST_BIAS) * channels);
  const draw = (index: number): Expression => slice(random, index * channels, channels);
  const cubes = await hardCubes(site, Math.ceil(Math.min(site.patterns / (sets + 1), MOST_PATTERNS)), draw(0));
  const words = weightSets(cubes, sets).flatMap((weights) => wordsOf(weights, site));

  const { count } = site.counter('weight', (sets + 1) * clocks);
  const comment =
    'For each channel its likely value, and two bits that say how many more draws must agree to change it.';
  const word = block.rom('weights', count, { width: 3 * channels, words }, comment);
  const [likely, low, high] = range(3).map((field) => slice(word, field * channels, channels));
  const unlikely = and(
    draw(0),
    or(draw(1), not(or(low, high))),
    or(draw(2), not(high)),
    or(draw(3), not(and(low, high))),
  );
  return block.wire('weighted', xor(likely, unlikely));
}

/** Tests for the faults that the unweighted share of the patterns is likely to miss. */
async function hardCubes(site: GeneratorSite, patterns: number, plain: Expression): Promise<Cube[]> {
  const { circuit, faults, pace } = site;
  const hard = undetectedIn(await gradeTrial(site, site.stimulusOf(plain), TASK, patterns));
  const bench = new Workbench(circuit, faults, { conflicts: CONFLICTS, pace });
  const cubes: Cube[] = [];
  for (const fault of sampleOf(hard, MOST_CUBES)) {
    if ((await bench.search(bench.held, fault)) === 'found') {
      cubes.push(bench.builder.cube());
    }
  }
  return cubes;
}

/** A ROM word for each clock of a pattern. `weights` goes by the circuit's `patternInputs`. */
function wordsOf(weights: Weight[], { circuit, layout }: GeneratorSite): bigint[] {
  const inputsByClock = layout
    ? range(layout.shifts).map((shift) => layout.chains.map((cells) => cells[layout.shifts - 1 - shift]?.drives))
    : [drivenInputs(circuit)];
  return inputsByClock.map((inputs) => {
    const byChannel = inputs.map((input) => (input === undefined ? EVEN : (weights[input] ?? EVEN)));
    const bits = [
      ...byChannel.map(({ likely }) => likely),
      ...byChannel.map(({ bias }) => bias & 1),
      ...byChannel.map(({ bias }) => bias >> 1),
    ];
    return vectorOf(range(bits.length).filter((index) => bits[index] === 1));
  });
}
