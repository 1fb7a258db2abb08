import type { Circuit } from '../circuit/circuit.js';
import { netCount } from '../circuit/circuit.js';
import type { Pace } from '../sim/pace.js';
import { hypergraphOf } from './bisection.js';
import type { Instances } from './instances.js';
import { connectionsOf, forEachSink, instancesOf } from './instances.js';
import type { Positions } from './min-cut.js';
import { placeByMinCut, splitTiers } from './min-cut.js';
import { Remembered } from './remembered.js';

/** Where the driver of each net stands. */
export interface Placement extends Positions {
  tier: Uint8Array;
}

export const TOP = 0;
export const TIER_NAMES = ['top', 'bottom'];
export const DEFAULT_SEED = 1;

export interface PlacementRequest {
  tiers: number;
  seed: number;
  /** What the user's files say of each instance. Min-cut finds the rest. */
  given?(instances: Instances): { positions?: Positions; tier?: Uint8Array };
}

/** A net with more pins than this reaches everywhere, so it says nothing about where a cell belongs. */
const MOST_PINS = 32;

const placed = new Remembered<Positions>();

export async function place(circuit: Circuit, request: PlacementRequest, pace: Pace): Promise<Placement> {
  const { tiers, seed } = request;
  const instances = instancesOf(circuit);
  const given = request.given?.(instances) ?? {};
  const nets = connectionsOf(circuit, instances).filter((members) => members.length <= MOST_PINS);
  const graph = hypergraphOf(instances.names.length, nets);
  const { x, y } = given.positions ?? (await placed.get(circuit, `${seed}`, () => placeByMinCut(graph, seed, pace)));
  const tier = given.tier ?? (tiers > 1 ? splitTiers(graph, { x, y }, seed) : new Uint8Array(x.length));
  return picked({ x, y, tier }, instances.ownerOf);
}

/** The cell and gate of a test point stand with its net, which they follow in the numbering. */
export function behindTestPoints(placement: Placement, circuit: Circuit): Placement {
  const near = new Int32Array(netCount(circuit));
  circuit.testPoints?.netOf.forEach((now, net, netOf) => near.fill(net, now, netOf[net + 1]));
  return circuit.testPoints ? picked(placement, near) : placement;
}

/** The nets that cross to the other tier, each on one inter-layer via. */
export function viaNets(circuit: Circuit, { tier }: Placement): number[] {
  const crossing = new Set<number>();
  forEachSink(circuit, (net, reader) => {
    if (tier[net] !== tier[reader] && !circuit.internal[net]) {
      crossing.add(net);
    }
  });
  return [...crossing].sort((a, b) => a - b);
}

export function squaredDistance({ x, y }: Positions, first: number, second: number): number {
  return (x[first] - x[second]) ** 2 + (y[first] - y[second]) ** 2;
}

function picked({ x, y, tier }: Placement, sources: Int32Array): Placement {
  return {
    x: Float32Array.from(sources, (source) => x[source]),
    y: Float32Array.from(sources, (source) => y[source]),
    tier: Uint8Array.from(sources, (source) => tier[source]),
  };
}
