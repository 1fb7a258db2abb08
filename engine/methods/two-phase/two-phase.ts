import { formatCount } from '../../circuit/wording.js';
import { range } from '../../math/bits.js';
import { mergeActivity } from '../../power/activity-share.js';
import { averageWeight, peakOf, percentOfFull } from '../../power/activity.js';
import { PowerMeter } from '../../power/power-meter.js';
import type { ScanCell } from '../../sim/stimulus.js';
import { ABU_ISSA_THESIS } from '../citations.js';
import type { Call } from '../declaration.js';
import type { OrderMethod, OrderSite } from '../method.js';
import { calmCaptures } from './calm-captures.js';
import { calmUnloads } from './calm-unloads.js';
import type { CellSample, Order } from './study.js';
import { layoutIn, sampleCells, TASK } from './study.js';

export const twoPhase: OrderMethod = {
  name: 'two_phase',
  slot: 'order',
  summary: 'Two-phase scan ordering: calmer unloads, then a lower capture peak.',
  help:
    'Phase 1 reorders each run of about 30 flip-flops so that neighbours tend to capture the same value. If a capture is ' +
    'then the busiest clock, phase 2 puts side by side pairs of cells that, when equal, keep a busy cell from ' +
    'flipping; this needs a generator that makes neighbours alike, such as bit_swap. Cells stay in their chains, and no ' +
    'inverter is added. An order is kept only if simulation shows a gain, with no rise of the average or the peak. It is written to SCHEME.chains.',
  citation: `${ABU_ISSA_THESIS}, chapter 6.`,
  example: 'two_phase()',
  parameters: [],
  modes: ['test-per-scan'],
  order,
};

/** Orders are compared on the scheme's own patterns, up to this many. */
const MOST_PATTERNS = 32_768;

/** In percent. */
interface Power {
  average: number;
  peak: number;
  shiftPeak: number;
  shiftPeakWeight: number;
}

interface Candidate {
  order: Order;
  power: Power;
}

async function order(call: Call, whole: OrderSite): Promise<Order> {
  const site = { ...whole, patterns: Math.min(whole.patterns, MOST_PATTERNS) };
  const sample = await sampleCells(site);
  const given = site.layout.chains.map((cells) => range(cells.length));
  const original = { order: given, power: await powerIn(site, given) };

  const unloadOrder = sample.map((cells, chain) => orderFlipFlops(site.layout.chains[chain], cells));
  const calmer = { order: unloadOrder, power: await powerIn(site, unloadOrder) };
  const start = calmer.power.average < original.power.average ? calmer : original;
  const candidates = [await withCalmCaptures(site, start, sample), calmer];
  const best = candidates.find((candidate) => improves(candidate.power, original.power));

  const { power } = best ?? calmer;
  const verdict = best ? 'The new order takes' : 'The old order is kept: the new one would take';
  const changes = `${change('average', original.power, power)} and ${change('peak', original.power, power)}`;
  const scope = site.patterns < whole.patterns ? ` over the first ${formatCount(MOST_PATTERNS)} patterns` : '';
  site.problems.push({ severity: 'info', message: `${verdict} ${changes}${scope}.`, at: call.at });
  return (best ?? original).order;
}

/** Phase 2 has something to gain only where a capture is the busiest clock. */
async function withCalmCaptures(site: OrderSite, start: Candidate, sample: CellSample[][]): Promise<Candidate> {
  const { peak, shiftPeak, shiftPeakWeight } = start.power;
  const moved = peak > shiftPeak ? await calmCaptures(site, start.order, sample, shiftPeakWeight) : start.order;
  const power = moved === start.order ? start.power : await powerIn(site, moved);
  return power.peak < peak ? { order: moved, power } : start;
}

/** An order must lower the average or the peak, and raise neither. */
function improves(power: Power, old: Power): boolean {
  const isWorse = power.average > old.average || power.peak > old.peak;
  return !isWorse && (power.average < old.average || power.peak < old.peak);
}

/** Wrapper cells stay where they are: an input's never captures, and an output's toggles nothing in the circuit. */
function orderFlipFlops(cells: ScanCell[], sample: CellSample[]): number[] {
  const order = range(cells.length);
  const places = order.filter(
    (position) => cells[position].drives !== undefined && cells[position].captures !== undefined,
  );
  const calmed = calmUnloads(places.map((position) => sample[position].captured));
  calmed.forEach((from, to) => (order[places[to]] = places[from]));
  return order;
}

async function powerIn(site: OrderSite, candidate: Order): Promise<Power> {
  const meter = new PowerMeter(site.circuit, site.stimulus, layoutIn(site.layout, candidate), site.patterns);
  for (let block = 0; block < meter.blocks; block++) {
    meter.measureBlock(block);
    site.pace.report(TASK, block / meter.blocks);
    await site.pace.breathe();
  }
  const activity = mergeActivity([meter.share()]);
  const { shift, capture } = activity;
  const shiftPeakWeight = shift.peak?.weight ?? 0;
  return {
    average: percentOfFull(activity, averageWeight([shift, capture]) ?? 0),
    peak: percentOfFull(activity, peakOf([shift, capture])?.weight ?? 0),
    shiftPeak: percentOfFull(activity, shiftPeakWeight),
    shiftPeakWeight,
  };
}

function change(figure: 'average' | 'peak', from: Power, to: Power): string {
  return `${figure} power from ${from[figure].toFixed(2)}% to ${to[figure].toFixed(2)}%`;
}
