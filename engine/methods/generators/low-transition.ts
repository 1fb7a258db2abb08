/** The low-transition LFSR, and the two ideas that it joins. */
import { refuse } from '../../circuit/problem.js';
import type { Expression, Signal } from '../../hardware/expression.js';
import { and, bit, bitsOf, concat, constant, equals, mux, or, slice } from '../../hardware/expression.js';
import { cellsOf, describeLfsr, lfsrStep } from '../../hardware/registers.js';
import { allOnes, bitOf, range } from '../../math/bits.js';
import { step, widthOf } from '../../math/lfsr.js';
import { MAX_WIDTH } from '../../math/primitive.js';
import type { LfsrStart } from '../../sim/register-start.js';
import type { Call, Parameter } from '../declaration.js';
import type { GeneratorSite } from '../generator-site.js';
import type { GeneratorMethod } from '../method.js';
import { buildLfsr, warnOfRepeats } from '../plain-lfsr.js';
import { lfsrOf, needCells, refuseInternalForm, SOURCE } from './source.js';

const RANDOM_CELL: Parameter = {
  name: 'random_cell',
  type: 'integer',
  min: 1,
  max: MAX_WIDTH,
  optional: true,
  help: 'The cell that gives the injected bit; the last, if left out.',
};

const WIRING =
  'No phase shifter follows, so each input or chain needs a cell. Chains take evenly spaced cells, and a wider LFSR ' +
  'makes them less alike.';

const COMMON = {
  slot: 'generator',
  citation:
    'M. Tehranipoor, M. Nourani and N. Ahmed, "Low-Transition LFSR for BIST-Based Applications", Asian Test Symposium, 2005.',
  modes: ['test-per-clock', 'test-per-scan', 'non-scan'],
} satisfies Partial<GeneratorMethod>;

export const lowTransition: GeneratorMethod = {
  ...COMMON,
  name: 'low_transition',
  summary: 'LT-LFSR: a quarter of the transitions, and at most a quarter of the bits change on a clock.',
  help:
    'The halves of the LFSR step in turn, and between two steps the half that is about to change shows a mix of its ' +
    `old and new bits. One LFSR step so gives four patterns. ${WIRING} A bit lasts three clocks or more, so 010, 101, ` +
    '0110 and 1001 never load into a chain, which can cap coverage.',
  example: 'low_transition(prpg)',
  parameters: [SOURCE, RANDOM_CELL],
  holes: () => ({ words: ['010', '101', '0110', '1001'], description: 'a run of fewer than three equal bits' }),
  build(call, site, channels) {
    const { state, phase, halves } = buildHalves(call, site, channels, 4);
    const random = randomBit(call, state);
    const shown = halves.map(({ now, next, steps }) => mux(equals(phase, steps), inject(now, next, random), now));
    return outputsOf(site.block.wire('smoothed', concat(shown)), site, channels);
  },
};

export const bipartite: GeneratorMethod = {
  ...COMMON,
  name: 'bipartite',
  summary: 'Bipartite LFSR: its halves step on alternate clocks, which halves the transitions.',
  help: `One LFSR step takes two clocks, and no clock changes more than half the bits. ${WIRING} Every bit lasts two clocks, so a run of odd length never loads into a chain.`,
  example: 'bipartite(prpg)',
  parameters: [SOURCE],
  holes: () => ({ words: ['010', '101', '01110', '10001', '0111110', '1000001'], description: 'a run of odd length' }),
  build: (call, site, channels) => outputsOf(buildHalves(call, site, channels, 2).state, site, channels),
};

export const randomInjection: GeneratorMethod = {
  ...COMMON,
  name: 'random_injection',
  summary: 'Puts a pattern between each two of the LFSR, which halves the transitions per clock.',
  help: `The inserted pattern keeps the bits on which its neighbours agree, and gives all others one random value. ${WIRING}`,
  example: 'random_injection(prpg)',
  parameters: [SOURCE, RANDOM_CELL],
  build(call, site, channels) {
    needCells(call, channels, 'for its outputs');
    const { last } = site.counter('phase', 2);
    const { state, next } = buildLfsr(lfsrOf(call), site, { per: 2, when: last });
    const shown = mux(last, inject(state, next, randomBit(call, state)), state);
    return outputsOf(site.block.wire('smoothed', shown), site, channels);
  },
};

interface Halves {
  state: Signal;
  phase: Signal;
  /** The second half first, as it holds the low bits. A half takes `next` at the end of the phase `steps`. */
  halves: { now: Signal; next: Signal; steps: number }[];
}

/** One LFSR step takes `period` clocks. The test starts with the first half one step past the seed. */
function buildHalves(call: Call, site: GeneratorSite, channels: number, period: number): Halves {
  const lfsr = lfsrOf(call);
  needCells(call, Math.max(channels, 4), 'for its outputs');
  if (lfsr.form === 'internal') {
    refuseInternalForm(call, 'steps the halves of an external LFSR');
  }
  const { block, control, clocks } = site;
  const width = widthOf(lfsr);
  const low = width - (width >> 1);
  const start = (offset: number, bits: number[]): LfsrStart => ({ lfsr, clocks, per: period, offset, bits });
  const first = site.register(
    'first_half',
    width - low,
    start(period, range(width).slice(low)),
    `${describeLfsr(lfsr)}.`,
  );
  const second = site.register('second_half', low, start(period / 2, range(low)));
  const middle = site.register('middle', 1, start(0, [low]), 'Keeps the bit that left the first half for the second.');
  const state = block.wire('lfsr', concat([second, first]));
  const stepped = block.wire('lfsr_next', lfsrStep(lfsr, state));
  const firstNext = block.wire('first_next', slice(stepped, low, first.width));
  const secondNext = block.wire('second_next', concat([...bitsOf(second).slice(1), middle]));
  const phase = site.counter('phase', period).count;

  function update(register: Signal, seed: bigint | number, steps: number, value: Expression): void {
    const when = and(control.advance, equals(phase, steps));
    block.update(register, { when: control.restart, value: constant(register.width, seed) }, { when, value });
  }
  const [secondSteps, firstSteps] = [period / 2 - 1, period - 1];
  update(first, step(lfsr, lfsr.seed) >> BigInt(low), firstSteps, firstNext);
  update(middle, bitOf(lfsr.seed, low), firstSteps, bit(first, 0));
  update(second, lfsr.seed & allOnes(low), secondSteps, secondNext);
  warnOfRepeats(lfsr, site, period);
  const halves = [
    { now: second, next: secondNext, steps: secondSteps },
    { now: first, next: firstNext, steps: firstSteps },
  ];
  return { state, phase, halves };
}

/** Where `now` and `next` differ, the random bit. */
function inject(now: Signal, next: Signal, random: Expression): Expression {
  return mux(random, or(now, next), and(now, next));
}

function randomBit(call: Call, state: Signal): Expression {
  const cell = Number(call.arguments.random_cell ?? state.width);
  if (cell > state.width) {
    refuse(call.at, `'${lfsrOf(call).name}' has no cell ${cell}. Give a random_cell from 1 to ${state.width}.`);
  }
  return cellsOf(state)[cell - 1];
}

function outputsOf(shown: Signal, site: GeneratorSite, channels: number): Signal {
  const cells = cellsOf(shown);
  const spacing = site.layout ? cells.length / channels : 1;
  return site.block.wire('pattern', concat(range(channels).map((channel) => cells[Math.floor(channel * spacing)])));
}
