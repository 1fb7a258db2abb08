import fc from 'fast-check';
import type { Circuit } from '../../engine/circuit/circuit.js';
import { Driver, patternInputs } from '../../engine/circuit/circuit.js';
import { randomStimulus } from '../../engine/faults/random-stimulus.js';
import { readBench } from '../../engine/formats/bench.js';
import type { ScanCell, ScanLayout } from '../../engine/sim/stimulus.js';
import { randomBench, seededPicker } from './random-circuit.js';

/** Random circuits, in which some gates have become constants and some nets lie inside a cell. */
export function circuits(most = { inputs: 8, flipFlops: 8, gates: 70 }) {
  const size = fc.record({
    inputs: fc.integer({ min: 1, max: most.inputs }),
    outputs: fc.integer({ min: 1, max: 6 }),
    flipFlops: fc.integer({ min: 0, max: most.flipFlops }),
    gates: fc.integer({ min: 1, max: most.gates }),
  });
  return fc
    .tuple(fc.nat(), size)
    .map(([seed, size]) => roughen(readBench(randomBench(seed, size), 'random.bench'), seed));
}

function roughen(circuit: Circuit, seed: number): Circuit {
  const below = seededPicker(seed + 1);
  const { drivers, internal } = circuit;
  const fanins: number[] = [];
  const faninStart = new Int32Array(drivers.length + 1);
  drivers.forEach((driver, net) => {
    if (driver >= Driver.Buf && below(30) === 0) {
      drivers[net] = below(2) ? Driver.One : Driver.Zero;
    } else {
      fanins.push(...circuit.fanins.subarray(circuit.faninStart[net], circuit.faninStart[net + 1]));
    }
    internal[net] = Number(driver >= Driver.Buf && below(15) === 0);
    faninStart[net + 1] = fanins.length;
  });
  return { ...circuit, faninStart, fanins: Int32Array.from(fanins) };
}

/** Unequal chains in a shuffled order. Some inputs are left out of them and held. */
export function randomLayout(circuit: Circuit, seed: number): ScanLayout {
  const below = seededPicker(seed);
  const { inputs, outputs, flipFlops } = circuit;
  const cells: ScanCell[] = [
    ...outputs.map((_, captures) => ({ captures })),
    ...flipFlops.map((_, index) => ({ drives: inputs.length + index, captures: outputs.length + index })),
  ];
  inputs.forEach((net, drives) => {
    if (below(5) === 0) {
      circuit.held.set(net, below(2) ? 1 : 0);
    } else {
      cells.push({ drives });
    }
  });
  const slots: ScanCell[][] = Array.from({ length: 1 + below(4) }, () => []);
  for (const cell of cells) {
    const chain = slots[below(slots.length)];
    chain.splice(below(chain.length + 1), 0, cell);
  }
  const chains = slots.filter((chain) => chain.length > 0);
  return { chains, shifts: Math.max(...chains.map((chain) => chain.length)) };
}

/** Random tests, with scan and without, whose lengths lie on and around the edges of blocks. */
export function tests() {
  const patterns = fc.oneof(fc.constantFrom(1, 2, 511, 512, 513, 1024), fc.integer({ min: 1, max: 1300 }));
  return fc.tuple(circuits(), fc.boolean(), fc.nat(), patterns).map(([circuit, scanned, seed, patterns]) => {
    const layout = scanned ? randomLayout(circuit, seed) : undefined;
    const rows = layout ? layout.shifts * layout.chains.length : patternInputs(circuit).length;
    return { circuit, layout, rows, stimulus: randomStimulus(rows, seed), patterns };
  });
}
