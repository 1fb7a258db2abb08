import type { Circuit } from '../../circuit/circuit.js';
import { patternInputs } from '../../circuit/circuit.js';
import { range } from '../../math/bits.js';
import { ToggleCounter } from '../../power/toggle-counter.js';
import type { Planes } from '../../sim/stimulus.js';
import { WORDS } from '../../sim/stimulus.js';
import { storedStimulus } from '../../sim/stored-stimulus.js';

const ALL_LANES = new Int32Array(WORDS).fill(-1);

/** Takes a block of circuits from vector to vector, and weighs what toggles in each. */
export class Stepper {
  /** Write the next vector here, a row for each of the `patternInputs`. */
  readonly vector: Planes;
  private readonly counter: ToggleCounter;

  constructor(circuit: Circuit, weights: Int32Array) {
    const inputs = patternInputs(circuit).length;
    this.counter = new ToggleCounter(circuit, storedStimulus([]), undefined, inputs, weights);
    this.counter.connect(range(inputs));
    this.vector = this.counter.tape.subarray(0, inputs * WORDS);
  }

  /** The result lasts until the next step. */
  step(): Int32Array {
    return this.counter.step(0, ALL_LANES);
  }

  /** A row for each of the `patternOutputs`. */
  outputs(): Planes {
    this.counter.good.readOutputs();
    return this.counter.good.outputs;
  }

  valuesOf(net: number): Planes {
    const { rows, network } = this.counter.good.kernel;
    const literal = network.literalOf[net];
    return rows.subarray((literal >> 1) * WORDS, ((literal >> 1) + 1) * WORDS).map((word) => word ^ -(literal & 1));
  }
}
