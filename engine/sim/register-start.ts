import { onesOf } from '../math/bits.js';
import type { Lfsr } from '../math/lfsr.js';
import { clockResidues } from '../math/lfsr.js';
import { LfsrPlanes, statesInLanes } from './lfsr-planes.js';
import { setLaneBit } from './planes.js';
import type { Planes } from './stimulus.js';
import { BLOCK, WORDS } from './stimulus.js';

/**
 * What a register of a generator holds at the start of each pattern. Knowing this, the simulator can give every lane
 * a pattern of its own, and begin anywhere in the test.
 */
export type RegisterStart = LfsrStart | CycleStart;

/** At pattern p the register shows an LFSR's state after ⌊(p · `clocks` + `offset`) / `per`⌋ steps. */
export interface LfsrStart {
  lfsr: Lfsr;
  clocks: number;
  per?: number;
  offset?: number;
  /** For each bit of the register, the bit of that state which it holds. All of them in order, if left out. */
  bits?: number[];
}

/** At pattern p the register holds `values[p % values.length]`. */
export interface CycleStart {
  values: bigint[];
}

/** Writes into `planes` the register's value at patterns `first` and on, a row for each bit. */
export type StartFiller = (first: number, planes: Planes) => void;

export function startFiller(start: RegisterStart): StartFiller {
  return 'values' in start ? cycleFiller(start) : lfsrFiller(start);
}

function cycleFiller({ values }: CycleStart): StartFiller {
  const ones = values.map(onesOf);
  return (first, planes) => {
    planes.fill(0);
    for (let lane = 0; lane < BLOCK; lane++) {
      for (const bit of ones[(first + lane) % ones.length]) {
        setLaneBit(planes, bit, lane);
      }
    }
  };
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
