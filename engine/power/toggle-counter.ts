import type { Circuit } from '../circuit/circuit.js';
import { sumOf } from '../math/lists.js';
import { BlockSimulator } from '../sim/block-simulator.js';
import { networkOf } from '../sim/network.js';
import { countDifferences } from '../sim/planes.js';
import type { Planes, ScanLayout, Stimulus } from '../sim/stimulus.js';
import { BLOCK, WORDS } from '../sim/stimulus.js';
import type { Stretch } from './stretches.js';
import { ADDER_LEVELS, STRETCH, stretchesOf } from './stretches.js';

type Region =
  | 'tape'
  | 'sources'
  | 'valid'
  | 'toggles'
  | 'toggleCounts'
  | 'countsApart'
  | 'oneCounts'
  | 'addends'
  | 'planes'
  | 'sums';

/** Steps 512 copies of a circuit from one set of inputs to the next, and weighs what toggles in each. */
export class ToggleCounter {
  readonly fullWeight: number;
  /** Simulating here sets the state that the next step starts from. */
  readonly good: BlockSimulator<Region>;
  /** The rows that steps take their inputs from. */
  readonly tape: Planes;
  private readonly stretches: Stretch[];
  private readonly sumBits: number;
  private patternsCounted = 0;

  constructor(
    circuit: Circuit,
    stimulus: Stimulus,
    layout: ScanLayout | undefined,
    tapeRows: number,
    netWeights: Int32Array,
  ) {
    const { size, inputs, literalOf } = networkOf(circuit);
    const weights = new Int32Array(size);
    netWeights.forEach((weight, net) => (weights[literalOf[net] >> 1] += weight));
    this.fullWeight = sumOf(weights);
    this.sumBits = 32 - Math.clz32(this.fullWeight);
    this.stretches = stretchesOf(weights);
    this.good = new BlockSimulator(circuit, stimulus, layout, {
      tape: tapeRows * WORDS,
      sources: inputs,
      valid: WORDS,
      toggles: (STRETCH + 1) * WORDS,
      toggleCounts: 2 * size,
      countsApart: 2 * size,
      oneCounts: 2 * size,
      addends: sumOf(this.stretches.flatMap(({ columns }) => columns.map((rows) => rows.length))),
      planes: (this.sumBits + ADDER_LEVELS) * WORDS,
      sums: BLOCK,
    });
    const { code, regions } = this.good.kernel;
    const { tape, sources, valid, toggles, addends } = regions;
    this.tape = tape;
    addends.set(
      this.stretches.flatMap(({ columns }) => columns.flat()).map((row) => toggles.byteOffset + row * ROW_BYTES),
    );
    code.attachToggles(sources.byteOffset, valid.byteOffset, toggles.byteOffset);
  }

  /** Says which tape row each input takes when a step is at position 0. */
  connect(rows: ArrayLike<number>): void {
    this.good.kernel.regions.sources.set(Array.from(rows, (row) => row * ROW_BYTES));
  }

  /**
   * Gives each input the tape row `position` past its own, and returns the weight of what toggles in each lane. Only
   * the `lanes` count. The result lasts until the next step. The toggles of a step that is `apart` can be told from
   * the others.
   */
  step(position: number, lanes: Planes, apart = false): Int32Array {
    const { code, regions } = this.good.kernel;
    const { valid, addends, planes, sums } = regions;
    const counts = apart ? regions.countsApart : regions.toggleCounts;
    valid.set(lanes);
    const base = this.tape.byteOffset + position * ROW_BYTES;
    let column = addends.byteOffset;
    for (const { from, to, columns } of this.stretches) {
      code.clock(base, counts.byteOffset, from, to);
      for (let bit = 0; bit < columns.length; bit++) {
        code.addRows(column, columns[bit].length, planes.byteOffset + bit * ROW_BYTES);
        column += columns[bit].length * Int32Array.BYTES_PER_ELEMENT;
      }
    }
    code.takeSums(planes.byteOffset, this.sumBits, sums.byteOffset);
    return sums;
  }

  /** Counts the present values in the `lanes` as patterns under which nets are 1. */
  countOnes(lanes: Planes): void {
    const { code, regions } = this.good.kernel;
    regions.valid.set(lanes);
    code.countOnes(regions.valid.byteOffset, regions.oneCounts.byteOffset);
    this.patternsCounted += countDifferences(lanes, new Int32Array(WORDS), lanes);
  }

  netToggles(): Float64Array {
    const { toggleCounts, countsApart } = this.good.kernel.regions;
    const [counts, apart] = [asCounts(toggleCounts), asCounts(countsApart)];
    return this.forEachNet((literal) => counts[literal >> 1] + apart[literal >> 1]);
  }

  netTogglesApart(): Float64Array {
    const counts = asCounts(this.good.kernel.regions.countsApart);
    return this.forEachNet((literal) => counts[literal >> 1]);
  }

  netOnes(): Float64Array {
    const counts = asCounts(this.good.kernel.regions.oneCounts);
    return this.forEachNet((literal) =>
      literal & 1 ? this.patternsCounted - counts[literal >> 1] : counts[literal >> 1],
    );
  }

  private forEachNet(figureOf: (literal: number) => number): Float64Array {
    const { literalOf } = this.good.kernel.network;
    const figures = new Float64Array(literalOf.length);
    for (let net = 0; net < figures.length; net++) {
      figures[net] = figureOf(literalOf[net]);
    }
    return figures;
  }
}

const ROW_BYTES = 4 * WORDS;

function asCounts(region: Int32Array): Float64Array {
  return new Float64Array(region.buffer, region.byteOffset, region.length / 2);
}
