import { indexBits, range } from '../math/bits.js';
import { Random } from '../math/random.js';
import type { Pace } from '../sim/pace.js';
import { UNHURRIED } from '../sim/pace.js';
import type { Diagrams, Encoding, Tables } from './diagrams.js';
import { bitIn, buildDiagrams } from './diagrams.js';
import { statesOf } from './mealy.js';

export const ANNEALINGS = ['cyclic', 'continuous', 'none'] as const;
export type Annealing = (typeof ANNEALINGS)[number];

export interface EncodeOptions {
  annealing?: Annealing;
  seed?: number;
  pace?: Pace;
}

export interface EncodedMachine extends Encoding, Diagrams {
  inputs: number;
  /** With the states numbered as they were found, and the inputs on top. */
  nodesAtFirst: number;
}

const MOST_MOVES = 4000;
/** In rows of truth tables, for the annealing and again for each ordering of the variables. */
const WORK = 4e7;
const HOT = 2;
const COLD = 0.1;
const FAST_COOLING = 0.995;

interface Rated extends Encoding {
  cost: number;
}

/** Chooses state codes of the least width, and an order of the variables, for few decision-diagram nodes. */
export async function encodeMachine(machine: Tables, options: EncodeOptions = {}): Promise<EncodedMachine> {
  const search = new Search(machine, options.pace ?? UNHURRIED);
  const plain = search.rate(plainEncoding(machine));
  const codings = [plain.codes, ...(options.annealing === 'none' ? [] : outputCodes(machine, plain.stateBits))];
  const inputsLow = range(plain.order.length);
  const starts = codings.flatMap((codes) =>
    [plain.order, inputsLow].map((order) => search.rate({ ...plain, codes, order })),
  );
  let best = await search.sift(starts.reduce(cheaper));
  if (options.annealing !== 'none' && plain.stateBits > 0) {
    const annealed = await search.anneal(best, options.annealing !== 'continuous', new Random(options.seed ?? 1));
    best = await search.sift(annealed);
  }
  const { stateBits, codes, order } = best;
  return { stateBits, codes, order, inputs: machine.inputs, nodesAtFirst: plain.cost, ...buildDiagrams(machine, best) };
}

export function plainEncoding(machine: Tables): Encoding {
  const stateBits = indexBits(statesOf(machine));
  const order = [...range(stateBits).map((bit) => machine.inputs + bit), ...range(machine.inputs)];
  return { stateBits, codes: range(statesOf(machine)), order };
}

/** State bits that copy output bits, as far as those can be part of a code. Annealing seldom finds its way to this. */
function outputCodes(machine: Tables, stateBits: number): number[][] {
  let codes = range(statesOf(machine)).map(() => 0);
  let used = 0;
  for (let bit = 0; bit < machine.outputs && used < stateBits; bit++) {
    const shownIn = (state: number): number => Math.max(0, bitIn(machine.output[state << machine.inputs], bit));
    const longer = codes.map((code, state) => code | (shownIn(state) << used));
    const fits = numbered(longer, used + 1).every((code) => code < 2 ** stateBits);
    if (fits && new Set(longer).size > new Set(codes).size) {
      codes = longer;
      used++;
    }
  }
  return used > 0 ? [numbered(codes, used)] : [];
}

/** Counts the states that share a code, in the bits from `shift` up. */
function numbered(codes: number[], shift: number): number[] {
  const counts = new Map<number, number>();
  return codes.map((code) => {
    const count = counts.get(code) ?? 0;
    counts.set(code, count + 1);
    return code | (count << shift);
  });
}

function cheaper(one: Rated, other: Rated): Rated {
  return other.cost < one.cost ? other : one;
}

class Search {
  /** How many encodings the work allows to be rated in each phase. */
  private readonly ratings: number;

  constructor(
    private readonly machine: Tables,
    private readonly pace: Pace,
  ) {
    const { stateBits, order } = plainEncoding(machine);
    this.ratings = Math.min(MOST_MOVES, Math.floor(WORK / (2 ** order.length * (stateBits + machine.outputs))));
  }

  rate(encoding: Encoding): Rated {
    return { ...encoding, cost: buildDiagrams(this.machine, encoding).nodes.length };
  }

  /** Moves each variable in turn to its best place. */
  async sift(start: Rated): Promise<Rated> {
    let best = start;
    const moves = start.order.flatMap((variable) => start.order.map((_, place) => ({ variable, place })));
    for (const [index, { variable, place }] of moves.slice(0, this.ratings).entries()) {
      const order = best.order.filter((other) => other !== variable).toSpliced(place, 0, variable);
      best = cheaper(best, this.rate({ ...best, order }));
      this.pace.report('Ordering the variables', index / moves.length);
      await this.pace.breathe();
    }
    return best;
  }

  /** A move gives a state another code, and that code's owner its old one. Cyclic annealing cools fast and reheats. */
  async anneal(start: Rated, isCyclic: boolean, random: Random): Promise<Rated> {
    const cooling = isCyclic ? FAST_COOLING : (COLD / HOT) ** (1 / this.ratings);
    let [best, present, temperature] = [start, start, HOT];
    for (let move = 0; move < this.ratings; move++) {
      const [old, taken] = [present.codes[random.below(present.codes.length)], random.below(2 ** start.stateBits)];
      const codes = present.codes.map((code) => (code === old || code === taken ? code ^ old ^ taken : code));
      const trial = this.rate({ ...present, codes });
      present = random.fraction() < Math.exp((present.cost - trial.cost) / temperature) ? trial : present;
      best = cheaper(best, present);
      temperature = temperature < COLD ? HOT : temperature * cooling;
      this.pace.report('Annealing the state codes', move / this.ratings);
      await this.pace.breathe();
    }
    return best;
  }
}
