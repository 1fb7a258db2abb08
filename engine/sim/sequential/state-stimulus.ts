import type { Circuit } from '../../circuit/circuit.js';
import type { Planes, Stimulus } from '../stimulus.js';
import { BLOCK } from '../stimulus.js';
import { GoodMachine } from './good-machine.js';
import type { SequentialSetup, Vector } from './sequence.js';
import { isKnown } from './sequence.js';
import { asynchronousResets } from './setup.js';
import type { StepSource } from './steps.js';
import { writeLane } from './steps.js';

/**
 * A test without scan, seen as patterns on the circuit's logic: the inputs and the state on each clock. Power and the
 * signature follow from these as in a test-per-clock scheme. Flip-flops that nothing sets are taken to power up as 0,
 * and a reset leaves the other inputs as they were.
 *
 * Blocks are best asked for in rising order. Going back further than one block starts again from the first.
 */
export class StateStimulus implements Stimulus {
  private readonly machine: GoodMachine;
  private readonly asynchronous: number[];
  private readonly recent = new Map<number, Planes>();
  private nextBlock = Infinity;
  private vector: Vector = new Uint8Array();

  constructor(
    private readonly circuit: Circuit,
    private readonly setup: SequentialSetup,
    private readonly steps: StepSource,
  ) {
    this.machine = new GoodMachine(circuit, setup);
    this.asynchronous = flipFlopsResetAtOnce(circuit, setup);
  }

  fill(first: number, planes: Planes): void {
    const block = first / BLOCK;
    if (!this.recent.has(block) && block < this.nextBlock) {
      this.machine.state = this.machine.begin().state.map((value) => value & 1);
      this.nextBlock = 0;
    }
    for (; !this.recent.has(block); this.nextBlock++) {
      this.recent.set(this.nextBlock, this.runBlock(new Int32Array(planes.length)));
      this.recent.delete(this.nextBlock - 2);
    }
    planes.set(this.recent.get(block) ?? []);
  }

  private runBlock(planes: Planes): Planes {
    const { machine, setup } = this;
    this.steps(this.nextBlock).forEach((step, lane) => {
      const { state } = machine;
      machine.apply(step);
      if (step === 'reset') {
        const after = machine.state;
        this.asynchronous.forEach((flipFlop) => (state[flipFlop] = after[flipFlop]));
      }
      const before = this.vector;
      this.vector = step === 'reset' ? setup.resetVector.map((bit, input) => (isKnown(bit) ? bit : before[input])) : step;
      writeLane(planes, 0, lane, this.vector);
      writeLane(planes, this.circuit.inputs.length, lane, state);
    });
    return planes;
  }
}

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
