import { patternInputs } from '../../circuit/circuit.js';
import { randomStimulus } from '../../faults/random-stimulus.js';
import { BlockSimulator } from '../../sim/block-simulator.js';
import { rowOf } from '../../sim/planes.js';
import type { ScanLayout } from '../../sim/stimulus.js';
import { loadedRow, WORDS } from '../../sim/stimulus.js';
import type { OrderSite } from '../method.js';

export const TASK = 'Ordering the scan cells';

/** For each chain, the old positions of its cells in their new order, from scan-in. */
export type Order = number[][];

/** One bit for each of some random patterns: what a cell was loaded with, and what it then captured. */
export interface CellSample {
  loaded: Int32Array;
  captured: Int32Array;
  /** The net that the cell drives, if any. */
  net?: number;
}

const SAMPLE_BLOCKS = 16;

export function layoutIn(layout: ScanLayout, order: Order): ScanLayout {
  return {
    ...layout,
    chains: order.map((positions, chain) => positions.map((position) => layout.chains[chain][position])),
  };
}

/** By chain and old position. */
export async function sampleCells({ circuit, layout, pace }: OrderSite): Promise<CellSample[][]> {
  const simulator = new BlockSimulator(circuit, randomStimulus(layout.shifts * layout.chains.length), layout);
  const nets = patternInputs(circuit);
  const bits = (): Int32Array => new Int32Array(SAMPLE_BLOCKS * WORDS);
  const sample = layout.chains.map((cells) =>
    cells.map(({ drives }) => ({
      loaded: bits(),
      captured: bits(),
      net: drives === undefined ? undefined : nets[drives],
    })),
  );
  for (let block = 0; block < SAMPLE_BLOCKS; block++) {
    simulator.simulate(block);
    layout.chains.forEach((cells, chain) => {
      cells.forEach(({ captures }, position) => {
        const loaded = rowOf(simulator.stimulusPlanes, loadedRow(layout, chain, position));
        sample[chain][position].loaded.set(loaded, block * WORDS);
        sample[chain][position].captured.set(
          captures === undefined ? loaded : rowOf(simulator.outputs, captures),
          block * WORDS,
        );
      });
    });
    await pace.breathe();
  }
  return sample;
}
