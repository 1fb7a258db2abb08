import { formatCount } from '../circuit/wording.js';
import { range } from '../math/bits.js';
import { Random } from '../math/random.js';
import type { Pace } from '../sim/pace.js';
import { UNHURRIED } from '../sim/pace.js';
import type { Mealy, Word } from './mealy.js';
import { firstDifference, MOST_INPUT_BITS, MOST_OUTPUT_BITS, outputsOn } from './mealy.js';
import type { Oracle } from './oracle.js';
import { LearningFailure, StateMiner, unsteady } from './state-miner.js';

export interface LearnOptions {
  /** Learning stops, with no model, at a block that has more. */
  mostStates?: number;
  /** Without a proof, the model must match the block for this many fresh cycles. */
  cycles?: number;
  seed?: number;
  pace?: Pace;
}

export type Verdict =
  | { kind: 'proved' }
  | { kind: 'tested'; cycles: number }
  /** `seen` is the fraction of the model's transitions that the traces took. */
  | { kind: 'traces'; cycles: number; seen: number };

export interface Learned {
  machine: Mealy;
  verdict: Verdict;
  /** How often the block was reset and driven, and how many of those runs showed the model to be wrong. */
  queries: number;
  counterexamples: number;
}

export const DEFAULT_STATES = 4096;
export const DEFAULT_CYCLES = 1_000_000;
export const MOST_TRANSITIONS = 2 ** 20;

const SIGNATURE_LENGTHS = [8, 24];
const REPLAYS = 16;
const LONGEST_TAIL = 2 ** 10;

export function describeVerdict(verdict: Verdict): string {
  if (verdict.kind === 'proved') {
    return 'proved equivalent';
  }
  const matched = `no mismatch in ${formatCount(verdict.cycles)} cycles`;
  if (verdict.kind === 'tested') {
    return matched;
  }
  const seen = `${Math.floor(100 * verdict.seen)}% of its transitions`;
  return `${matched} of the traces, which take ${seen}; the model may be wrong on any other input`;
}

/** Learns a block's minimal state machine. Throws a `LearningFailure` where there is none to be had. */
export async function learnMachine(oracle: Oracle, options: LearnOptions = {}): Promise<Learned> {
  checkWidths(oracle);
  const learner = new Learner(oracle, options);
  await learner.checkSteady();
  try {
    return await learner.learn();
  } catch (error) {
    // Noise looks like ever more states, so that cause is ruled out before another is named.
    if (error instanceof LearningFailure) {
      await learner.checkSteady();
    }
    throw error;
  }
}

class Learner {
  private queries = 0;
  private counterexamples = 0;
  private readonly miner: StateMiner;
  private readonly random: Random;
  private readonly cycles: number;
  private readonly pace: Pace;

  constructor(
    private readonly oracle: Oracle,
    options: LearnOptions,
  ) {
    const { inputs, outputs } = oracle;
    this.random = new Random(options.seed ?? 1);
    this.cycles = options.cycles ?? DEFAULT_CYCLES;
    this.pace = options.pace ?? UNHURRIED;
    this.miner = new StateMiner({
      inputs,
      outputs,
      ask: (word) => this.ask(word),
      signature: SIGNATURE_LENGTHS.map((length) => range(length).map(() => this.random.below(2 ** inputs))),
      mostStates: stateBudget(inputs, options),
      pace: this.pace,
    });
  }

  async learn(): Promise<Learned> {
    await this.miner.mine();
    const verdict: Verdict = (await this.prove()) ? { kind: 'proved' } : await this.test();
    return { machine: this.miner.machine, verdict, queries: this.queries, counterexamples: this.counterexamples };
  }

  /** Throws where the block gives two answers to one word. */
  async checkSteady(): Promise<void> {
    for (let count = 0; count < REPLAYS; count++) {
      const word = this.nextWord();
      const clock = firstDifference(await this.ask(word), await this.ask(word));
      if (clock >= 0) {
        throw unsteady(clock + 1);
      }
    }
  }

  /** Refines the model on the oracle's own counterexamples, where it can give any. */
  private async prove(): Promise<boolean> {
    const { oracle, miner, pace } = this;
    let finding = await oracle.check?.(miner.machine, pace);
    while (Array.isArray(finding) && (await this.refineOn(finding))) {
      finding = await oracle.check?.(miner.machine, pace);
    }
    return finding === 'equivalent';
  }

  /** Refines the model on random words, until it has matched for `cycles` in a row. */
  private async test(): Promise<Verdict> {
    const { cycles, pace } = this;
    let matched = 0;
    while (matched < cycles) {
      const word = this.nextWord().slice(0, cycles - matched);
      matched = (await this.refineOn(word)) ? 0 : matched + word.length;
      pace.report('Checking the model', matched / cycles);
      await pace.breathe();
    }
    return { kind: 'tested', cycles };
  }

  /** Makes the model right on the word, and tells whether it was wrong. */
  private async refineOn(word: Word): Promise<boolean> {
    const response = await this.ask(word);
    const firstWrong = (): number => firstDifference(response, outputsOn(this.miner.machine, word));
    const before = this.counterexamples;
    for (let clock = firstWrong(); clock >= 0; clock = firstWrong()) {
      await this.miner.refine(word.slice(0, clock + 1));
      this.counterexamples++;
    }
    return this.counterexamples > before;
  }

  private async ask(word: Word): Promise<Word> {
    this.queries++;
    return this.oracle.respond(word);
  }

  private nextWord(): Word {
    return testWord(this.miner.access, this.oracle.inputs, this.random);
  }
}

/** The most states that a model of a block with so many input bits may have. */
export function stateBudget(inputs: number, { mostStates = DEFAULT_STATES }: Pick<LearnOptions, 'mostStates'>): number {
  return Math.min(mostStates, MOST_TRANSITIONS >> inputs);
}

export function checkWidths({ inputs, outputs }: Pick<Oracle, 'inputs' | 'outputs'>): void {
  if (inputs > MOST_INPUT_BITS || outputs > MOST_OUTPUT_BITS || outputs === 0) {
    throw new LearningFailure(
      `The block has ${inputs} input bits and ${outputs} output bits. One can be learned with up to ${MOST_INPUT_BITS} ` +
        `inputs, besides clock and reset, and 1 to ${MOST_OUTPUT_BITS} outputs. Learn its control logic on its own.`,
    );
  }
}

/** Goes to a known state, and on from there. Uniform inputs seldom get far, so most tails hold or favour their values. */
function testWord(access: Word[], inputs: number, random: Random): Word {
  const length = Math.ceil(LONGEST_TAIL ** random.fraction());
  const pick = <T>(choices: T[]): T => choices[random.below(choices.length)];
  const change = pick([1, 1, 1, 0.3, 0.03, 0]);
  const biases = range(inputs).map(() => pick([0.5, 0.5, 0.1, 0.9, 0, 1]));
  const draw = (): number => biases.reduce((input, bias) => 2 * input + Number(random.fraction() < bias), 0);
  let input = draw();
  return [...(pick(access) ?? []), ...range(length).map(() => (input = random.fraction() < change ? draw() : input))];
}
