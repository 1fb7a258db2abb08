import type { Expression, Signal } from '../../hardware/expression.js';
import { bitsOf, concat } from '../../hardware/expression.js';
import { drivenInputs } from '../../hardware/wrapper.js';
import { randomStimulus } from '../../faults/random-stimulus.js';
import { allOnes, range } from '../../math/bits.js';
import { greatestCommonDivisor } from '../../math/integers.js';
import { defaultSeed, widthOf } from '../../math/lfsr.js';
import { sumOf } from '../../math/lists.js';
import { choosePolynomial } from '../../math/primitive.js';
import { ToggleCounter } from '../../power/toggle-counter.js';
import { netWeights } from '../../power/weights.js';
import { rowOf } from '../../sim/planes.js';
import { WORDS } from '../../sim/stimulus.js';
import type { Call, RegisterPlan } from '../declaration.js';
import { isCall } from '../declaration.js';
import type { GeneratorSite } from '../generator-site.js';
import type { GeneratorMethod } from '../method.js';
import type { Slowdown } from '../plain-lfsr.js';
import { buildLfsr, buildPlainLfsr, widen } from '../plain-lfsr.js';
import { swapPairs } from './bit-swap.js';
import { lfsrOf, needCells, refuseInnerCall, SOURCE, sourceOf } from './source.js';

export const dualSpeed: GeneratorMethod = {
  name: 'dual_speed',
  slot: 'generator',
  summary: 'Dual-speed LFSR: the inputs that cause most activity change less often.',
  help:
    'The cells of the LFSR are split into a slow and a fast register of about equal width. They keep its form and seed ' +
    'bits, and get primitive polynomials whose periods share no factor. Simulation finds the inputs whose transitions ' +
    'toggle the most weight, and the slow register drives those. With bit_swap, inside or outside, both are swapped.',
  citation:
    'S. Wang and S. K. Gupta, "DS-LFSR: A New BIST TPG for Low Heat Dissipation", International Test Conference, 1997.',
  example: 'dual_speed(prpg, ratio: 4)',
  parameters: [
    { ...SOURCE, type: 'generator', help: 'The LFSR to split, or a call of bit_swap.' },
    { name: 'ratio', type: 'integer', min: 2, max: 64, default: 4, help: 'Clocks for each step of the slow register.' },
  ],
  modes: ['test-per-clock', 'non-scan'],
  build,
};

const FEWEST_CELLS = 7;

async function build(call: Call, site: GeneratorSite, channels: number): Promise<Signal> {
  const swaps = swapsHalves(call);
  needCells(
    call,
    Math.max(FEWEST_CELLS, swaps ? channels : 0),
    swaps ? 'to swap a cell for each input' : 'for two registers',
  );
  const whole = lfsrOf(call);
  const [slow, fast] = halvesOf(whole);
  const per = Number(call.arguments.ratio);
  const slowCount = Math.round((channels * widthOf(slow)) / widthOf(whole));
  warnOfShortHalves(whole, [slow, fast], site);

  // A half repeats long before the pair does, so its own period is no cause for a warning.
  const halfSite = { ...site, patterns: 1 };
  function outputsOf(half: RegisterPlan, count: number, slowdown: () => Slowdown | undefined): Expression[] {
    if (count === 0) {
      return [];
    }
    const swapped = (): Signal => swapPairs(half, buildLfsr(half, halfSite, slowdown()).state, halfSite, count);
    return bitsOf(swaps ? swapped() : buildPlainLfsr(half, halfSite, count, slowdown()));
  }
  const slowBits = outputsOf(slow, slowCount, () => ({ per, when: site.counter('tick', per).last }));
  const fastBits = outputsOf(fast, channels - slowCount, () => undefined);

  const busiest = new Set((await rankInputs(site)).slice(0, slowCount));
  const pattern = range(channels).flatMap((input) => (busiest.has(input) ? slowBits : fastBits).splice(0, 1));
  return site.block.wire('two_speeds', concat(pattern));
}

function swapsHalves(call: Call): boolean {
  const source = sourceOf(call);
  if (isCall(source) && (source.method !== 'bit_swap' || isCall(sourceOf(source)))) {
    refuseInnerCall(source, 'dual_speed splits the cells of an LFSR. Give it one, or bit_swap of one.');
  }
  return isCall(source);
}

/** Widths with no common factor give periods with none. */
function halvesOf(lfsr: RegisterPlan): RegisterPlan[] {
  const width = widthOf(lfsr);
  let slowWidth = width >> 1;
  while (greatestCommonDivisor(BigInt(slowWidth), BigInt(width)) > 1n) {
    slowWidth--;
  }
  const fastWidth = width - slowWidth;
  const half = (cells: number, seed: bigint): RegisterPlan => ({
    ...lfsr,
    polynomial: choosePolynomial(cells),
    seed: seed === 0n ? defaultSeed(cells) : seed,
  });
  return [half(slowWidth, lfsr.seed >> BigInt(fastWidth)), half(fastWidth, lfsr.seed & allOnes(fastWidth))];
}

function warnOfShortHalves(whole: RegisterPlan, halves: RegisterPlan[], site: GeneratorSite): void {
  const pairs = halves.reduce((product, half) => product * (2 ** widthOf(half) - 1), 1);
  if (pairs < site.patterns) {
    const message = `The two halves of '${whole.name}' make only ${pairs} different patterns. Use a wider LFSR, or fewer patterns.`;
    site.problems.push({
      severity: 'warning',
      message,
      at: whole.at,
      fix: widen(whole, Math.ceil(Math.log2(site.patterns)) + 2),
    });
  }
}

/** The channels by the weight that a transition on each toggles under random patterns, the heaviest first. */
async function rankInputs({ circuit, pace }: GeneratorSite): Promise<number[]> {
  const rows = circuit.inputs.length;
  const counter = new ToggleCounter(circuit, randomStimulus(rows), undefined, rows, netWeights(circuit));
  const allLanes = new Int32Array(WORDS).fill(-1);
  counter.connect(range(rows));
  randomStimulus(rows).fill(0, counter.tape);
  circuit.held.forEach((value, net) => rowOf(counter.tape, circuit.inputs.indexOf(net)).fill(-value));
  counter.step(0, allLanes);
  const weights: number[] = [];
  for (const input of drivenInputs(circuit)) {
    const row = rowOf(counter.tape, input);
    row.set(row.map((word) => ~word));
    weights.push(sumOf(counter.step(0, allLanes)));
    pace.report('Ranking the inputs', input / rows);
    await pace.breathe();
  }
  return range(weights.length).sort((a, b) => weights[b] - weights[a]);
}
