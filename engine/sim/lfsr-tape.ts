import { bitOf, onesOf, range } from '../math/bits.js';
import type { Lfsr } from '../math/lfsr.js';
import { clockResidues, jump, stepper, widthOf } from '../math/lfsr.js';
import { tapsOf } from '../math/polynomial.js';
import type { Planes } from './stimulus.js';
import { BLOCK, WORDS } from './stimulus.js';

/** The tape is written anew for each stretch of so many clocks. */
const STRETCH = 16 * BLOCK;

/**
 * The states of an LFSR on successive clocks, where it takes a step on every `per`th. All its cells go through sums
 * of one bit sequence, each at its own lead. So the sequence is written on a tape, and a row is a few cuts from that.
 */
export class LfsrTape {
  /** For each bit of the state, the steps ahead at which bit 0 must be read and summed. */
  private readonly leads: number[][];
  private readonly tape: Int32Array;
  /** The clock at the start of the tape. */
  private start = -Infinity;
  /** Bit 0 of each state that the tape shows, and the step of the first. */
  private sequence: Uint8Array = new Uint8Array();
  private firstStep = 0;

  constructor(
    private readonly lfsr: Lfsr,
    private readonly per: number,
  ) {
    this.leads = leadsOf(lfsr);
    this.tape = new Int32Array(Math.ceil((STRETCH + BLOCK + widthOf(lfsr) * per) / 32) + 1);
  }

  /** Gives lane l the state after ⌊(`clock` + l) / `per`⌋ steps. Row r takes bit `bits[r]` of it. */
  fill(clock: number, bits: readonly number[], planes: Planes): void {
    if (clock < this.start || clock >= this.start + STRETCH) {
      this.write(clock - (clock % STRETCH));
    }
    planes.fill(0);
    bits.forEach((bit, row) => {
      for (const lead of this.leads[bit]) {
        this.addCut(clock - this.start + lead * this.per, planes, row);
      }
    });
  }

  private addCut(position: number, planes: Planes, row: number): void {
    const { tape } = this;
    const from = position >> 5;
    const shift = position & 31;
    for (let word = 0; word < WORDS; word++) {
      // A shift by 32 must be made in two.
      planes[row * WORDS + word] ^= (tape[from + word] >>> shift) | ((tape[from + word + 1] << 1) << (31 - shift));
    }
  }

  private write(start: number): void {
    const { tape, per } = this;
    const length = 32 * tape.length;
    const firstStep = Math.floor(start / per);
    const sequence = continueSequence(this.lfsr, this.bitsFrom(firstStep), Math.ceil(length / per) + 1);
    const phase = start % per;
    this.start = start;
    this.sequence = sequence;
    this.firstStep = firstStep;
    tape.fill(0);
    for (let position = 0; position < length; position++) {
      tape[position >> 5] |= sequence[Math.floor((position + phase) / per)] << (position & 31);
    }
  }

  /** As many bits of the sequence as the LFSR has cells. The last stretch holds those that start the next. */
  private bitsFrom(step: number): ArrayLike<number> {
    const { lfsr, sequence } = this;
    const width = widthOf(lfsr);
    const from = step - this.firstStep;
    if (from >= 0 && from + width <= sequence.length) {
      return sequence.subarray(from, from + width);
    }
    const next = stepper(lfsr);
    const bits: number[] = [];
    for (let state = jump(lfsr, lfsr.seed, step); bits.length < width; state = next(state)) {
      bits.push(bitOf(state, 0));
    }
    return bits;
  }
}

function leadsOf(lfsr: Lfsr): number[][] {
  const width = widthOf(lfsr);
  const fedBits = lfsr.form === 'external' ? [0] : tapsOf(lfsr.polynomial).map((tap) => width - tap);
  return range(width).map((bit) => fedBits.filter((fed) => fed <= bit).map((fed) => bit - fed));
}

/** The sequence obeys the LFSR's characteristic polynomial. */
function continueSequence(lfsr: Lfsr, firstBits: ArrayLike<number>, length: number): Uint8Array {
  const width = widthOf(lfsr);
  const sequence = new Uint8Array(length);
  sequence.set(firstBits);
  const terms = onesOf(clockResidues(lfsr).modulus).filter((term) => term < width);
  for (let step = width; step < length; step++) {
    for (const term of terms) {
      sequence[step] ^= sequence[step - width + term];
    }
  }
  return sequence;
}
