import type { Cell } from './cell.js';
import { Driver, type Circuit, type FlipFlop, type Signal } from './circuit.js';
import type { Draft } from './draft.js';

/** The circuit whose nets are the draft's in the order `sorted`, less the aliases. It takes over the draft's cells. */
export function renumber(draft: Draft, sorted: Int32Array): Circuit {
  const { order, aliases, numbers } = numberNets(draft, sorted);
  draft.cells.forEach((cell) => movePins(cell, numbers));
  const renumbered = (net: number): number => numbers[net];
  const inputs = draft.ports.filter((port) => port.direction === 'input').flatMap((port) => port.nets);
  return {
    name: draft.name,
    ...packKinds(draft, order),
    ...packFanins(draft, order, numbers),
    names: chooseNames(draft, order, aliases, numbers),
    ...packPlaces(draft, order),
    ports: draft.ports.map((port) => ({ ...port, nets: port.nets.map(renumbered) })),
    inputs: inputs.filter((net) => !draft.clocks.has(net)).map(renumbered),
    outputs: draft.outputs.map(({ name, net }) => ({ name, net: numbers[net] })),
    flipFlops: draft.flipFlops.map((flipFlop) => renumberFlipFlop(flipFlop, numbers)),
    clocks: inputs.filter((net) => draft.clocks.has(net)).map(renumbered),
    held: new Map([...draft.held].map(([net, value]) => [numbers[net], value])),
    cells: draft.cells,
    overrides: draft.overrides.map((override) => ({
      ...override,
      net: numbers[override.net],
      normal: numbers[override.normal],
    })),
  };
}

/** The nets that stay and the aliases, each in the order `sorted`, and every net's new number. */
function numberNets(draft: Draft, sorted: Int32Array): { order: Int32Array; aliases: number[]; numbers: Int32Array } {
  const isAlias = new Uint8Array(sorted.length);
  draft.aliases.forEach((net) => (isAlias[net] = 1));
  const order = new Int32Array(sorted.length - draft.aliases.size);
  const numbers = new Int32Array(sorted.length);
  const aliases: number[] = [];
  for (let position = 0; position < sorted.length; position++) {
    const net = sorted[position];
    if (isAlias[net]) {
      numbers[net] = numbers[draft.fanins.at(net, 0)];
      aliases.push(net);
    } else {
      numbers[net] = position - aliases.length;
      order[numbers[net]] = net;
    }
  }
  return { order, aliases, numbers };
}

/** What synthesis tools and Bistro's readers call the nets that the designer did not name. */
const MADE_UP = /(^|\/)_\d+_$|\$/;

/** A net keeps the name that its driver gives it, unless that is made up and an alias offers a better one. */
function chooseNames(draft: Draft, order: Int32Array, aliases: number[], numbers: Int32Array): string[] {
  const names = new Array<string>(order.length);
  order.forEach((net, position) => (names[position] = draft.names[net]));
  for (const alias of aliases) {
    const net = numbers[alias];
    const isFree = !draft.internal[order[net]] && draft.drivers[order[net]] !== Driver.Input;
    if (isFree && MADE_UP.test(names[net]) && !MADE_UP.test(draft.names[alias])) {
      names[net] = draft.names[alias];
    }
  }
  return names;
}

export function renumberFlipFlop({ q, next, pins }: FlipFlop, numbers: Int32Array): FlipFlop {
  const flipFlop: FlipFlop = { q: numbers[q], next: numbers[next] };
  if (pins) {
    const moved = <T extends Signal>(signal: T): T => ({ ...signal, net: numbers[signal.net] });
    const clock = pins.clock && moved(pins.clock);
    const port = pins.port === undefined ? undefined : numbers[pins.port];
    flipFlop.pins = { ...pins, port, data: numbers[pins.data], clock, resets: pins.resets.map(moved) };
  }
  return flipFlop;
}

export function renumberCell({ name, type, pins }: Cell, numbers: Int32Array): Cell {
  const cell = { name, type, pins: pins.map(({ net, reader, position }) => ({ net, reader, position })) };
  movePins(cell, numbers);
  return cell;
}

function movePins(cell: Cell, numbers: Int32Array): void {
  for (const pin of cell.pins) {
    pin.net = pin.net === undefined ? undefined : numbers[pin.net];
    pin.reader = pin.reader === undefined ? undefined : numbers[pin.reader];
  }
}

function packKinds(draft: Draft, order: Int32Array): Pick<Circuit, 'drivers' | 'internal' | 'roles'> {
  const drivers = new Uint8Array(order.length);
  const internal = new Uint8Array(order.length);
  const roles = new Uint8Array(order.length);
  for (let position = 0; position < order.length; position++) {
    const net = order[position];
    drivers[position] = draft.drivers[net] ?? Driver.Zero;
    internal[position] = draft.internal[net] ? 1 : 0;
    roles[position] = draft.roles[net];
  }
  return { drivers, internal, roles };
}

function packFanins(draft: Draft, order: Int32Array, numbers: Int32Array): Pick<Circuit, 'faninStart' | 'fanins'> {
  const faninStart = new Int32Array(order.length + 1);
  for (let position = 0; position < order.length; position++) {
    faninStart[position + 1] = faninStart[position] + draft.fanins.count(order[position]);
  }
  const fanins = new Int32Array(faninStart[order.length]);
  for (let position = 0; position < order.length; position++) {
    for (let pin = faninStart[position]; pin < faninStart[position + 1]; pin++) {
      fanins[pin] = numbers[draft.fanins.at(order[position], pin - faninStart[position])];
    }
  }
  return { faninStart, fanins };
}

/** The files stand in the order of their first nets. */
function packPlaces({ places }: Draft, order: Int32Array): Pick<Circuit, 'files' | 'fileOf' | 'lineOf'> {
  const files: string[] = [];
  const fileNumbers: number[] = [];
  const fileOf = new Uint16Array(order.length);
  const lineOf = new Int32Array(order.length);
  for (let position = 0; position < order.length; position++) {
    const file = places.fileAt(order[position]);
    fileOf[position] = fileNumbers[file] ??= files.push(places.files[file]) - 1;
    lineOf[position] = places.lineAt(order[position]);
  }
  return { files, fileOf, lineOf };
}
