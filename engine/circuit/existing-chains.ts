import { Driver, type Circuit } from './circuit.js';
import { scanAccessOf } from './scan-access.js';
import { cellOf, scanSource } from './scan-links.js';

/** A scan chain that the netlist already has. */
export interface ExistingChain {
  /** The net that feeds its first cell: usually an input. */
  source: number;
  /** From scan-in to scan-out. `inverted` says that a cell takes the complement of what stands before it. */
  cells: { flipFlop: number; inverted: boolean }[];
}

/**
 * Follows each scan cell's scan input back through buffers, inverters and lock-up latches. A chain starts at a cell that
 * no other feeds, or that shares its feeder with an earlier one. Cells that only feed themselves are in none.
 */
export function traceChains(circuit: Circuit): ExistingChain[] {
  const links = circuit.flipFlops.flatMap((flipFlop, index) => {
    const cell = cellOf(circuit, flipFlop);
    const source = cell && scanAccessOf(cell.type)?.dedicated ? scanSource(circuit, flipFlop) : undefined;
    return source ? [{ ...source, flipFlop: index, q: flipFlop.q }] : [];
  });
  const scanned = new Set(links.map(({ q }) => q));
  const followers = new Map(links.toReversed().map((link) => [link.net, link]));
  const isTied = (net: number): boolean => circuit.drivers[net] === Driver.Zero || circuit.drivers[net] === Driver.One;
  const heads = links.filter(
    (link) => !isTied(link.net) && (!scanned.has(link.net) || followers.get(link.net) !== link),
  );
  return heads
    .map((head) => {
      const cells = [head];
      for (let next = followers.get(head.q); next; next = followers.get(next.q)) {
        cells.push(next);
      }
      return { source: head.net, cells: cells.map(({ flipFlop, inverted }) => ({ flipFlop, inverted })) };
    })
    .sort((a, b) => a.source - b.source);
}
