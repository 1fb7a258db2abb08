import { formatCount } from '../circuit/wording.js';
import { range } from '../math/bits.js';
import { Random } from '../math/random.js';
import type { Pace } from '../sim/pace.js';
import { UNHURRIED } from '../sim/pace.js';
import type { Mealy, Word } from './mealy.js';
import { firstDifference, MOST_INPUT_BITS, MOST_OUTPUT_BITS, outputsOn } from './mealy.js';
import type { Oracle } from './oracle.js';
import { LearningFailure, replay, StateMiner } from './state-miner.js';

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
  const { cycles = DEFAULT_CYCLES, pace = UNHURRIED } = options;
  const random = new Random(options.seed ?? 1);
  const counts = { queries: 0, counterexamples: 0 };
  async function ask(word: Word): Promise<Word> {
    counts.queries++;
    return oracle.respond(word);
  }
  const uniform = (length: number): Word => range(length).map(() => random.below(2 ** oracle.inputs));
  const mostStates = Math.min(options.mostStates ?? DEFAULT_STATES, MOST_TRANSITIONS >> oracle.inputs);
  const { inputs, outputs } = oracle;
  const miner = new StateMiner({ inputs, outputs, ask, signature: SIGNATURE_LENGTHS.map(uniform), mostStates, pace });
  const { machine } = miner;

  async function refineOn(word: Word): Promise<boolean> {
    const response = await ask(word);
    const before = counts.counterexamples;
    for (let clock; (clock = firstDifference(response, outputsOn(machine, word))) >= 0; counts.counterexamples++) {
      await miner.refine(word.slice(0, clock + 1));
    }
    return counts.counterexamples > before;
  }

  async function checkSteady(): Promise<void> {
    for (let count = 0; count < REPLAYS; count++) {
      await replay(ask, testWord(miner.access, inputs, random));
    }
  }

  async function settle(): Promise<Verdict> {
    await miner.mine();
    let finding = await oracle.check?.(machine, pace);
    while (Array.isArray(finding) && (await refineOn(finding))) {
      finding = await oracle.check?.(machine, pace);
    }
    let matched = 0;
    while (finding !== 'equivalent' && matched < cycles) {
      const word = testWord(miner.access, inputs, random).slice(0, cycles - matched);
      matched = (await refineOn(word)) ? 0 : matched + word.length;
      pace.report('Checking the model', matched / cycles);
      await pace.breathe();
    }
    return finding === 'equivalent' ? { kind: 'proved' } : { kind: 'tested', cycles };
  }

  await checkSteady();
  // Noise looks like ever more states, so that cause is ruled out before another is named.
  const verdict = await settle().catch(async (error: unknown) => {
    await (error instanceof LearningFailure && checkSteady());
    throw error;
  });
  return { machine, verdict, ...counts };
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
