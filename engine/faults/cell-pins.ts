import { templateOf } from '../circuit/cell-template.js';
import type { Cell } from '../circuit/cell.js';
import type { Circuit } from '../circuit/circuit.js';

export interface PinSite {
  cell: Cell;
  pin: number;
}

/** Some of the pins of library cells, each under a number. */
export class PinSites {
  /** 1 + the index of the cell, or 0 for no pin. */
  private readonly cellAt: Int32Array;
  private readonly pinAt: Int32Array;

  /** The numbers are below `size`. */
  constructor(
    private readonly cells: Cell[],
    size: number,
  ) {
    this.cellAt = new Int32Array(cells.length > 0 ? size : 0);
    this.pinAt = new Int32Array(this.cellAt.length);
  }

  get(key: number): PinSite | undefined {
    const cell = key >= 0 && key < this.cellAt.length ? this.cellAt[key] : 0;
    return cell > 0 ? { cell: this.cells[cell - 1], pin: this.pinAt[key] } : undefined;
  }

  set(key: number, cell: number, pin: number): void {
    this.cellAt[key] = cell + 1;
    this.pinAt[key] = pin;
  }
}

/** Where the pins of library cells stand among a circuit's lines. */
export interface CellPins {
  /** By the index into `circuit.fanins`. */
  inputs: PinSites;
  /** By the net that they drive. */
  outputs: PinSites;
}

const known = new WeakMap<Circuit, CellPins>();

/** Clock pins, open outputs and the cells of a clock tree are left out, as they have no faults. */
export function cellPinsOf(circuit: Circuit): CellPins {
  let sites = known.get(circuit);
  if (!sites) {
    const { cells, fanins, drivers } = circuit;
    sites = { inputs: new PinSites(cells, fanins.length), outputs: new PinSites(cells, drivers.length) };
    for (let index = 0; index < cells.length; index++) {
      addSites(circuit, index, sites);
    }
    known.set(circuit, sites);
  }
  return sites;
}

function addSites(circuit: Circuit, index: number, { inputs, outputs }: CellPins): void {
  const cell = circuit.cells[index];
  let isTested = cell.type.storage !== undefined;
  cell.pins.forEach(({ net }, pin) => {
    if (cell.type.pins[pin].direction === 'output' && net !== undefined && !circuit.internal[net]) {
      outputs.set(net, index, pin);
      isTested = true;
    }
  });
  cell.pins.forEach(({ net = 0, reader, position }, pin) => {
    // The model of a black box reads its clock as it does any pin.
    const isClock = cell.type.blackBox && circuit.internal[net];
    if (isTested && reader !== undefined && !isClock) {
      inputs.set(circuit.faninStart[reader] + position, index, pin);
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
