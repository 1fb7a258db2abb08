import { range } from '../math/bits.js';
import type { Entry } from '../math/cholesky.js';
import { Cholesky } from '../math/cholesky.js';
import type { Constants } from './constants.js';

/** A network of resistors. Currents drawn from its nodes make them droop below the supply. */
export interface Mesh {
  nodes: number;
  resistors: Resistor[];
}

export interface Resistor {
  /** A node, or `SUPPLY`. */
  from: number;
  to: number;
  ohms: number;
}

export const SUPPLY = -1;

export interface Size {
  columns: number;
  rows: number;
}

/** A mesh of `columns` by `rows` on each tier. Bumps and power vias are spread evenly; only the top tier has bumps. */
export interface Grid extends Size {
  tiers: number;
  bumps: Size;
  vias: Size;
}

/** Turns amperes at each node into volts of droop, in place. No node may float. */
export function meshSolver({ nodes, resistors }: Mesh): Cholesky {
  const entries = resistors.flatMap(({ from, to, ohms }): Entry[] => {
    const own = [from, to].filter((node) => node !== SUPPLY).map((row) => ({ row, column: row, value: 1 / ohms }));
    return from === SUPPLY ? own : [...own, { row: from, column: to, value: -1 / ohms }];
  });
  return new Cholesky(nodes, entries);
}

/** The nodes that have no path to the supply. */
export function floatingNodes({ nodes, resistors }: Mesh): number[] {
  const neighbours = new Map([SUPPLY, ...range(nodes)].map((node) => [node, [] as number[]]));
  for (const { from, to } of resistors) {
    neighbours.get(from)?.push(to);
    neighbours.get(to)?.push(from);
  }
  const reached = new Set([SUPPLY]);
  for (const node of reached) {
    neighbours.get(node)?.forEach((next) => reached.add(next));
  }
  return range(nodes).filter((node) => !reached.has(node));
}

export function meshOf(grid: Grid, constants: Constants): Mesh {
  const { columns, rows, tiers } = grid;
  const nodes = columns * rows * tiers;
  const ohms = constants.segment_resistance;
  const across = range(nodes).filter((node) => Math.floor(node / tiers) % columns > 0);
  const down = range(nodes).slice(columns * tiers);
  const vias = tiers > 1 ? spreadOver(grid, grid.vias) : [];
  return {
    nodes,
    resistors: [
      ...across.map((to) => ({ from: to - tiers, to, ohms })),
      ...down.map((to) => ({ from: to - columns * tiers, to, ohms })),
      ...spreadOver(grid, grid.bumps).map((to) => ({ from: SUPPLY, to, ohms: constants.bump_resistance })),
      ...vias.map((from) => ({ from, to: from + 1, ohms: constants.via_resistance })),
    ],
  };
}

/** The tiers take turns in the numbering, which keeps the solver's band narrow. `x` and `y` run from 0 to 1. */
export function nodeAt(grid: Grid, x: number, y: number, tier: number): number {
  return cellAt(grid, x, y) * grid.tiers + tier;
}

/** Which of so many equal parts of the die a point lies in, counted row by row. */
export function cellAt({ columns, rows }: Size, x: number, y: number): number {
  const part = (position: number, parts: number): number => Math.min(parts - 1, Math.floor(position * parts));
  return part(y, rows) * columns + part(x, columns);
}

function spreadOver(grid: Grid, { columns, rows }: Size): number[] {
  return range(rows).flatMap((row) =>
    range(columns).map((column) => nodeAt(grid, (column + 0.5) / columns, (row + 0.5) / rows, 0)),
  );
}
