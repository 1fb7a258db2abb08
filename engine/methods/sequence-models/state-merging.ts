import { range } from '../../math/bits.js';
import { sumOf } from '../../math/lists.js';
import type { Pace } from '../../sim/pace.js';
import type { Vector } from '../../sim/sequential/sequence.js';
import { vectorText } from '../../sim/sequential/sequence.js';
import type { Model, ModelKind, Tally } from './model.js';
import { addVector, patternOf } from './model.js';

export interface Learning {
  kind: ModelKind;
  /** The models with this many states or fewer are kept. */
  mostStates: number;
  /** A column whose ones never share a state with its zeros. */
  apart?: number;
  pace: Pace;
}

export interface LearnedModel extends Model {
  /** The base-2 logarithm of the probability of the training sequences. */
  logLikelihood: number;
}

interface State extends Tally {
  visits: number;
  /** By the number of the other state, which may be `OUTSIDE`. */
  next: Map<number, number>;
  previous: Map<number, number>;
}

/** The silent start, and the end. */
const OUTSIDE = -1;
/** Memory grows with the square of the states, and time with the cube. */
const MOST_FIRST_STATES = 600;
/** Scores closer than this are a tie. */
const PRECISION = 1e7;

/** Greedy state merging: again and again, merges the two states that leave the training sequences likeliest. */
export async function learnModels(training: Vector[][], learning: Learning): Promise<LearnedModel[]> {
  const { kind, mostStates, pace } = learning;
  const merger = new Merger(firstStates(training, kind), learning);
  const first = merger.alive.length;
  const models: LearnedModel[] = [];
  do {
    if (merger.alive.length <= mostStates) {
      models.push(merger.model());
    }
    pace.report('Merging states', 1 - merger.alive.length / first);
    await pace.breathe();
  } while (merger.mergeBest());
  return models;
}

/** An HMMP starts as the prefix tree. Where that is too large, equal patterns are merged first, and then sequences left out. */
function firstStates(training: Vector[][], kind: ModelKind): State[] {
  const tree = kind === 'hmmp' ? countStates(training, true) : undefined;
  let states = tree && tree.length <= MOST_FIRST_STATES ? tree : countStates(training, false);
  for (let stride = 2; states.length > MOST_FIRST_STATES; stride += Math.ceil(stride / 4)) {
    const sample = training.filter((_, index) => index % stride === 0);
    const shortened = sample.map((sequence) => sequence.slice(0, MOST_FIRST_STATES));
    states = countStates(shortened, false);
  }
  return states;
}

function countStates(training: Vector[][], byPrefix: boolean): State[] {
  const states: State[] = [];
  const numbers = new Map<string, number>();
  for (const sequence of training) {
    let last = OUTSIDE;
    for (const vector of sequence) {
      const key = `${byPrefix ? last : ''} ${vectorText(vector)}`;
      const number = numbers.get(key) ?? states.push(emptyState(vector.length)) - 1;
      numbers.set(key, number);
      addVector(states[number], vector);
      states[number].visits++;
      link(states, last, number, 1);
      last = number;
    }
    link(states, last, OUTSIDE, 1);
  }
  return states;
}

function emptyState(columns: number): State {
  const [zeros, ones] = [new Int32Array(columns), new Int32Array(columns)];
  return { zeros, ones, visits: 0, next: new Map(), previous: new Map() };
}

function link(states: State[], from: number, to: number, count: number): void {
  states[from]?.next.set(to, (states[from].next.get(to) ?? 0) + count);
  states[to]?.previous.set(from, (states[to].previous.get(from) ?? 0) + count);
}

class Merger {
  readonly alive: number[];
  /** What merging a and b adds to the log likelihood, at `a * states.length + b` for a < b. */
  private readonly scores: Float64Array;
  /** At the same place, the fewest open bits of either that the merger fixes. It breaks ties. */
  private readonly fixings: Int32Array;

  constructor(
    private readonly states: State[],
    private readonly learning: Learning,
  ) {
    this.alive = range(states.length);
    this.scores = new Float64Array(states.length ** 2);
    this.fixings = new Int32Array(states.length ** 2);
    this.alive.forEach((a) => this.alive.slice(a + 1).forEach((b) => this.rate(a, b)));
  }

  /** Tells whether any two states could be merged. */
  mergeBest(): boolean {
    const { alive, scores, fixings, states } = this;
    let [best, score] = [-1, -Infinity];
    for (let first = 0; first < alive.length; first++) {
      for (let second = first + 1; second < alive.length; second++) {
        const pair = alive[first] * states.length + alive[second];
        if (scores[pair] > score || (scores[pair] === score && fixings[pair] < fixings[best])) {
          [best, score] = [pair, scores[pair]];
        }
      }
    }
    if (best >= 0) {
      this.merge(Math.floor(best / states.length), best % states.length);
    }
    return best >= 0;
  }

  model(): LearnedModel {
    const states = this.alive.map((number) => this.states[number]);
    const starts = states.map(({ previous }) => previous.get(OUTSIDE) ?? 0);
    const sequences = sumOf(starts);
    const visits = states.map((state) => state.visits);
    const { kind } = this.learning;
    const rows = kind === 'imp' ? [[...visits, sequences]] : [starts, ...states.map(({ next }) => [...next.values()])];
    const path = sumOf(rows.map((counts) => sumOf(counts.map(xLogX)) - xLogX(sumOf(counts))));
    return {
      kind,
      sequences,
      starts,
      logLikelihood: path - sumOf(states.map((state) => guessedBits(state, state) / 2)),
      states: states.map((state) => ({
        pattern: patternOf(state),
        visits: state.visits,
        next: this.alive.map((number) => state.next.get(number) ?? 0),
        ends: state.next.get(OUTSIDE) ?? 0,
      })),
    };
  }

  private merge(kept: number, gone: number): void {
    const { states, alive } = this;
    const [a, b] = [states[kept], states[gone]];
    const neighbours = ({ next, previous }: State): number[] => [...new Set([...next.keys(), ...previous.keys()])];
    const [few, many] = [neighbours(a), neighbours(b)].sort((x, y) => x.length - y.length);
    const renamed = (state: number): number => (state === gone ? kept : state);
    for (const [to, count] of [...b.next]) {
      states[to]?.previous.delete(gone);
      link(states, kept, renamed(to), count);
    }
    for (const [from, count] of [...b.previous]) {
      states[from]?.next.delete(gone);
      link(states, from, kept, count);
    }
    a.visits += b.visits;
    b.zeros.forEach((count, column) => (a.zeros[column] += count));
    b.ones.forEach((count, column) => (a.ones[column] += count));
    alive.splice(alive.indexOf(gone), 1);

    // Besides the merged state's own pairs, only those change that join a neighbour of one to a neighbour of the other.
    const isOther = (state: number): boolean => state !== OUTSIDE && state !== gone;
    alive.forEach((other) => this.rate(kept, other));
    if (this.learning.kind === 'hmmp') {
      few.filter(isOther).forEach((one) => many.filter(isOther).forEach((other) => this.rate(one, other)));
    }
  }

  private rate(one: number, other: number): void {
    if (one === other) {
      return;
    }
    const [a, b] = [this.states[one], this.states[other]];
    const { kind, apart } = this.learning;
    const pair = Math.min(one, other) * this.states.length + Math.max(one, other);
    const pooled = pooling(a.visits, b.visits);
    const path = kind === 'imp' ? pooled : this.edgeGain(one, other) - pooled;
    const guessed = guessedBits(a, b) - (guessedBits(a, a) + guessedBits(b, b)) / 2;
    const isBarred = apart !== undefined && a.ones[apart] > 0 !== b.ones[apart] > 0;
    this.scores[pair] = isBarred ? -Infinity : Math.round((path - guessed) * PRECISION);
    this.fixings[pair] = Math.min(fixedBy(a, b), fixedBy(b, a));
  }

  /** Parallel edges pool their counts, and those between the two states become one loop. */
  private edgeGain(one: number, other: number): number {
    const [a, b] = [this.states[one], this.states[other]];
    const loops = [a, b].flatMap(({ next }) => [next.get(one) ?? 0, next.get(other) ?? 0]);
    let gain = xLogX(sumOf(loops)) - sumOf(loops.map(xLogX));
    for (const side of ['next', 'previous'] as const) {
      const [few, many] = a[side].size < b[side].size ? [a[side], b[side]] : [b[side], a[side]];
      for (const [third, count] of few) {
        gain += third === one || third === other ? 0 : pooling(count, many.get(third) ?? 0);
      }
    }
    return gain;
  }
}

/** The care bits of both tallies that stand in columns where, together, they need both values. Each costs a coin toss. */
function guessedBits(a: Tally, b: Tally): number {
  let bits = 0;
  for (let column = 0; column < a.zeros.length; column++) {
    const [zeros, ones] = [a.zeros[column] + b.zeros[column], a.ones[column] + b.ones[column]];
    bits += zeros > 0 && ones > 0 ? zeros + ones : 0;
  }
  return bits;
}

/** The open columns of `a` that `b` fixes at 0 or 1. */
function fixedBy(a: Tally, b: Tally): number {
  let columns = 0;
  for (let column = 0; column < a.zeros.length; column++) {
    columns += Number(a.zeros[column] + a.ones[column] === 0 && b.zeros[column] > 0 !== b.ones[column] > 0);
  }
  return columns;
}

function pooling(a: number, b: number): number {
  return xLogX(a + b) - xLogX(a) - xLogX(b);
}

function xLogX(x: number): number {
  return x > 0 ? x * Math.log2(x) : 0;
}
