import type { Circuit } from '../circuit/circuit.js';
import { patternInputs } from '../circuit/circuit.js';
import { range } from '../math/bits.js';
import { selectLanes } from '../sim/planes.js';
import type { Planes, ScanLayout, Stimulus } from '../sim/stimulus.js';
import { BLOCK, WORDS } from '../sim/stimulus.js';
import { ToggleCounter } from './toggle-counter.js';
import { netWeights } from './weights.js';

/** What the captures of a block of patterns do. The planes have a row for each of the `patternInputs`. */
export interface Captures {
  /** For each lane, the weight of its capture clock, or of its launch by capture where that is heavier. */
  weights: Int32Array;
  loaded: Planes;
  captured: Planes;
}

/** Weighs the captures of a scan test without its shifts, which makes it quick enough for a search. */
export class CaptureMeter {
  readonly fullWeight: number;
  private readonly counter: ToggleCounter;

  constructor(
    private readonly circuit: Circuit,
    stimulus: Stimulus,
    private readonly layout: ScanLayout,
    private readonly patterns: number,
  ) {
    const rows = patternInputs(circuit).length;
    const oneFrame = { ...layout, atSpeed: undefined, withheld: undefined };
    this.counter = new ToggleCounter(circuit, stimulus, oneFrame, rows, netWeights(circuit));
    this.counter.connect(range(rows));
    this.fullWeight = this.counter.fullWeight;
  }

  /** The result lasts until the next block. */
  measure(block: number): Captures {
    const { good, tape } = this.counter;
    const lanes = new Int32Array(WORDS);
    selectLanes(lanes, 0, this.patterns - block * BLOCK);
    good.simulate(block);
    const loaded = good.inputs.slice();
    tape.set(loaded);
    let weights = this.clock(lanes);
    if (this.layout.atSpeed?.launch === 'capture') {
      const launch = weights.slice();
      good.readOutputs();
      weights = this.clock(lanes).map((weight, lane) => Math.max(weight, launch[lane]));
    }
    return { weights, loaded, captured: tape };
  }

  private clock(lanes: Planes): Int32Array {
    const { good, tape } = this.counter;
    const { inputs, outputs } = this.circuit;
    tape.set(good.outputs.subarray(outputs.length * WORDS), inputs.length * WORDS);
    return this.counter.step(0, lanes);
  }
}
