import type { Circuit } from '../circuit/circuit.js';
import type { Pace } from '../sim/pace.js';
import { GoodMachine } from '../sim/sequential/good-machine.js';
import type { SequentialSetup, Vector } from '../sim/sequential/sequence.js';
import { withResetsHeld } from '../sim/sequential/setup.js';
import { drivenInputs } from '../hardware/wrapper.js';
import type { Mealy, Word } from './mealy.js';
import type { Oracle } from './oracle.js';

/** The transitions of the product machine after which a proof is given up. */
const MOST_TRANSITIONS = 2 ** 21;

/** A netlist as a block. The learner sees only its ports; its states serve to find counterexamples, and the proof. */
export class NetlistOracle implements Oracle {
  readonly inputs: number;
  readonly outputs: number;
  private readonly machine: GoodMachine;
  private readonly resetState: Uint8Array;
  private readonly idle: Vector;
  private readonly driven: number[];
  private readonly states: Uint8Array[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly transitions = new Map<number, { next: number; output: number }>();

  constructor(circuit: Circuit, setup: SequentialSetup) {
    const running = withResetsHeld(circuit, setup);
    this.driven = drivenInputs(running).reverse();
    this.idle = Uint8Array.from(circuit.inputs, (net) => running.held.get(net) ?? 0);
    this.inputs = this.driven.length;
    this.outputs = circuit.outputs.length;
    this.machine = new GoodMachine(circuit, setup);
    this.resetState = this.machine.begin().state;
    this.numberOf(this.resetState);
  }

  respond(word: Word): Word {
    this.machine.state = this.resetState;
    return word.map((input) => this.step(input));
  }

  /** Breadth-first search of the pairs of states that the netlist and the machine reach together. */
  async check(machine: Mealy, pace: Pace): Promise<Word | 'equivalent' | 'undecided'> {
    const pairs = [{ own: 0, learned: 0, from: -1, input: 0 }];
    const seen = new Set([0]);
    for (const [index, { own, learned }] of pairs.entries()) {
      if (index << this.inputs > MOST_TRANSITIONS) {
        return 'undecided';
      }
      for (let input = 0; input < 2 ** this.inputs; input++) {
        const { next, output } = this.transition(own, input);
        const entry = (learned << this.inputs) | input;
        if (output !== machine.output[entry]) {
          const word = [input];
          for (let at = index; at > 0; at = pairs[at].from) {
            word.push(pairs[at].input);
          }
          return word.reverse();
        }
        const key = next * machine.next.length + machine.next[entry];
        if (!seen.has(key)) {
          seen.add(key);
          pairs.push({ own: next, learned: machine.next[entry], from: index, input });
        }
      }
      await pace.breathe();
    }
    return 'equivalent';
  }

  private transition(state: number, input: number): { next: number; output: number } {
    const key = state * 2 ** this.inputs + input;
    let transition = this.transitions.get(key);
    if (!transition) {
      this.machine.state = this.states[state];
      transition = { output: this.step(input), next: this.numberOf(this.machine.state) };
      this.transitions.set(key, transition);
    }
    return transition;
  }

  private step(input: number): number {
    this.driven.forEach((index, bit) => (this.idle[index] = (input >> bit) & 1));
    this.machine.apply(this.idle);
    return this.machine.outputs.reduce((word, bit) => 2 * word + bit, 0);
  }

  private numberOf(state: Uint8Array): number {
    const key = state.join('');
    const number = this.numbers.get(key) ?? this.states.push(state) - 1;
    this.numbers.set(key, number);
    return number;
  }
}
