import type { Circuit } from '../../circuit/circuit.js';
import { cellOf } from '../../circuit/scan-links.js';
import type { SequentialSetup } from '../../sim/sequential/sequence.js';
import { cellPinsOf } from '../cell-pins.js';
import type { FaultList } from '../stuck-at.js';

/**
 * The test-only clear stands in front of a library cell, so a fault on one of the cell's pins can defeat it. For each
 * such fault this gives the flip-flops that a reset then leaves unknown.
 */
export function spoiledClears(
  circuit: Circuit,
  faults: FaultList,
  { cleared }: SequentialSetup,
): Map<number, number[]> {
  const { inputs } = cellPinsOf(circuit);
  const byCell = new Map(cleared.map((flipFlop) => [cellOf(circuit, circuit.flipFlops[flipFlop]), [flipFlop]]));
  const spoiled = new Map<number, number[]>();
  faults.sink.forEach((sink, fault) => {
    const cell = inputs.get(sink)?.cell;
    const flipFlops = cell?.type.storage?.kind === 'clockGate' ? cleared : cell && byCell.get(cell);
    if (flipFlops?.length) {
      spoiled.set(fault, flipFlops);
    }
  });
  return spoiled;
}
