import type { Circuit } from '../../circuit/circuit.js';
import { RailKernel } from './rail-kernel.js';
import type { SequentialSetup, Step } from './sequence.js';
import { UNKNOWN } from './sequence.js';

/** The fault-free circuit, a clock at a time, in three values. It starts in the unknown state. */
export class GoodMachine<Region extends string = never> {
  readonly kernel: RailKernel<Region>;
  private readonly unknownState: Uint8Array;

  constructor(
    private readonly circuit: Circuit,
    private readonly setup: SequentialSetup,
    regions?: Record<Region, number>,
  ) {
    this.kernel = new RailKernel(circuit, regions);
    this.unknownState = new Uint8Array(circuit.flipFlops.length).fill(UNKNOWN);
  }

  get state(): Uint8Array {
    return this.kernel.collect(this.kernel.layout.firstFlipFlop, new Uint8Array(this.unknownState.length));
  }

  set state(values: Uint8Array) {
    this.kernel.spread(this.kernel.layout.firstFlipFlop, values);
  }

  /** Under the step that was applied last. */
  get outputs(): Uint8Array {
    return this.kernel.collect(this.kernel.layout.firstOutput, new Uint8Array(this.circuit.outputs.length));
  }

  /** Brings the circuit to where the first pattern finds it. */
  begin(): this {
    this.state = this.unknownState;
    if (this.setup.start === 'reset') {
      this.apply('reset');
    }
    return this;
  }

  /** Applies a step and clocks. `settled` is called just before the edge. */
  apply(step: Step, settled?: () => void): void {
    const { kernel, setup } = this;
    if (step === 'reset') {
      this.state = this.unknownState;
    }
    kernel.spread(kernel.layout.firstInput, step === 'reset' ? setup.resetVector : step);
    kernel.settle();
    settled?.();
    kernel.clock();
    if (step === 'reset') {
      const { state } = this;
      setup.cleared.forEach((flipFlop) => (state[flipFlop] = 0));
      this.state = state;
    }
  }
}
