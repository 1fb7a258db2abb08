import { bitOf, onesOf, range, unit } from '../math/bits.js';
import type { Lfsr } from '../math/lfsr.js';
import { applyClocks, clockResidues, jump, stepper, widthOf } from '../math/lfsr.js';
import { degreeOf, tapsOf } from '../math/polynomial.js';
import { setLaneBit } from './planes.js';
import type { Planes } from './stimulus.js';
import { BLOCK, WORDS } from './stimulus.js';

/** Many copies of an LFSR at once. Row b of the planes is bit b of the state, and each lane is one copy. */
export class LfsrPlanes {
  readonly width: number;
  private readonly tappedBits: number[];
  private readonly feedback: Planes;

  /** A row has `words` words. */
  constructor(
    private readonly lfsr: Lfsr,
    private readonly words = WORDS,
  ) {
    this.width = widthOf(lfsr);
    this.tappedBits = tapsOf(lfsr.polynomial)
      .slice(1)
      .map((tap) => this.width - tap);
    this.feedback = new Int32Array(words);
  }

  zeros(): Planes {
    return new Int32Array(this.width * this.words);
  }

  /** One clock, in place. */
  step(state: Planes): void {
    const { feedback, words } = this;
    for (let word = 0; word < words; word++) {
      feedback[word] = state[word];
    }
    for (const bit of this.tappedBits) {
      if (this.lfsr.form === 'external') {
        addWords(feedback, 0, state, bit * words, words);
      } else {
        addWords(state, bit * words, feedback, 0, words);
      }
    }
    state.copyWithin(0, words);
    state.set(feedback, (this.width - 1) * words);
  }

  /** The states after the number of clocks that the residue `clocks` stands for, by Horner's rule. */
  advance(state: Planes, clocks: bigint): Planes {
    const sum = this.zeros();
    for (let exponent = degreeOf(clocks); exponent >= 0; exponent--) {
      this.step(sum);
      if (bitOf(clocks, exponent)) {
        addWords(sum, 0, state, 0, sum.length);
      }
    }
    return sum;
  }
}

/** XORs `count` words of `source` into `target`. */
export function addWords(target: Planes, to: number, source: Planes, from: number, count: number): void {
  for (let word = 0; word < count; word++) {
    target[to + word] ^= source[from + word];
  }
}

/** Planes whose lane l holds the state `clocksOf(l)` clocks after the seed. The numbers may not fall. */
export function statesInLanes(lfsr: Lfsr, clocksOf: (lane: number) => number): Planes {
  const planes = new Int32Array(widthOf(lfsr) * WORDS);
  const leaps = new Map<number, (state: bigint) => bigint>();
  let state = jump(lfsr, lfsr.seed, clocksOf(0));
  for (let lane = 0; lane < BLOCK; lane++) {
    onesOf(state).forEach((bit) => setLaneBit(planes, bit, lane));
    const clocks = clocksOf(lane + 1) - clocksOf(lane);
    const leap = leaps.get(clocks) ?? leapOf(lfsr, clocks);
    leaps.set(clocks, leap);
    state = leap(state);
  }
  return planes;
}

/** The function from a state to the state `clocks` later: by stepping, or by a matrix where that takes less work. */
function leapOf(lfsr: Lfsr, clocks: number): (state: bigint) => bigint {
  const width = widthOf(lfsr);
  if (clocks * BLOCK <= width * width) {
    const next = stepper(lfsr);
    return (state) => range(clocks).reduce(next, state);
  }
  const power = clockResidues(lfsr).powerOfX(BigInt(clocks));
  const columns = range(width).map((bit) => applyClocks(lfsr, power, unit(bit)));
  return (state) => onesOf(state).reduce((sum, bit) => sum ^ columns[bit], 0n);
}
