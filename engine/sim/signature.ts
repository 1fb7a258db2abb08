import type { Compactor } from '../hardware/compactor.js';
import { range, vectorOf } from '../math/bits.js';
import { clockResidues, jump } from '../math/lfsr.js';
import { addWords, LfsrPlanes } from './lfsr-planes.js';
import { selectLanes } from './planes.js';
import type { Planes, ScanLayout } from './stimulus.js';
import { BLOCK, loadedRow, WORDS } from './stimulus.js';

/** The planes of a simulated block. */
export interface SimulatedBlock {
  stimulusPlanes: Planes;
  outputs: Planes;
}

/**
 * Works out a MISR's signature without clocking it through the test. A MISR is linear, so the signature is the XOR of
 * the seed's part and each block's part, and these can be found in any order, on any thread.
 */
export class SignatureFolder {
  private readonly copies: LfsrPlanes;
  /** MISR clocks for each pattern. */
  private readonly clocks: number;
  /** For each halving of the lanes: the registers that remain, and the residue of the clocks between the halves. */
  private readonly folds: { lanes: number; copies: LfsrPlanes; clocks: bigint }[];

  constructor(
    private readonly compactor: Compactor,
    private readonly layout: ScanLayout | undefined,
    private readonly patterns: number,
  ) {
    const residues = clockResidues(compactor.misr);
    this.copies = new LfsrPlanes(compactor.misr);
    this.clocks = layout?.shifts ?? 1;
    this.folds = range(Math.log2(BLOCK)).map((round) => {
      const lanes = BLOCK >> (round + 1);
      const copies = new LfsrPlanes(compactor.misr, Math.ceil(lanes / 32));
      return { lanes, copies, clocks: residues.powerOfX(BigInt(lanes * this.clocks)) };
    });
  }

  seedPart(): bigint {
    // The first load unloads the flushed chains, so a scan test has one more frame than it has patterns.
    const frames = this.patterns + (this.layout ? 1 : 0);
    return this.afterPatterns(this.compactor.misr.seed, frames);
  }

  blockPart(block: number, simulated: SimulatedBlock): bigint {
    const states = this.layout ? this.compactScan(this.layout, simulated) : this.compactOutputs(simulated);
    const left = this.patterns - block * BLOCK;
    if (left < BLOCK) {
      keepLanes(states, left);
    }
    return this.afterPatterns(this.foldLanes(states), left - BLOCK);
  }

  private compactOutputs({ outputs }: SimulatedBlock): Planes {
    const states = this.copies.zeros();
    this.compactor.taps.forEach((_, output) => this.inject(states, output, outputs, output));
    return states;
  }

  /** A pattern reaches the MISR twice: the bits that pass right through a short chain, and then its response. */
  private compactScan(layout: ScanLayout, { stimulusPlanes, outputs }: SimulatedBlock): Planes {
    const { chains, shifts } = layout;
    const states = this.copies.zeros();
    const shortest = chains.reduce((least, cells) => Math.min(least, cells.length), shifts);
    for (let shift = shortest; shift < shifts; shift++) {
      this.copies.step(states);
      chains.forEach(({ length }, chain) => {
        if (shift >= length) {
          this.inject(states, chain, stimulusPlanes, (shift - length) * chains.length + chain);
        }
      });
    }
    for (let shift = 0; shift < shifts; shift++) {
      this.copies.step(states);
      chains.forEach((cells, chain) => {
        const position = cells.length - 1 - shift;
        const captures = cells[position]?.captures;
        if (captures !== undefined) {
          this.inject(states, chain, outputs, captures);
        } else if (position >= 0) {
          this.inject(states, chain, stimulusPlanes, loadedRow(layout, chain, position));
        }
      });
    }
    return states;
  }

  private inject(states: Planes, channel: number, source: Planes, row: number): void {
    for (const bit of this.compactor.taps[channel]) {
      addWords(states, bit * WORDS, source, row * WORDS, WORDS);
    }
  }

  /** The state after the block's last lane: the earlier half of the lanes is moved on and added to the later, and so on. */
  private foldLanes(allLanes: Planes): bigint {
    const { width } = this.copies;
    let states = allLanes;
    for (const { lanes, copies, clocks } of this.folds) {
      const later = laneRange(states, width, lanes, lanes);
      states = copies.advance(laneRange(states, width, 0, lanes), clocks);
      addWords(states, 0, later, 0, later.length);
    }
    return vectorOf(range(width).filter((bit) => states[bit] & 1));
  }

  private afterPatterns(state: bigint, patterns: number): bigint {
    return jump(this.compactor.misr, state, BigInt(patterns) * BigInt(this.clocks));
  }
}

function keepLanes(planes: Planes, count: number): void {
  const mask = new Int32Array(WORDS);
  selectLanes(mask, 0, count);
  planes.forEach((word, index) => (planes[index] = word & mask[index % WORDS]));
}

/** Narrower planes that start with lane `from`. Where they are under a word wide, the lanes past `count` hold anything. */
function laneRange(planes: Planes, rows: number, from: number, count: number): Planes {
  const oldWords = planes.length / rows;
  const words = Math.ceil(count / 32);
  const narrow = new Int32Array(rows * words);
  for (let row = 0; row < rows; row++) {
    for (let word = 0; word < words; word++) {
      narrow[row * words + word] = planes[row * oldWords + (from >> 5) + word] >>> (from & 31);
    }
  }
  return narrow;
}
