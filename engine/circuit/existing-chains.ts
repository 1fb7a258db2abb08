import { inputNet } from './add-cell.js';
import { Driver, faninsOf, inverts, Role, type Circuit, type FlipFlop } from './circuit.js';
import { scanAccessOf } from './scan-access.js';
import { cellOf } from './scan-links.js';

/** A scan chain that the netlist already has. */
export interface ExistingChain {
  /** The net that feeds its first cell: usually an input. */
  source: number;
  /** From scan-in to scan-out. `inverted` says that a cell takes the complement of what stands before it. */
  cells: { flipFlop: number; inverted: boolean }[];
}

/**
 * Follows each scan cell's scan input back through buffers, inverters, lock-up latches, and gates that the held inputs
 * and the scan enables make transparent. A chain starts at a cell that no other feeds, or that shares its feeder with an
 * earlier one.
 */
export function traceChains(circuit: Circuit): ExistingChain[] {
  const values = valuesInShift(circuit);
  const links = circuit.flipFlops.flatMap((flipFlop, index) => {
    const [input] = scanPins(circuit, flipFlop);
    const origin = input && traceBack(circuit, values, input.net);
    const isFed = origin && values[origin.net] === UNKNOWN;
    return isFed
      ? [{ from: origin.net, q: flipFlop.q, flipFlop: index, inverted: origin.inverted === (input.level === 1) }]
      : [];
  });
  const scanned = new Set(links.map(({ q }) => q));
  const followers = new Map(links.toReversed().map((link) => [link.from, link]));
  const heads = links.filter((link) => !scanned.has(link.from) || followers.get(link.from) !== link);
  return heads
    .map((head) => {
      const cells = [head];
      for (let next = followers.get(head.q); next; next = followers.get(next.q)) {
        cells.push(next);
      }
      return { source: head.from, cells: cells.map(({ flipFlop, inverted }) => ({ flipFlop, inverted })) };
    })
    .sort((a, b) => a.source - b.source);
}

const UNKNOWN = 2;

/** A scan cell's scan input, with the level that stores a 1, and then its enables, with the levels that shift. */
function scanPins(circuit: Circuit, flipFlop: FlipFlop): { net: number; level: number }[] {
  const cell = cellOf(circuit, flipFlop);
  const access = cell && scanAccessOf(cell.type);
  if (!access?.dedicated || !cell) {
    return [];
  }
  const controls = [{ pin: access.input.pin, active: Number(!access.input.inverted) }, ...access.forced];
  return controls.map(({ pin, active }) => ({ net: inputNet(cell, pin), level: active }));
}

/** 0, 1 or `UNKNOWN` for each net, while the netlist's own chains shift. */
function valuesInShift(circuit: Circuit): Uint8Array {
  const values = new Uint8Array(circuit.drivers.length).fill(UNKNOWN);
  const enables = circuit.flipFlops.flatMap((flipFlop) => scanPins(circuit, flipFlop).slice(1));
  const sources = enables.map(({ net, level }) => ({ ...traceBack(circuit, values, net), level }));
  circuit.held.forEach((value, net) => (values[net] = value));
  for (const { net, inverted, level } of sources.filter(({ net }) => circuit.drivers[net] === Driver.Input)) {
    values[net] = level ^ Number(inverted);
  }
  circuit.drivers.forEach((driver: Driver, net) => {
    if (driver >= Driver.Zero) {
      const inputs = Array.from(faninsOf(circuit, net), (fanin) => values[fanin]);
      values[net] = gateValue(driver, inputs);
    }
  });
  return values;
}

function gateValue(driver: Driver, inputs: number[]): number {
  const inversion = Number(inverts(driver));
  const controlling = driver === Driver.Or || driver === Driver.Nor ? 1 : 0;
  if (inputs.length === 0) {
    return Number(driver === Driver.One);
  }
  if (isParity(driver)) {
    return inputs.includes(UNKNOWN) ? UNKNOWN : inputs.reduce((parity, input) => parity ^ input, inversion);
  }
  if (inputs.includes(controlling)) {
    return controlling ^ inversion;
  }
  return inputs.includes(UNKNOWN) ? UNKNOWN : controlling ^ 1 ^ inversion;
}

function isParity(driver: Driver): boolean {
  return driver === Driver.Xor || driver === Driver.Xnor;
}

function traceBack(circuit: Circuit, values: Uint8Array, start: number): { net: number; inverted: boolean } {
  let net = start;
  let inverted = false;
  for (;;) {
    const fanins = faninsOf(circuit, net);
    const open = fanins.filter((fanin) => values[fanin] === UNKNOWN);
    if (open.length !== 1 || values[net] !== UNKNOWN || circuit.roles[net] === Role.Repair) {
      return { net, inverted };
    }
    const ones = isParity(circuit.drivers[net]) ? fanins.filter((fanin) => values[fanin] === 1).length : 0;
    inverted = inverted !== (inverts(circuit.drivers[net]) !== (ones % 2 === 1));
    [net] = open;
  }
}
