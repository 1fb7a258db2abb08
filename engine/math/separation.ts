import { range } from './bits.js';
import type { Lfsr } from './lfsr.js';
import { clockResidues } from './lfsr.js';
import type { Residues } from './polynomial.js';
import { Random } from './random.js';

/** Channels into or out of a register, each the XOR of a few cells. */
export interface Channels {
  /** For each channel, the bits of the state that it taps. */
  taps: number[][];
  /** No channel equals another fewer than this many clocks away. */
  separation: number;
}

/** Whether the channels read the register (a phase shifter) or are added into it (a compactor). */
export type Direction = 'out' | 'in';

export interface ChannelRequest {
  direction: Direction;
  count: number;
  /** The separation wanted. A register with a short period gives less. */
  separation: number;
  /** Another variant gives other taps. */
  variant?: number;
}

const FEWEST_TAPS = 3;
const MOST_TAPS = 9;
const TRIES_PER_WEIGHT = 24;

/**
 * Chooses taps so that the channels stand far apart in the register's sequence, and proves that they do. The first
 * channel is the last cell alone. Each has an odd number of taps, so an odd number of errors on one clock never cancels.
 */
export function separateChannels(lfsr: Lfsr, request: ChannelRequest): Channels {
  const residues = clockResidues(lfsr);
  const room = Math.floor(2 ** Math.min(residues.degree, 50) / (2 * request.count));
  for (let separation = Math.min(request.separation, room); ; separation >>= 1) {
    const taps = tryChannels(new Timeline(residues, separation), phasesOf(lfsr, request.direction), request);
    if (taps) {
      return { taps, separation };
    }
  }
}

/** For each bit of the state, the residue that stands for it: a clock multiplies it by x. */
function phasesOf(lfsr: Lfsr, direction: Direction): bigint[] {
  const { modulus, degree } = clockResidues(lfsr);
  return range(degree).map((bit) => {
    if (direction === 'out') {
      return lfsr.form === 'external' ? 1n << BigInt(bit) : modulus >> BigInt(degree - bit);
    }
    return lfsr.form === 'external' ? modulus >> BigInt(bit + 1) : 1n << BigInt(degree - 1 - bit);
  });
}

function tryChannels(timeline: Timeline, phases: bigint[], request: ChannelRequest): number[][] | undefined {
  const random = new Random(request.variant ?? 0);
  const claims = (taps: number[]): boolean => timeline.claim(taps.reduce((sum, bit) => sum ^ phases[bit], 0n));
  const channels = [[0]];
  if (!claims(channels[0])) {
    return undefined;
  }
  while (channels.length < request.count) {
    const taps = findTaps(random, phases.length, claims);
    if (!taps) {
      return undefined;
    }
    channels.push(taps);
  }
  return channels;
}

function findTaps(random: Random, width: number, claims: (taps: number[]) => boolean): number[] | undefined {
  const oddWeights = range(MOST_TAPS + 1).filter((weight) => weight % 2 === 1 && weight >= FEWEST_TAPS);
  for (const weight of [...oddWeights.filter((each) => each < width), 1]) {
    for (let attempt = 0; attempt < TRIES_PER_WEIGHT; attempt++) {
      const taps = random.distinct(weight, width);
      if (claims(taps)) {
        return taps;
      }
    }
  }
  return undefined;
}

/**
 * The stretches of a sequence that channels have claimed. A stretch is marked only at every `stride`-th clock, and a
 * newcomer walks one stride to look for a mark: baby steps and giant steps.
 */
class Timeline {
  private readonly marks = new Set<bigint | number>();
  /** Where the register fits in 32 bits, its feedback. Marks are then numbers, which are many times quicker. */
  private readonly feedback?: number;
  private readonly stride: number;
  private readonly strides: number;
  private readonly giantStep: bigint;
  private readonly rewind: bigint;

  constructor(
    private readonly residues: Residues,
    private readonly separation: number,
  ) {
    this.stride = Math.max(1, Math.min(separation >> 3, Math.ceil(4 * Math.sqrt(separation))));
    this.strides = Math.ceil((2 * separation - 2) / this.stride) + 1;
    this.feedback = residues.degree <= 32 ? asWord(residues.modulus) : undefined;
    this.giantStep = residues.powerOfX(BigInt(this.stride));
    this.rewind = residues.powerOfX(BigInt(1 - separation));
  }

  /** Claims the clocks around `phase`, unless it lies in a claimed stretch. */
  claim(phase: bigint): boolean {
    if (this.separation === 0) {
      return true;
    }
    if (this.meetsMark(phase) || (this.marks.size === 0 && this.comesBack(phase))) {
      return false;
    }
    let mark = this.residues.multiply(phase, this.rewind);
    for (let stride = 0; stride < this.strides; stride++) {
      this.marks.add(this.feedback === undefined ? mark : asWord(mark));
      mark = this.residues.multiply(mark, this.giantStep);
    }
    return true;
  }

  private meetsMark(phase: bigint): boolean {
    const { feedback, marks, stride } = this;
    if (feedback === undefined) {
      return this.walk(phase, stride, (step) => marks.has(step));
    }
    const top = this.residues.degree - 1;
    let word = asWord(phase);
    for (let clock = 0; clock < stride; clock++) {
      if (marks.has(word)) {
        return true;
      }
      word = (word << 1) ^ (-((word >>> top) & 1) & feedback);
    }
    return false;
  }

  private comesBack(phase: bigint): boolean {
    return this.walk(this.residues.timesX(phase), this.separation - 1, (step) => step === phase);
  }

  private walk(start: bigint, clocks: number, stopsAt: (phase: bigint) => boolean): boolean {
    let phase = start;
    for (let clock = 0; clock < clocks; clock++) {
      if (stopsAt(phase)) {
        return true;
      }
      phase = this.residues.timesX(phase);
    }
    return false;
  }
}

function asWord(bits: bigint): number {
  return Number(BigInt.asIntN(32, bits)) | 0;
}
