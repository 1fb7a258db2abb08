import type { Circuit } from '../../circuit/circuit.js';
import type { Compactor } from '../../hardware/compactor.js';
import { countOnes, range, vectorOf } from '../../math/bits.js';
import { clockResidues, widthOf } from '../../math/lfsr.js';
import { LfsrPlanes, statesInLanes } from '../../sim/lfsr-planes.js';
import { laneBit, selectLanes, setLaneBit } from '../../sim/planes.js';
import type { Planes, ScanLayout, Stimulus } from '../../sim/stimulus.js';
import { BLOCK, WORDS } from '../../sim/stimulus.js';
import type { FaultList } from '../stuck-at.js';
import { faultAt } from '../stuck-at.js';
import { ErrorSimulator } from './error-simulator.js';

export interface SyndromeRequest {
  layout?: ScanLayout;
  patterns: number;
  compactor: Compactor;
  faults: FaultList;
  suspects: number[];
  /** The pattern counts at which the intervals end, in rising order. The last is `patterns`. */
  ends: number[];
}

/**
 * A syndrome is what a fault's wrong bits in one interval add to the final signature. A MISR is linear, so each wrong
 * bit adds a fixed vector, its weight, and the syndromes of separate blocks add up by XOR.
 */
export class SyndromeMeter {
  /** For each suspect and interval, the words of the syndrome, lowest first. */
  readonly syndromes: Int32Array;
  private readonly simulator: ErrorSimulator;
  private readonly copies: LfsrPlanes;
  private readonly layout: ScanLayout;
  /** For each chain, the weights of the last bit that it shifts out for each pattern, in a block that ends the test. */
  private readonly lastBlock: Planes[];

  constructor(
    circuit: Circuit,
    stimulus: Stimulus,
    private readonly request: SyndromeRequest,
  ) {
    const { layout, patterns, compactor, suspects, ends } = request;
    this.simulator = new ErrorSimulator(circuit, stimulus, layout, patterns);
    this.copies = new LfsrPlanes(compactor.misr);
    this.layout = layout ?? responseChains(circuit);
    this.syndromes = new Int32Array(suspects.length * ends.length * wordsOf(compactor));
    this.lastBlock = compactor.taps.map((taps) =>
      mirrored(statesInLanes({ ...compactor.misr, seed: vectorOf(taps) }, (lane) => lane * this.layout.shifts)),
    );
  }

  measureBlock(block: number): void {
    const { faults, suspects, ends } = this.request;
    const weights = this.weightsIn(block);
    const parts = intervalsIn(block, ends);
    const sums = this.copies.zeros();
    this.simulator.load(block);
    suspects.forEach((fault, suspect) => {
      let fails = false;
      this.simulator.simulate(faultAt(faults, fault), (output, errors) => {
        fails = true;
        addWhere(sums, weights[output], errors);
      });
      if (fails) {
        parts.forEach(({ interval, lanes }) => this.addParities(suspect * ends.length + interval, sums, lanes));
        sums.fill(0);
      }
    });
  }

  /** For each of the `patternOutputs`, its weight in every lane. */
  private weightsIn(block: number): Planes[] {
    const { shifts, chains } = this.layout;
    const later = BigInt(this.request.patterns - (block + 1) * BLOCK) * BigInt(shifts);
    const clocks = clockResidues(this.request.compactor.misr).powerOfX(later);
    const weights: Planes[] = [];
    chains.forEach((cells, chain) => {
      const weight = this.copies.advance(this.lastBlock[chain], clocks);
      for (let position = cells.length - shifts; position < cells.length; position++) {
        const captures = cells[position]?.captures;
        if (captures !== undefined) {
          weights[captures] = weight.slice();
        }
        this.copies.step(weight);
      }
    });
    return weights;
  }

  private addParities(entry: number, sums: Planes, lanes: Planes): void {
    const first = entry * wordsOf(this.request.compactor);
    for (let bit = 0; bit < this.copies.width; bit++) {
      let folded = 0;
      for (let word = 0; word < WORDS; word++) {
        folded ^= sums[bit * WORDS + word] & lanes[word];
      }
      this.syndromes[first + (bit >> 5)] ^= (countOnes(folded) & 1) << (bit & 31);
    }
  }
}

/** To the MISR, a test-per-clock response is a scan response that takes one shift. */
export function responseChains(circuit: Circuit): ScanLayout {
  return { shifts: 1, chains: circuit.outputs.map((_, captures) => [{ captures }]) };
}

/** Adds up the threads' shares, and gives each suspect's syndromes by interval. */
export function syndromesFrom(
  shares: Int32Array[],
  { compactor, ends }: SyndromeRequest,
): (suspect: number) => bigint[] {
  const total = shares.reduce(addSyndromes);
  const words = wordsOf(compactor);
  return (suspect) =>
    ends.map((_, interval) => {
      const first = (suspect * ends.length + interval) * words;
      return total.subarray(first, first + words).reduceRight((high, word) => (high << 32n) | BigInt(word >>> 0), 0n);
    });
}

export function addSyndromes(a: Int32Array, b: Int32Array): Int32Array {
  return a.map((word, index) => word ^ b[index]);
}

/** The 32-bit words in a syndrome. */
export function wordsOf({ misr }: Compactor): number {
  return Math.ceil(widthOf(misr) / 32);
}

function intervalsIn(block: number, ends: number[]): { interval: number; lanes: Planes }[] {
  return ends.flatMap((end, interval) => {
    const lanes = new Int32Array(WORDS);
    selectLanes(lanes, (ends[interval - 1] ?? 0) - block * BLOCK, end - block * BLOCK);
    return lanes.some((word) => word !== 0) ? [{ interval, lanes }] : [];
  });
}

function addWhere(sums: Planes, weights: Planes, lanes: Planes): void {
  for (let index = 0; index < sums.length; index++) {
    sums[index] ^= weights[index] & lanes[index % WORDS];
  }
}

/** With its lanes in reverse order. */
function mirrored(planes: Planes): Planes {
  const mirror = new Int32Array(planes.length);
  for (const row of range(planes.length / WORDS)) {
    range(BLOCK).forEach((lane) => {
      if (laneBit(planes, row, lane)) {
        setLaneBit(mirror, row, BLOCK - 1 - lane);
      }
    });
  }
  return mirror;
}
