import type { Cell } from './cell.js';
import { Driver, type Circuit, type FlipFlop, type Signal } from './circuit.js';
import type { Draft } from './draft.js';

/** The circuit whose nets are the draft's in the order `sorted`, less the aliases. */
export function renumber(draft: Draft, sorted: number[]): Circuit {
  const order = sorted.filter((net) => !draft.aliases.has(net));
  const numbers = new Int32Array(sorted.length);
  order.forEach((net, position) => (numbers[net] = position));
  const aliases = sorted.filter((net) => draft.aliases.has(net));
  aliases.forEach((net) => (numbers[net] = numbers[draft.fanins[net][0]]));
  const renumbered = (net: number): number => numbers[net];
  const inputs = draft.ports.filter((port) => port.direction === 'input').flatMap((port) => port.nets);
  return {
    name: draft.name,
    drivers: new Uint8Array(order.map((net) => draft.drivers[net] ?? Driver.Zero)),
    ...packFanins(draft, order, numbers),
    names: chooseNames(draft, order, aliases, numbers),
    internal: new Uint8Array(order.map((net) => Number(draft.internal[net]))),
    ...packPlaces(draft, order),
    ports: draft.ports.map((port) => ({ ...port, nets: port.nets.map(renumbered) })),
    inputs: inputs.filter((net) => !draft.clocks.has(net)).map(renumbered),
    outputs: draft.outputs.map(({ name, net }) => ({ name, net: numbers[net] })),
    flipFlops: draft.flipFlops.map((flipFlop) => renumberFlipFlop(flipFlop, numbers)),
    clocks: inputs.filter((net) => draft.clocks.has(net)).map(renumbered),
    held: new Map([...draft.held].map(([net, value]) => [numbers[net], value])),
    roles: new Uint8Array(order.map((net) => draft.roles[net])),
    cells: draft.cells.map((cell) => renumberCell(cell, numbers)),
    overrides: draft.overrides.map((override) => ({
      ...override,
      net: numbers[override.net],
      normal: numbers[override.normal],
    })),
  };
}

/** What synthesis tools and Bistro's readers call the nets that the designer did not name. */
const MADE_UP = /(^|\/)_\d+_$|\$/;

/** A net keeps the name that its driver gives it, unless that is made up and an alias offers a better one. */
function chooseNames(draft: Draft, order: number[], aliases: number[], numbers: Int32Array): string[] {
  const names = order.map((net) => draft.names[net]);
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
  const moved = <T extends Signal>(signal: T): T => ({ ...signal, net: numbers[signal.net] });
  if (pins) {
    const clock = pins.clock && moved(pins.clock);
    const port = pins.port === undefined ? undefined : numbers[pins.port];
    flipFlop.pins = { ...pins, port, data: numbers[pins.data], clock, resets: pins.resets.map(moved) };
  }
  return flipFlop;
}

export function renumberCell({ name, type, pins }: Cell, numbers: Int32Array): Cell {
  const moved = (net: number | undefined): number | undefined => (net === undefined ? undefined : numbers[net]);
  return {
    name,
    type,
    pins: pins.map(({ net, reader, position }) => ({ net: moved(net), reader: moved(reader), position })),
  };
}

function packFanins(draft: Draft, order: number[], numbers: Int32Array): Pick<Circuit, 'faninStart' | 'fanins'> {
  const faninStart = new Int32Array(order.length + 1);
  order.forEach((net, position) => (faninStart[position + 1] = faninStart[position] + draft.fanins[net].length));
  const fanins = new Int32Array(faninStart[order.length]);
  let filled = 0;
  for (const net of order) {
    for (const fanin of draft.fanins[net]) {
      fanins[filled++] = numbers[fanin];
    }
  }
  return { faninStart, fanins };
}

function packPlaces(draft: Draft, order: number[]): Pick<Circuit, 'files' | 'fileOf' | 'lineOf'> {
  const files = new Map<string, number>();
  const fileOf = new Uint16Array(order.length);
  const lineOf = new Int32Array(order.length);
  order.forEach((net, position) => {
    const { file, line } = draft.places[net];
    fileOf[position] = files.get(file) ?? files.size;
    files.set(file, fileOf[position]);
    lineOf[position] = line;
  });
  return { files: [...files.keys()], fileOf, lineOf };
}
