import type { Bit, Circuit, TestPoint } from '../../../circuit/circuit.js';
import { faninsOf, patternOutputs, readersOf } from '../../../circuit/circuit.js';
import { range } from '../../../math/bits.js';
import { sumOf } from '../../../math/lists.js';
import { netWeights } from '../../../power/weights.js';
import type { Chances } from './transition-probabilities.js';
import { activityOf, launchChances, propagate } from './transition-probabilities.js';

/** Where test points may go, and what they are to help. */
export interface Board {
  circuit: Circuit;
  tileOf: Int32Array;
  tier: Uint8Array;
  tiles: number;
  /** The nets that may take a point, and those among them that may take a control point. */
  sites: number[];
  controllable: Uint8Array;
  /** The net of each fault that only high-switching patterns detect. */
  lost: number[];
}

export interface Action extends TestPoint {
  /** Numbers from 0 to 1 that describe the net. The first is always 1. */
  features: number[];
}

/** What stays the same from one episode to the next. */
export class Terrain {
  readonly start: Chances[];
  readonly counted: Int32Array;
  /** For each tile, its sites: the one with most logic on both sides first. */
  readonly candidates: number[][];
  private readonly readers: number[][];
  private readonly levels: { before: Float64Array; after: Float64Array };
  private readonly cones = new Map<number, Int32Array>();
  private readonly sources = new Map<number, Set<number>>();
  private readonly shapes = new Map<number, number[]>();
  private readonly reached = new Map<number, number[]>();

  constructor(readonly board: Board) {
    const { circuit, tileOf } = board;
    this.start = launchChances(circuit);
    this.counted = netWeights(circuit).map(Math.sign);
    this.readers = readersOf(circuit);
    this.levels = levelsOf(circuit);
    const { before, after } = this.levels;
    const depth = (net: number): number => Math.min(before[net], after[net]);
    const ranked = board.sites
      .filter((net) => Number.isFinite(after[net]))
      .sort((a, b) => depth(b) - depth(a) || before[b] + after[b] - before[a] - after[a] || a - b);
    this.candidates = range(board.tiles).map((tile) => ranked.filter((net) => tileOf[net] === tile));
  }

  /** The net and all that it reaches, in rising order. */
  coneOf(net: number): Int32Array {
    return cached(this.cones, net, () => Int32Array.from(closure(net, (each) => this.readers[each])).sort());
  }

  /** The net and all that reach it. */
  sourcesOf(net: number): Set<number> {
    return cached(this.sources, net, () => closure(net, (each) => faninsOf(this.board.circuit, each)));
  }

  /** The lost faults whose cones meet that of the net. */
  lostNear(net: number): number[] {
    return cached(this.reached, net, () => {
      const cone = new Set(this.coneOf(net));
      return this.board.lost.filter((site) => this.coneOf(site).some((each) => cone.has(each)));
    });
  }

  /** The features of a net that no test point changes. */
  shapeOf(net: number): number[] {
    return cached(this.shapes, net, () => {
      const { circuit, lost, tier, tileOf, tiles } = this.board;
      const counts = [
        this.levels.before[net],
        this.levels.after[net],
        faninsOf(circuit, net).length,
        this.readers[net].length,
      ];
      const upstream = lost.filter((site) => this.sourcesOf(net).has(site));
      return [
        ...counts.map((count) => count / (count + 4)),
        ...[upstream, this.lostNear(net)].map((faults) => faults.length / Math.max(1, lost.length)),
        new Set(this.coneOf(net).map((each) => tileOf[each])).size / tiles,
        tier[net],
      ];
    });
  }
}

/** A change smaller than this is rounding. */
const TOLERANCE = 1e-12;

/** One round of placing test points, each rewarded by what it does to the signal-transition probabilities. */
export class Episode {
  readonly points: TestPoint[] = [];
  readonly chances: Chances[];
  private readonly controls = new Map<number, Bit>();
  /** How many of each tile's candidates are used up. */
  private readonly used: Int32Array;
  private readonly changes: Float64Array;

  constructor(private readonly terrain: Terrain) {
    this.chances = [...terrain.start];
    this.used = new Int32Array(terrain.board.tiles);
    this.changes = new Float64Array(this.chances.length);
  }

  /** For each tile's candidate: observe it, force it to 0, force it to 1. */
  actions(): Action[] {
    const { terrain } = this;
    return terrain.candidates.flatMap((nets, tile) => {
      const net = nets.at(this.used[tile]);
      if (net === undefined) {
        return [];
      }
      const features = [1, ...this.chances[net], ...terrain.shapeOf(net)];
      const kinds = terrain.board.controllable[net] ? ([undefined, 0, 1] as const) : [undefined];
      return kinds.map((forces) => ({ net, forces, features }));
    });
  }

  /** Half for the lost faults whose cones get livelier, and half for the tiles that get quieter. From -1 to 1. */
  rewardOf(point: TestPoint): number {
    const { faults, tiles } = this.effectOf(point);
    const score = (gains: number[]): number =>
      sumOf(gains.map((gain) => (gain > TOLERANCE ? 1 : -1))) / (gains.length || 1);
    return (score(faults) + score(tiles.map((change) => -change))) / 2;
  }

  /** The change of activity in the cone of each lost fault that the point affects, and in each tile. */
  effectOf({ net, forces }: TestPoint): { faults: number[]; tiles: number[] } {
    const { terrain, chances, changes } = this;
    const { board, counted } = terrain;
    const tiles = new Array<number>(board.tiles).fill(0);
    if (forces === undefined) {
      const sources = terrain.sourcesOf(net);
      const onTheWay = (site: number): number =>
        terrain.coneOf(site).reduce((sum, each) => sum + (sources.has(each) ? activityOf(chances[each]) : 0), 0);
      return { faults: board.lost.filter((site) => sources.has(site)).map(onTheWay), tiles };
    }
    const cone = terrain.coneOf(net);
    const before = Array.from(cone, (each) => chances[each]);
    propagate(board.circuit, chances, cone, new Map([...this.controls, [net, forces]]));
    cone.forEach((each, index) => {
      changes[each] = counted[each] * (activityOf(chances[each]) - activityOf(before[index]));
      tiles[board.tileOf[each]] += changes[each];
      chances[each] = before[index];
    });
    const faults = terrain.lostNear(net).map((site) => sumAt(changes, terrain.coneOf(site)));
    cone.forEach((each) => (changes[each] = 0));
    return { faults, tiles };
  }

  take({ net, forces }: TestPoint): void {
    const { board } = this.terrain;
    this.points.push({ net, forces });
    this.used[board.tileOf[net]]++;
    if (forces !== undefined) {
      propagate(board.circuit, this.chances, this.terrain.coneOf(net), this.controls.set(net, forces));
    }
  }
}

/** The fewest gates from a launching cell to each net, and from it to a capturing cell. */
function levelsOf(circuit: Circuit): { before: Float64Array; after: Float64Array } {
  const before = new Float64Array(circuit.drivers.length);
  const after = before.map(() => Infinity);
  before.forEach((_, gate) => {
    const levels = Array.from(faninsOf(circuit, gate), (net) => before[net] + 1);
    before[gate] = levels.length > 0 ? Math.min(...levels) : 0;
  });
  patternOutputs(circuit).forEach((net) => (after[net] = 0));
  for (let gate = after.length - 1; gate >= 0; gate--) {
    faninsOf(circuit, gate).forEach((net) => (after[net] = Math.min(after[net], after[gate] + 1)));
  }
  return { before, after };
}

function closure(start: number, next: (net: number) => Iterable<number>): Set<number> {
  const nets = new Set([start]);
  for (const net of nets) {
    for (const other of next(net)) {
      nets.add(other);
    }
  }
  return nets;
}

function sumAt(values: Float64Array, places: Int32Array): number {
  let sum = 0;
  for (let index = 0; index < places.length; index++) {
    sum += values[places[index]];
  }
  return sum;
}

function cached<Value>(known: Map<number, Value>, net: number, compute: () => Value): Value {
  const value = known.get(net) ?? compute();
  known.set(net, value);
  return value;
}
