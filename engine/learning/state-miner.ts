import { formatCount } from '../circuit/wording.js';
import type { Pace } from '../sim/pace.js';
import type { Mealy, Word } from './mealy.js';
import { outputsOn, stateAfter, statesOf, UNSEEN } from './mealy.js';

/** Why no model of a block can be given. */
export class LearningFailure extends Error {
  override readonly name = 'LearningFailure';
}

/** Sorts states by their response to a word. */
interface Fork {
  word: Word;
  branches: Map<string, Fork | Leaf>;
}

interface Leaf {
  state: number;
}

export interface Mining {
  inputs: number;
  outputs: number;
  ask(word: Word): Promise<Word>;
  /** Every state's response to these is its first signature. */
  signature: Word[];
  mostStates: number;
  pace: Pace;
}

/**
 * Finds a block's states by experiment. A state is known by a word that reaches it, and two are the same until a word
 * tells them apart, so there are never more than the minimal machine has. The words hang in a tree, so that a candidate is
 * asked only those that separate the states it might be.
 */
export class StateMiner {
  readonly machine: Mealy;
  readonly access: Word[] = [];
  private readonly root: Fork;
  private readonly places: { fork: Fork; response: string }[] = [];
  /** The transitions to be followed, each from the fork that it has reached. */
  private readonly pending: { transition: number; from: Fork }[] = [];

  constructor(private readonly mining: Mining) {
    this.machine = { inputs: mining.inputs, outputs: mining.outputs, next: [], output: [] };
    this.root = { word: mining.signature[0], branches: new Map() };
  }

  /** Follows transitions, breadth first, until each leads to a known state. */
  async mine(): Promise<void> {
    const { machine, pending, mining } = this;
    if (this.access.length === 0) {
      await this.sift([], this.root);
    }
    for (const [done, { transition, from }] of pending.entries()) {
      const word = this.wordThrough(transition);
      const { state, outputs } = await this.sift(word, from);
      machine.next[transition] = state;
      machine.output[transition] = outputs[word.length - 1];
      mining.pace.report(`Mining states (${statesOf(machine)} so far)`, done / pending.length);
      await mining.pace.breathe();
    }
    pending.length = 0;
  }

  /**
   * Splits the state that is to blame for the machine being wrong on the last clock of `word`. Bisection finds the clock
   * up to which the word can be swapped for an access word, and the rest of it tells two merged states apart.
   */
  async refine(word: Word): Promise<void> {
    const { machine, access, mining } = this;
    const predicted = outputsOn(machine, word).at(-1);
    const agreesFrom = async (clock: number): Promise<boolean> =>
      (await mining.ask([...access[stateAfter(machine, word.slice(0, clock))], ...word.slice(clock)])).at(-1) ===
      predicted;
    let [wrong, right] = [0, word.length - 1];
    if ((await agreesFrom(wrong)) || !(await agreesFrom(right))) {
      throw unsteady(word.length);
    }
    while (right - wrong > 1) {
      const middle = (wrong + right) >> 1;
      [wrong, right] = (await agreesFrom(middle)) ? [wrong, middle] : [middle, right];
    }
    const states = access.length;
    await this.split(stateAfter(machine, word.slice(0, right)), word.slice(right));
    await this.mine();
    if (access.length === states) {
      throw unsteady(word.length);
    }
  }

  private async split(state: number, word: Word): Promise<void> {
    const response = (await this.mining.ask([...this.access[state], ...word])).slice(-word.length).join();
    const fork: Fork = { word, branches: new Map([[response, { state }]]) };
    this.places[state].fork.branches.set(this.places[state].response, fork);
    this.places[state] = { fork, response };
    this.machine.next.forEach((next, transition) => {
      if (next === state) {
        this.pending.push({ transition, from: fork });
      }
    });
  }

  /** The state that `word` reaches, which may be a new one, and the block's outputs on the way. */
  private async sift(word: Word, from: Fork): Promise<{ state: number; outputs: Word }> {
    for (let fork = from; ;) {
      const outputs = await this.mining.ask([...word, ...fork.word]);
      const response = outputs.slice(word.length).join();
      const branch = fork.branches.get(response) ?? this.grow(fork, response, word);
      if ('state' in branch) {
        return { state: branch.state, outputs };
      }
      fork = branch;
    }
  }

  private grow(fork: Fork, response: string, word: Word): Fork | Leaf {
    const { signature } = this.mining;
    const depth = signature.indexOf(fork.word);
    const more = depth < 0 ? undefined : signature[depth + 1];
    const branch = more ? { word: more, branches: new Map() } : this.addState(word, fork, response);
    fork.branches.set(response, branch);
    return branch;
  }

  private addState(word: Word, fork: Fork, response: string): Leaf {
    const { machine, mining } = this;
    if (this.access.length === mining.mostStates) {
      throw outgrown(mining.mostStates);
    }
    for (let input = 0; input < 2 ** machine.inputs; input++) {
      this.pending.push({ transition: machine.next.push(UNSEEN) - 1, from: this.root });
      machine.output.push(0);
    }
    this.places.push({ fork, response });
    return { state: this.access.push(word) - 1 };
  }

  private wordThrough(transition: number): Word {
    const { inputs } = this.machine;
    return [...this.access[transition >> inputs], transition & (2 ** inputs - 1)];
  }
}

export function outgrown(mostStates: number): LearningFailure {
  return new LearningFailure(
    `The block has more than ${formatCount(mostStates)} states, so there is no model. ` +
      'Raise the state budget, or take wide counters and data registers out of the block.',
  );
}

export function unsteady(clocks: number): LearningFailure {
  return new LearningFailure(
    `The block answers differently to the same ${clocks} inputs after a reset, so there is no model. ` +
      'Make it deterministic, and let its reset set all of its state.',
  );
}
