/** Stands in for a layout where the user has none. */
import { range } from '../math/bits.js';
import { Random } from '../math/random.js';
import type { Pace } from '../sim/pace.js';
import type { Hypergraph } from './bisection.js';
import { bisect, subgraph } from './bisection.js';
import { cellAt } from './mesh.js';

/** From 0 to 1 across the die. */
export interface Positions {
  x: Float32Array;
  y: Float32Array;
}

const CELLS_PER_BIN = 512;
/** Fewer cells than this are split in the order that they have. */
const LEAST_TO_CUT = 12;

/** Halves the die again and again, across and down in turn, with few nets over each cut. */
export async function placeByMinCut(graph: Hypergraph, seed: number, pace: Pace): Promise<Positions> {
  const random = new Random(seed);
  const count = graph.netsOf.length;
  const axes = [0, 1].map(() => new Float32Array(count).fill(0.5));
  let regions = [range(count)];
  for (let level = 0; regions.length > 0; level++) {
    pace.report('Placing cells', Math.min(1, level / Math.log2(count + 1)));
    const axis = axes[level % 2];
    const step = 0.25 / 2 ** (level >> 1);
    const halves: number[][] = [];
    for (const cells of regions) {
      await pace.breathe();
      const centre = axis[cells[0]];
      const side = orientedCut(graph, cells, random, (other) => Math.sign(axis[other] - centre));
      cells.forEach((cell, index) => (axis[cell] += side[index] ? step : -step));
      halves.push(...[0, 1].map((half) => cells.filter((_, index) => side[index] === half)));
    }
    regions = halves.filter((cells) => cells.length > 1);
  }
  return { x: axes[0], y: axes[1] };
}

/** Splits each bin of the die between the tiers, so that both are equally full everywhere. */
export function splitTiers(graph: Hypergraph, { x, y }: Positions, seed: number): Uint8Array {
  const random = new Random(seed);
  const columns = Math.ceil(Math.sqrt(x.length / CELLS_PER_BIN));
  const bins = range(columns * columns).map((): number[] => []);
  x.forEach((_, cell) => bins[cellAt({ columns, rows: columns }, x[cell], y[cell])].push(cell));
  const signs = new Int8Array(x.length);
  for (const cells of bins) {
    const side = orientedCut(graph, cells, random, (other) => signs[other]);
    cells.forEach((cell, index) => (signs[cell] = 2 * side[index] - 1));
  }
  return Uint8Array.from(signs, (sign) => Number(sign > 0));
}

/** Side 1 is the half that cells outside pull on more. `pull` is 1 or -1 for those, and 0 for the cells being cut. */
function orientedCut(graph: Hypergraph, cells: number[], random: Random, pull: (cell: number) => number): Uint8Array {
  const side =
    cells.length < LEAST_TO_CUT
      ? Uint8Array.from(cells, (_, index) => Number(2 * index >= cells.length))
      : bisect(subgraph(graph, cells), random);
  let agreement = 0;
  cells.forEach((cell, index) => {
    for (const net of graph.netsOf[cell]) {
      const members = graph.cellsOn[net];
      agreement += ((2 * side[index] - 1) * members.reduce((sum, other) => sum + pull(other), 0)) / members.length;
    }
  });
  return agreement < 0 ? side.map((bit) => bit ^ 1) : side;
}
