import type { CircuitBuilder } from './builder.js';
import { templateOf, type TemplateGate } from './cell-template.js';
import type { Cell, CellType, Control, Storage } from './cell.js';
import { Driver, Role, type Signal } from './circuit.js';

/** Adds an instance of `type`, with the gates that model it. `nets` holds each pin's net, if it has one. */
export function addCell(
  builder: CircuitBuilder,
  name: string,
  type: CellType,
  nets: readonly (number | undefined)[],
): void {
  // An open input gets a net with no driver, which is an error only if something depends on it.
  const pins = type.pins.map((pin, index) => ({
    net: nets[index] ?? (pin.direction === 'input' ? builder.freshNet(`${name}/${pin.name}`) : undefined),
    reader: undefined,
    position: 0,
  }));
  const cell: Cell = { name, type, pins };
  builder.cells.push(cell);
  if (type.blackBox) {
    builder.blackBoxes.push({ cell, at: builder.at });
    return;
  }
  const { gates, next } = templateOf(type);
  const state = type.storage ? builder.freshNet(name, true) : -1;
  const signals = [...pins.map((pin) => pin.net ?? -1), state];
  for (const gate of gates) {
    signals.push(addGate(builder, cell, gate, signals));
  }
  if (type.storage && next !== undefined) {
    addStorage(builder, cell, type.storage, state, signals[next]);
  }
}

function addGate(builder: CircuitBuilder, cell: Cell, gate: TemplateGate, signals: number[]): number {
  const { driver, pin } = gate;
  const fanins = gate.fanins.map((signal) => signals[signal]);
  const output = pin === undefined ? undefined : cell.pins[pin].net;
  const isTriState = pin !== undefined && cell.type.pins[pin].enable !== undefined;
  const net = output === undefined || isTriState ? builder.cellNet(cell.name, signals.length) : output;
  builder.drive(net, driver, fanins);
  builder.roles[net] = Role.Model;
  if (output !== undefined && isTriState) {
    const drivers = builder.buses.get(output) ?? [];
    drivers.push({ cell, pin, value: net, at: builder.at });
    builder.buses.set(output, drivers);
  }
  gate.fanins.forEach((signal, position) => {
    if (signal < cell.pins.length) {
      cell.pins[signal].reader = net;
      cell.pins[signal].position = position;
    }
  });
  return net;
}

function addStorage(builder: CircuitBuilder, cell: Cell, storage: Storage, state: number, data: number): void {
  builder.roles[state] = Role.Model;
  builder.addRegister({
    kind: storage.kind,
    state,
    data,
    clock: signalAt(cell, storage.clock),
    resets: storage.resets.map((reset) => ({ ...signalAt(cell, reset), value: reset.value })),
    cell: builder.cells.length - 1,
  });
}

export function signalAt(cell: Cell, { pin, active }: Control): Signal {
  return { net: inputNet(cell, pin), active };
}

export function inputNet(cell: Cell, pin: number): number {
  const { net } = cell.pins[pin];
  if (net === undefined) {
    throw new Error(`Pin ${pin} of ${cell.name} is no input.`);
  }
  return net;
}

/** Moves an input pin to another net. */
export function reconnect(builder: CircuitBuilder, cell: Cell, pin: number, net: number): void {
  const { reader, position } = cell.pins[pin];
  cell.pins[pin].net = net;
  if (reader !== undefined) {
    builder.fanins.replace(reader, position, net);
  }
}

/** A gate that reads a control pin, and so is its fault site. It gives 1 while the pin is at `level`. */
export function readPin(builder: CircuitBuilder, cell: Cell, pin: number, level: number): number {
  const name = `${cell.name}/${cell.type.pins[pin].name}`;
  const reader = builder.addInternal(name, Role.Model, level ? Driver.Buf : Driver.Not, [inputNet(cell, pin)]);
  cell.pins[pin].reader ??= reader;
  return reader;
}
