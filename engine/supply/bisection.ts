import { sumOf } from '../math/lists.js';
import type { Random } from '../math/random.js';

/** Nets and the cells on them, both ways round. */
export interface Hypergraph {
  cellsOn: number[][];
  netsOf: number[][];
}

const MOST_PASSES = 4;
/** How far a side may be from half of the cells. */
const IMBALANCE = 0.02;

/** Splits the cells into two nearly equal sides, 0 and 1, with few nets between them (Fiduccia and Mattheyses). */
export function bisect(graph: Hypergraph, random: Random): Uint8Array {
  const side = growHalf(graph, random);
  let passes = 0;
  while (passes < MOST_PASSES && new Pass(graph, side).run()) {
    passes++;
  }
  return side;
}

export function hypergraphOf(cells: number, cellsOn: number[][]): Hypergraph {
  const netsOf = Array.from({ length: cells }, (): number[] => []);
  cellsOn.forEach((members, net) => members.forEach((cell) => netsOf[cell].push(net)));
  return { cellsOn, netsOf };
}

/** The graph among some cells alone, which are numbered anew in their order. */
export function subgraph({ netsOf }: Hypergraph, cells: number[]): Hypergraph {
  const inside = new Map<number, number[]>();
  cells.forEach((cell, index) => {
    for (const net of netsOf[cell]) {
      const members = inside.get(net) ?? [];
      members.push(index);
      inside.set(net, members);
    }
  });
  const nets = [...inside.values()].filter((members) => members.length > 1);
  return hypergraphOf(cells.length, nets);
}

/** A breadth-first search from a random cell takes half of the cells. */
function growHalf({ cellsOn, netsOf }: Hypergraph, random: Random): Uint8Array {
  const cells = netsOf.length;
  const side = new Uint8Array(cells);
  const taken: number[] = [];
  const take = (cell: number): void => {
    if (!side[cell] && taken.length < cells >> 1) {
      side[cell] = 1;
      taken.push(cell);
    }
  };
  for (let head = 0, start = random.below(cells); taken.length < cells >> 1;) {
    if (head === taken.length) {
      take(start++ % cells);
    } else {
      netsOf[taken[head++]].forEach((net) => cellsOn[net].forEach(take));
    }
  }
  return side;
}

/** Moves every cell once, the most gainful first, and keeps the moves up to the best cut seen. */
class Pass {
  /** The cells of each net on each side, at `2 * net + side`. */
  private readonly counts: Int32Array;
  private readonly gains: Int32Array;
  private readonly locked: Uint8Array;
  /** For each side, a stack of cells for each gain. An entry that is out of date is dropped when it comes up. */
  private readonly buckets: (number[] | undefined)[][] = [[], []];
  private readonly mostGain: number;

  constructor(
    private readonly graph: Hypergraph,
    private readonly side: Uint8Array,
  ) {
    const counts = new Int32Array(2 * graph.cellsOn.length);
    this.counts = counts;
    this.gains = new Int32Array(side.length);
    this.locked = new Uint8Array(side.length);
    this.mostGain = graph.netsOf.reduce((most, nets) => Math.max(most, nets.length), 0);
    graph.cellsOn.forEach((cells, net) => cells.forEach((cell) => counts[2 * net + side[cell]]++));
    graph.netsOf.forEach((nets, cell) => {
      const gainOn = (at: number): number => Number(counts[at] === 1) - Number(counts[at ^ 1] === 0);
      this.addGain(cell, sumOf(nets.map((net) => gainOn(2 * net + side[cell]))));
    });
  }

  /** Whether the cut has become smaller. */
  run(): boolean {
    const { side, gains } = this;
    const allowed = Math.max(1, IMBALANCE * side.length);
    const moved: number[] = [];
    let excess = sumOf(side) - side.length / 2;
    let [gained, best, kept] = [0, 0, 0];
    for (;;) {
      const up = excess + 1 <= allowed ? this.bestOn(0) : -1;
      const down = excess - 1 >= -allowed ? this.bestOn(1) : -1;
      const cell = up < 0 || (down >= 0 && gains[down] > gains[up]) ? down : up;
      if (cell < 0) {
        break;
      }
      gained += gains[cell];
      excess += side[cell] ? -1 : 1;
      this.move(cell);
      moved.push(cell);
      if (gained > best) {
        [best, kept] = [gained, moved.length];
      }
    }
    moved.slice(kept).forEach((cell) => (side[cell] ^= 1));
    return best > 0;
  }

  private bestOn(side: number): number {
    const buckets = this.buckets[side];
    while (buckets.length > 0) {
      const stack = buckets[buckets.length - 1];
      if (!stack?.length) {
        buckets.pop();
        continue;
      }
      const cell = stack[stack.length - 1];
      if (!this.locked[cell] && this.gains[cell] + this.mostGain === buckets.length - 1) {
        return cell;
      }
      stack.pop();
    }
    return -1;
  }

  private move(cell: number): void {
    const { counts, side, graph } = this;
    const from = side[cell];
    this.locked[cell] = 1;
    for (const net of graph.netsOf[cell]) {
      const staying = --counts[2 * net + from];
      const there = counts[2 * net + 1 - from]++;
      const changeHere = Number(there === 0) + Number(staying === 1);
      const changeThere = -Number(there === 1) - Number(staying === 0);
      for (const other of changeHere || changeThere ? graph.cellsOn[net] : []) {
        const change = side[other] === from ? changeHere : changeThere;
        if (change !== 0 && !this.locked[other]) {
          this.addGain(other, change);
        }
      }
    }
    side[cell] ^= 1;
  }

  private addGain(cell: number, change: number): void {
    this.gains[cell] += change;
    (this.buckets[this.side[cell]][this.gains[cell] + this.mostGain] ??= []).push(cell);
  }
}
