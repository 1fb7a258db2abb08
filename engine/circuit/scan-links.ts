import { inputNet } from './add-cell.js';
import { evaluate, pinsRead, settingsOf, type Cell, type Control, type Logic } from './cell.js';
import { faninsOf, inverts, Role, type Circuit, type FlipFlop } from './circuit.js';
import { scanAccessOf } from './scan-access.js';

/** How one flip-flop of a scan segment takes its bit from the one before. */
export interface ScanLink {
  flipFlop: FlipFlop;
  /** Absent for a segment's first. */
  previous?: FlipFlop;
  /** The netlist already leads `previous` to this cell's scan input, so no multiplexer is needed. */
  wired: boolean;
  /** The two are in different clock domains, so a lock-up latch stands between them. */
  lockUp: boolean;
}

export function linkSegment(circuit: Circuit, segment: readonly number[]): ScanLink[] {
  return segment.map((index, position) => {
    const flipFlop = circuit.flipFlops[index];
    if (position === 0) {
      return { flipFlop, wired: false, lockUp: false };
    }
    const previous = circuit.flipFlops[segment[position - 1]];
    const lockUp = (previous.pins?.domain ?? 0) !== (flipFlop.pins?.domain ?? 0);
    const source = scanSource(circuit, flipFlop);
    return { flipFlop, previous, lockUp, wired: !lockUp && source?.net === previous.q && !source.inverted };
  });
}

export function cellOf(circuit: Circuit, { pins }: FlipFlop): Cell | undefined {
  return pins?.cell === undefined ? undefined : circuit.cells[pins.cell];
}

/** What a flip-flop cell stores while it shifts, seen through buffers and inverters. */
function scanSource(circuit: Circuit, flipFlop: FlipFlop): { net: number; inverted: boolean } | undefined {
  const cell = cellOf(circuit, flipFlop);
  const access = cell && scanAccessOf(cell.type);
  if (!access) {
    return undefined;
  }
  let net = inputNet(cell, access.input.pin);
  let { inverted } = access.input;
  while (faninsOf(circuit, net).length === 1 && circuit.roles[net] !== Role.Repair) {
    inverted = inverted !== inverts(circuit.drivers[net]);
    net = faninsOf(circuit, net)[0];
  }
  return { net, inverted };
}

/** The pins that must be forced while the chains shift: clock gates' enables, and scan cells' enables and selects. */
export function pinsForcedInShift(circuit: Circuit, links: ScanLink[]): { cell: Cell; control: Control }[] {
  if (links.length === 0) {
    return [];
  }
  const scanned = links.flatMap(({ flipFlop }) => cellOf(circuit, flipFlop) ?? []);
  return [
    ...scanned.flatMap((cell) => (scanAccessOf(cell.type)?.forced ?? []).map((control) => ({ cell, control }))),
    ...circuit.cells.flatMap((cell) => {
      const { storage } = cell.type;
      return storage?.kind === 'clockGate' ? opening(storage.next).map((control) => ({ cell, control })) : [];
    }),
  ];
}

/** The pins to force so that a clock gate opens. Its last is preferred, which is the test enable in most libraries. */
function opening(enable: Logic): Control[] {
  const pins = pinsRead(enable);
  const open = settingsOf(pins).filter((setting) => evaluate(enable, setting) === 1);
  const controlsOf = (setting: number): Control[] => pins.map((pin) => ({ pin, active: (setting >> pin) & 1 ? 1 : 0 }));
  const suffices = ({ pin, active }: Control): boolean =>
    open.filter((setting) => ((setting >> pin) & 1) === active).length === 2 ** (pins.length - 1);
  const single = open.flatMap(controlsOf).findLast(suffices);
  return single ? [single] : controlsOf(open[0]);
}
