import type { Circuit } from '../../circuit/circuit.js';
import { laneBit } from '../planes.js';
import type { Planes, Stimulus } from '../stimulus.js';
import { BLOCK, WORDS } from '../stimulus.js';
import { GoodMachine } from './good-machine.js';
import type { SequentialSetup } from './sequence.js';
import { asynchronousResets } from './setup.js';
import { appliedVector, writeLane } from './steps.js';

/**
 * A test without scan, seen as patterns on the circuit's logic: the inputs and the state on each clock. Power and the
 * signature follow from these as in a test-per-clock scheme. With `start unknown` the flip-flops start as 0.
 *
 * Blocks are best asked for in rising order. Going back further than one block starts again from the first.
 */
export class StateStimulus implements Stimulus {
  private readonly machine: GoodMachine;
  private readonly asynchronous: number[];
  private readonly given: Planes;
  private readonly recent = new Map<number, Planes>();
  private nextBlock = Infinity;

  /** `stimulus` is as `stepsOfStimulus` takes it. */
  constructor(
    private readonly circuit: Circuit,
    private readonly setup: SequentialSetup,
    private readonly stimulus: Stimulus,
  ) {
    this.machine = new GoodMachine(circuit, setup);
    this.asynchronous = flipFlopsResetAtOnce(circuit, setup);
    this.given = new Int32Array((circuit.inputs.length + 1) * WORDS);
  }

  fill(first: number, planes: Planes): void {
    const block = first / BLOCK;
    if (!this.recent.has(block) && block < this.nextBlock) {
      this.machine.state = this.machine.begin().state.map((value) => value & 1);
      this.recent.clear();
      this.nextBlock = 0;
    }
    for (; !this.recent.has(block); this.nextBlock++) {
      this.recent.set(this.nextBlock, this.runBlock(new Int32Array(planes.length)));
      this.recent.delete(this.nextBlock - 2);
    }
    planes.set(this.recent.get(block) ?? []);
  }

  private runBlock(planes: Planes): Planes {
    const { machine, given } = this;
    const inputs = this.circuit.inputs.length;
    this.stimulus.fill(this.nextBlock * BLOCK, given.fill(0));
    for (let lane = 0; lane < BLOCK; lane++) {
      const { state } = machine;
      const vector = appliedVector(given, this.setup, lane);
      if (laneBit(given, inputs, lane)) {
        machine.apply('reset');
        const after = machine.state;
        this.asynchronous.forEach((flipFlop) => (state[flipFlop] = after[flipFlop]));
      } else {
        machine.apply(vector);
      }
      writeLane(planes, 0, lane, vector);
      writeLane(planes, inputs, lane, state);
    }
    return planes;
  }
}

/** These show their reset value on the clock of the reset itself. */
function flipFlopsResetAtOnce(circuit: Circuit, setup: SequentialSetup): number[] {
  const reached = new Set(asynchronousResets(circuit, setup).map((input) => circuit.inputs[input]));
  for (let net = 0; net < circuit.drivers.length; net++) {
    const pin = circuit.faninStart[net];
    if (circuit.faninStart[net + 1] === pin + 1 && reached.has(circuit.fanins[pin])) {
      reached.add(net);
    }
  }
  const { flipFlops } = circuit;
  return [...flipFlops.keys()].filter((index) => flipFlops[index].pins?.resets.some(({ net }) => reached.has(net)));
}
