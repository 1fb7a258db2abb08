import type { Cube } from '../atpg/cube.js';
import { heldCube, X } from '../atpg/cube.js';
import type { Circuit } from '../circuit/circuit.js';
import { drivenInputs } from '../hardware/wrapper.js';
import type { Shape } from '../methods/topoff/site.js';
import type { ScanLayout } from '../sim/stimulus.js';
import { loadedRow } from '../sim/stimulus.js';
import { twoFramesOf } from '../sim/two-frames.js';

/** Translates between the order of the circuit's `patternInputs` and the order in which a decoder puts bits out. */
export class SliceOrder {
  readonly shape: Shape;
  readonly held: Cube;
  /** For each pattern input, or -1 where the test holds it. */
  private readonly positions: Int32Array;

  constructor(
    circuit: Circuit,
    private readonly layout: ScanLayout | undefined,
  ) {
    const frames = layout?.atSpeed && twoFramesOf(circuit, layout);
    this.held = heldCube(circuit, frames?.network.inputs);
    this.positions = new Int32Array(this.held.length).fill(-1);
    if (layout) {
      this.shape = { channels: layout.chains.length, clocks: layout.shifts };
      (frames?.layout ?? layout).chains.forEach((cells, chain) => {
        cells.forEach(({ drives }, cell) => {
          if (drives !== undefined) {
            this.positions[drives] = loadedRow(layout, chain, cell);
          }
        });
      });
    } else {
      const driven = drivenInputs(circuit);
      this.shape = { channels: driven.length, clocks: 1 };
      driven.forEach((input, channel) => (this.positions[input] = channel));
    }
  }

  /** The bits that no input takes are left open. */
  toSlices(cube: Cube): Cube {
    const sliced = new Uint8Array(this.shape.channels * this.shape.clocks).fill(X);
    this.positions.forEach((position, input) => {
      if (position >= 0) {
        sliced[position] = cube[input] ?? X;
      }
    });
    return sliced;
  }

  toInputs(sliced: Cube): Cube {
    return this.held.map((held, input) => (this.positions[input] < 0 ? held : sliced[this.positions[input]]));
  }

  /** The rows of a `Stimulus`. */
  toRows(sliced: Uint8Array): Uint8Array {
    return this.layout ? sliced : this.toInputs(sliced);
  }

  fromRows(rows: Uint8Array): Uint8Array {
    return this.layout ? rows : this.toSlices(rows);
  }

  get rows(): number {
    return this.layout ? this.shape.channels * this.shape.clocks : this.held.length;
  }
}
