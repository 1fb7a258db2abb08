import { templateOf } from '../circuit/cell-template.js';
import type { Cell } from '../circuit/cell.js';
import type { Circuit } from '../circuit/circuit.js';

export interface PinSite {
  cell: Cell;
  pin: number;
}

/** Where the pins of library cells stand among a circuit's lines. */
export interface CellPins {
  /** By the index into `circuit.fanins`. */
  inputs: Map<number, PinSite>;
  /** By the net that they drive. */
  outputs: Map<number, PinSite>;
}

const known = new WeakMap<Circuit, CellPins>();

/** Clock pins, open outputs and the cells of a clock tree are left out, as they have no faults. */
export function cellPinsOf(circuit: Circuit): CellPins {
  let sites = known.get(circuit);
  if (!sites) {
    sites = { inputs: new Map(), outputs: new Map() };
    for (const cell of circuit.cells) {
      addSites(circuit, cell, sites);
    }
    known.set(circuit, sites);
  }
  return sites;
}

function addSites(circuit: Circuit, cell: Cell, { inputs, outputs }: CellPins): void {
  let isTested = cell.type.storage !== undefined;
  cell.pins.forEach(({ net }, pin) => {
    if (cell.type.pins[pin].direction === 'output' && net !== undefined && !circuit.internal[net]) {
      outputs.set(net, { cell, pin });
      isTested = true;
    }
  });
  cell.pins.forEach(({ net = 0, reader, position }, pin) => {
    // The model of a black box reads its clock as it does any pin.
    const isClock = cell.type.blackBox && circuit.internal[net];
    if (isTested && reader !== undefined && !isClock) {
      inputs.set(circuit.faninStart[reader] + position, { cell, pin });
    }
  });
}

export function pinName({ cell, pin }: PinSite): string {
  return `${cell.name}/${cell.type.pins[pin].name}`;
}

/** Whether the pin belongs to one AND, OR, XOR or buffer, whose faults collapse like a primitive's. */
export function isPlain({ cell }: PinSite): boolean {
  return templateOf(cell.type).plain;
}
