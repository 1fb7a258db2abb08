import { inputNet } from '../add-cell.js';
import type { Cell } from '../cell.js';
import { Driver, Role } from '../circuit.js';
import type { Place } from '../problem.js';
import type { Repairs } from './repairs.js';

/** The scan cells that stand in for a black box during a test. */
export interface Boundary {
  cell: Cell;
  at: Place;
  scanCells: number[];
}

/** The most inputs of a black box that one scan cell observes. */
const INPUTS_PER_CELL = 8;

/** Lets a scan cell drive each output of each black box during a test, so that no unknown value leaves it. */
export function driveBlackBoxOutputs(repairs: Repairs): Boundary[] {
  const { builder } = repairs;
  return builder.blackBoxes.map(({ cell, at }) => {
    builder.at = at;
    const scanCells = cell.type.pins.flatMap(({ name, direction }, index) => {
      const pin = cell.pins[index];
      if (direction === 'input' || pin.net === undefined) {
        return [];
      }
      const scanCell = repairs.scanCell(`${cell.name}/${name}$scan`);
      const normal = builder.addInternal(`${cell.name}/${name}`, Role.Model, Driver.Zero);
      builder.drive(pin.net, Driver.Buf, [scanCell]);
      builder.roles[pin.net] = Role.Repair;
      builder.overrides.push({ net: pin.net, normal });
      pin.net = normal;
      return [scanCell];
    });
    return { cell, at, scanCells };
  });
}

/** Lets those scan cells capture the black box's inputs, so that the logic in front of it is tested too. */
export function boundBlackBoxes(repairs: Repairs, boundaries: Boundary[]): void {
  const { builder } = repairs;
  for (const { cell, at, scanCells } of boundaries) {
    builder.at = at;
    const inputs = observableNets(repairs, cell);
    while (scanCells.length * INPUTS_PER_CELL < inputs.length) {
      scanCells.push(repairs.scanCell(`${cell.name}$scan${scanCells.length}`));
    }
    scanCells.forEach((q, index) => {
      const size = Math.ceil((inputs.length - index) / scanCells.length);
      const group = Array.from({ length: size }, (_, turn) => inputs[index + turn * scanCells.length]);
      const next = group.length > 1 ? repairs.gate(q, Driver.Xor, group) : (group[0] ?? q);
      repairs.scanCells.push({ q, next });
    });
    const message =
      `${cell.name} (${cell.type.name}) is a black box, and is not tested itself. During a test ${scanCells.length} ` +
      'added scan cells drive its outputs and observe its inputs.';
    builder.problems.push({ severity: 'info', message, at });
  }
}

/** The nets on input pins, less constants and stopped clocks. Each counts once, as an XOR would cancel a pair. */
function observableNets(repairs: Repairs, cell: Cell): number[] {
  const bySource = new Map<number, number>();
  cell.type.pins.forEach(({ direction }, pin) => {
    if (direction === 'input') {
      const net = inputNet(cell, pin);
      const { source } = repairs.originOf(net);
      const driver = repairs.builder.drivers[source];
      if (driver !== undefined && driver !== Driver.Zero && driver !== Driver.One) {
        bySource.set(source, net);
      }
    }
  });
  return [...bySource.values()];
}
