import { lowestOne } from '../../math/bits.js';
import { KeySet } from '../../math/key-set.js';
import { Random } from '../../math/random.js';
import { transposeBits } from '../../math/transpose.js';
import type { Pace } from '../../sim/pace.js';
import { NODE_RAILS, RAIL } from '../../sim/sequential/rail-kernel.js';
import type { Vector } from '../../sim/sequential/sequence.js';
import { UNKNOWN } from '../../sim/sequential/sequence.js';
import type { CircuitPairs } from './circuit-pairs.js';
import { PAIR_WORDS, PAIRS } from './circuit-pairs.js';

/** A test, or why there is none. */
export type Finding = Vector[] | 'impossible' | 'aborted';

/** For each of the five lowest bits of a lane's number, the lanes of a word in which it is 1. */
const LANE_BITS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
/** With more free inputs, each pair gets only a random sample of vectors, and only a small machine is searched. */
const MOST_FREE_INPUTS = 10;
const SAMPLE_BITS = 12;
const MOST_SAMPLED_PAIRS = 200;
const PASSES_PER_BREATH = 1024;

/**
 * Breadth-first search over pairs of a good and a faulty state. Where it can try every input, it finds a shortest test or
 * proves that there is none. A move is a pair's number, followed by the number of a vector.
 */
export class StateSearch {
  private readonly isExhaustive: boolean;
  private readonly choiceBits: number;
  /** For each input, its value in each of the vectors, 32 to a word. */
  private readonly choices: Int32Array[];
  private readonly flipFlops: number;
  /** The words of one state. A key is the good state and then the faulty one. */
  private readonly words: number;
  private readonly key: Int32Array;
  private readonly columns: Int32Array;
  private seen = new KeySet(1);
  /** The move that first reached each pair. */
  private arrivals: number[] = [];

  /** `fixed` holds the inputs that the test cannot choose, and is unknown at the others. */
  constructor(
    private readonly pairs: CircuitPairs,
    fixed: Vector,
    private readonly pace: Pace,
  ) {
    const free = [...fixed.keys()].filter((input) => fixed[input] === UNKNOWN);
    const random = new Random(1);
    this.isExhaustive = free.length <= MOST_FREE_INPUTS;
    this.choiceBits = this.isExhaustive ? free.length : SAMPLE_BITS;
    this.choices = Array.from(fixed, (value, input) =>
      new Int32Array(Math.ceil(2 ** this.choiceBits / 32)).map((_, word) => {
        if (value !== UNKNOWN) {
          return -value;
        }
        return this.isExhaustive ? countingWord(free.indexOf(input), word) : random.word();
      }),
    );
    this.flipFlops = pairs.resetState.length;
    this.words = Math.ceil(this.flipFlops / 32);
    this.key = new Int32Array(2 * this.words);
    this.columns = new Int32Array(32 * this.key.length);
  }

  /** The fault has been injected, and a reset takes it to `faultyState`, which is known. */
  async search(faultyState: Uint8Array, mostMoves: number): Promise<Finding> {
    this.begin(faultyState);
    for (let first = 0, pass = 1; first < mostMoves; pass++) {
      const end = Math.min(first + PAIRS, this.seen.size << this.choiceBits);
      if (first === end || (!this.isExhaustive && this.seen.size > MOST_SAMPLED_PAIRS)) {
        return this.isExhaustive ? 'impossible' : 'aborted';
      }
      const detecting = this.expand(first, end);
      if (detecting >= 0) {
        return this.sequenceTo(detecting);
      }
      first = end;
      if (pass % PASSES_PER_BREATH === 0) {
        await this.pace.breathe();
      }
    }
    return 'aborted';
  }

  private begin(faultyState: Uint8Array): void {
    this.key.fill(0);
    [this.pairs.resetState, faultyState].forEach((state, side) =>
      state.forEach((value, flipFlop) => (this.key[side * this.words + (flipFlop >> 5)] |= value << (flipFlop & 31))),
    );
    this.seen = new KeySet(this.key.length);
    this.seen.add(this.key);
    this.arrivals = [-1];
  }

  /** Makes the moves from `first` up to `end`, and returns the first that detects the fault, or -1. */
  private expand(first: number, end: number): number {
    for (let word = 0; first + 32 * word < end; word++) {
      this.loadInputs(word, first + 32 * word);
      this.loadStates(word, first + 32 * word, end);
    }
    this.pairs.settle();
    for (let word = 0; first + 32 * word < end; word++) {
      const start = first + 32 * word;
      const count = Math.min(32, end - start);
      const detections = this.pairs.detections(word) & (-1 >>> (32 - count));
      if (detections !== 0) {
        return start + lowestOne(detections);
      }
      this.keepSuccessors(word, start, count);
    }
    return -1;
  }

  private loadInputs(word: number, start: number): void {
    const { pairs, choices } = this;
    for (let input = 0; input < choices.length; input++) {
      const ones = choices[input][(start >> 5) % choices[input].length];
      pairs.setInput(input, word, ones, ~ones);
    }
  }

  private loadStates(word: number, start: number, end: number): void {
    const { columns, words, flipFlops } = this;
    const { keys } = this.seen;
    for (let part = 0; part < 2 * words; part++) {
      for (let lane = 0; lane < 32; lane++) {
        columns[32 * part + lane] = keys[(Math.min(start + lane, end - 1) >> this.choiceBits) * 2 * words + part];
      }
      transposeBits(columns, 32 * part);
    }
    const { rails, layout } = this.pairs;
    for (let side = 0; side < 2; side++) {
      for (let flipFlop = 0; flipFlop < flipFlops; flipFlop++) {
        const at = (layout.firstFlipFlop + flipFlop) * NODE_RAILS + side * PAIR_WORDS + word;
        rails[at] = columns[32 * side * words + flipFlop];
        rails[at + RAIL] = ~rails[at];
      }
    }
  }

  private keepSuccessors(word: number, start: number, count: number): void {
    const { columns, words, flipFlops, key } = this;
    const { rails, layout } = this.pairs;
    columns.fill(0);
    for (let side = 0; side < 2; side++) {
      for (let flipFlop = 0; flipFlop < flipFlops; flipFlop++) {
        const at = (layout.firstStore + flipFlop) * NODE_RAILS + side * PAIR_WORDS + word;
        columns[32 * side * words + flipFlop] = rails[at];
      }
    }
    for (let part = 0; part < key.length; part++) {
      transposeBits(columns, 32 * part);
    }
    for (let lane = 0; lane < count; lane++) {
      for (let part = 0; part < key.length; part++) {
        key[part] = columns[32 * part + lane];
      }
      if (this.seen.add(key)) {
        this.arrivals.push(start + lane);
      }
    }
  }

  private sequenceTo(last: number): Vector[] {
    const sequence: Vector[] = [];
    for (let move = last; move >= 0; move = this.arrivals[move >> this.choiceBits]) {
      sequence.push(Uint8Array.from(this.choices, (words) => (words[(move >> 5) % words.length] >> (move & 31)) & 1));
    }
    return sequence.reverse();
  }
}

/** Bit `bit` of the numbers from 32 times `word` on. */
function countingWord(bit: number, word: number): number {
  return bit < LANE_BITS.length ? LANE_BITS[bit] : -(((32 * word) >> bit) & 1);
}
