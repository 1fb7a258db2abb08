import { indexBits, onesOf, range } from '../math/bits.js';
import type { Lfsr } from '../math/lfsr.js';
import { clockResidues, widthOf } from '../math/lfsr.js';
import { addWords, LfsrPlanes, statesInLanes } from './lfsr-planes.js';
import { LfsrTape } from './lfsr-tape.js';
import { selectLanes } from './planes.js';
import type { Planes } from './stimulus.js';
import { BLOCK, WORDS } from './stimulus.js';

/**
 * What a register of a generator holds at the start of each pattern. Knowing this, the simulator can give every lane
 * a pattern of its own, and begin anywhere in the test.
 */
export type RegisterStart = LfsrStart | CountStart | TableStart;

/** At pattern p the register shows an LFSR's state after ⌊(p · `clocks` + `offset`) / `per`⌋ steps. */
export interface LfsrStart {
  lfsr: Lfsr;
  clocks: number;
  per?: number;
  offset?: number;
  /** For each bit of the register, the bit of that state which it holds. All of them in order, if left out. */
  bits?: number[];
}

/** At pattern p the register holds p · `clocks` modulo `modulus`. */
export interface CountStart {
  modulus: number;
  clocks: number;
}

/** The register holds `values[i]` from pattern `from[i]` until the next entry. The first entry is for pattern 0. */
export interface TableStart {
  from: number[];
  values: bigint[];
}

/** For a register that is cleared between patterns, or whose value then does not matter. */
export const CLEARED: RegisterStart = { modulus: 1, clocks: 0 };

/** Writes into `planes` the register's value at patterns `first` and on, a row for each bit. */
export type StartFiller = (first: number, planes: Planes) => void;

export function startFiller(start: RegisterStart): StartFiller {
  if ('lfsr' in start) {
    return start.clocks === 1 && (start.per ?? 1) <= SLOWEST_TAPE ? tapeFiller(start) : lfsrFiller(start);
  }
  return 'modulus' in start ? countFiller(start) : tableFiller(start);
}

function countFiller({ modulus, clocks }: CountStart): StartFiller {
  const width = indexBits(modulus);
  return (first, planes) => {
    planes.fill(0);
    let count = Number((BigInt(first) * BigInt(clocks)) % BigInt(modulus));
    for (let lane = 0; lane < BLOCK; lane++) {
      for (let bit = 0; bit < width; bit++) {
        planes[bit * WORDS + (lane >> 5)] |= ((count >> bit) & 1) << (lane & 31);
      }
      count = (count + clocks) % modulus;
    }
  };
}

function tableFiller({ from, values }: TableStart): StartFiller {
  const lanes = new Int32Array(WORDS);
  return (first, planes) => {
    planes.fill(0);
    for (let entry = entryAt(from, first); from[entry] < first + BLOCK; entry++) {
      selectLanes(lanes, from[entry] - first, (from[entry + 1] ?? Infinity) - first);
      onesOf(values[entry]).forEach((bit) => addWords(planes, bit * WORDS, lanes, 0, WORDS));
    }
  };
}

/** The last entry that starts at `pattern` or before. */
function entryAt(from: number[], pattern: number): number {
  let [low, high] = [0, from.length];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    [low, high] = from[middle] <= pattern ? [middle, high] : [low, middle];
  }
  return low;
}

/** A tape grows with the clocks to a step. */
const SLOWEST_TAPE = 4096;

function tapeFiller({ lfsr, per = 1, offset = 0, bits = range(widthOf(lfsr)) }: LfsrStart): StartFiller {
  const tape = new LfsrTape(lfsr, per);
  return (first, planes) => tape.fill(first + offset, bits, planes);
}

const MOST_REMEMBERED = 64;

/** Any block is the first block with the same remainder, moved on by whole steps in every lane. */
function lfsrFiller({ lfsr, clocks, per = 1, offset = 0, bits }: LfsrStart): StartFiller {
  const copies = new LfsrPlanes(lfsr);
  const residues = clockResidues(lfsr);
  const firstBlocks = new Map<number, Planes>();
  return (first, planes) => {
    const elapsed = BigInt(first) * BigInt(clocks);
    const remainder = Number(elapsed % BigInt(per));
    const firstBlock =
      firstBlocks.get(remainder) ??
      statesInLanes(lfsr, (lane) => Math.floor((remainder + lane * clocks + offset) / per));
    if (firstBlocks.size < MOST_REMEMBERED) {
      firstBlocks.set(remainder, firstBlock);
    }
    const states = copies.advance(firstBlock, residues.powerOfX(elapsed / BigInt(per)));
    if (bits) {
      bits.forEach((bit, row) => planes.set(states.subarray(bit * WORDS, (bit + 1) * WORDS), row * WORDS));
    } else {
      planes.set(states);
    }
  };
}
