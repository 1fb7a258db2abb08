import type { Circuit } from '../../circuit/circuit.js';
import { faninsOf } from '../../circuit/circuit.js';
import { countOnes, range } from '../../math/bits.js';
import { CaptureMeter } from '../../power/capture-meter.js';
import { blockCount, countDifferences, rowOf, setLaneBit } from '../../sim/planes.js';
import { WORDS } from '../../sim/stimulus.js';
import type { OrderSite } from '../method.js';
import type { CellSample, Order } from './study.js';
import { layoutIn, TASK } from './study.js';

const MOVES_TRIED = 48;
const LARGEST_SUPPORT = 16;

/** Two cells of one chain, by their old positions. */
interface Pair {
  chain: number;
  stays: number;
  moves: number;
}

/**
 * Phase 2. Takes the flip-flops that flip most in the captures heavier than `goal`, and for each tries to make
 * neighbours of the two cells that best hold it still. A move stays only if the capture peak falls.
 */
export async function calmCaptures(
  site: OrderSite,
  start: Order,
  sample: CellSample[][],
  goal: number,
): Promise<Order> {
  const cellsByNet = new Map(
    sample.flatMap((cells, chain) => cells.map(({ net }, position) => [net, { chain, position }])),
  );
  const linked = new Set<CellSample>();
  let order = start;
  const { flips, peak: firstPeak } = await studyCaptures(site, order, goal);
  let peak = firstPeak;
  const busiest = range(flips.length).sort((a, b) => flips[b] - flips[a]);
  for (const [rank, flipFlop] of busiest.slice(0, MOVES_TRIED).entries()) {
    const { q, next } = site.circuit.flipFlops[flipFlop];
    const support = [q, ...supportOf(site.circuit, next)].flatMap((net) => cellsByNet.get(net) ?? []);
    const pair = peak > goal ? bestPair(support, sample, linked) : undefined;
    const moved = pair && withNeighbours(order, pair);
    const trial = moved && (await studyCaptures(site, moved, goal));
    if (pair && moved && trial && trial.peak < peak) {
      [order, peak] = [moved, trial.peak];
      linked.add(sample[pair.chain][pair.stays]).add(sample[pair.chain][pair.moves]);
    }
    site.pace.report(TASK, rank / MOVES_TRIED);
  }
  return order;
}

/** The heaviest capture, and how often each flip-flop flips in those heavier than `goal`. */
async function studyCaptures(site: OrderSite, order: Order, goal: number): Promise<{ peak: number; flips: number[] }> {
  const { circuit, stimulus, patterns } = site;
  const meter = new CaptureMeter(circuit, stimulus, layoutIn(site.layout, order), patterns);
  const ports = circuit.inputs.length;
  const flips = circuit.flipFlops.map(() => 0);
  let peak = 0;
  for (let block = 0; block < blockCount(patterns); block++) {
    const { weights, loaded, captured } = meter.measure(block);
    const heavy = new Int32Array(WORDS);
    weights.forEach((weight, lane) => {
      if (weight > goal) {
        setLaneBit(heavy, 0, lane);
      }
    });
    peak = Math.max(peak, ...weights);
    for (let index = 0; index < flips.length; index++) {
      flips[index] += countDifferences(rowOf(loaded, ports + index), rowOf(captured, ports + index), heavy);
    }
    await site.pace.breathe();
  }
  return { peak, flips };
}

/** The nearest of the inputs and flip-flops that a net depends on. */
function supportOf(circuit: Circuit, root: number): number[] {
  const seen = new Set([root]);
  const support: number[] = [];
  for (const net of seen) {
    const fanins = faninsOf(circuit, net);
    if (fanins.length === 0 && support.push(net) === LARGEST_SUPPORT) {
      break;
    }
    fanins.forEach((fanin) => seen.add(fanin));
  }
  return support;
}

/** The first cell of `support` is the one to be held still. */
function bestPair(
  support: { chain: number; position: number }[],
  sample: CellSample[][],
  linked: Set<CellSample>,
): Pair | undefined {
  const cells = support.map(({ chain, position }) => sample[chain][position]);
  let best: Pair | undefined;
  // A pair that has no bearing on the cell is equal in half of the patterns where the cell holds.
  let most = holdsWhenEqual(cells[0], cells[0], cells[0]) / 2;
  for (const [a, stays] of support.entries()) {
    for (const [b, moves] of support.entries()) {
      const isPair = a < b && stays.chain === moves.chain && cells[a] !== cells[b];
      const holds =
        isPair && !linked.has(cells[a]) && !linked.has(cells[b]) ? holdsWhenEqual(cells[0], cells[a], cells[b]) : 0;
      if (holds > most) {
        [best, most] = [{ chain: stays.chain, stays: stays.position, moves: moves.position }, holds];
      }
    }
  }
  return best;
}

/** In how many patterns `cell` keeps its value while `a` and `b` are loaded alike. */
export function holdsWhenEqual(cell: CellSample, a: CellSample, b: CellSample): number {
  return cell.loaded.reduce((sum, word, index) => {
    const spoiled = (word ^ cell.captured[index]) | (a.loaded[index] ^ b.loaded[index]);
    return sum + countOnes(~spoiled);
  }, 0);
}

function withNeighbours(order: Order, { chain, stays, moves }: Pair): Order {
  const cells = order[chain].filter((position) => position !== moves);
  return order.with(chain, cells.toSpliced(cells.indexOf(stays) + 1, 0, moves));
}
