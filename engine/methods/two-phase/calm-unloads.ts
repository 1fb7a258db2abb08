import { countOnes, range } from '../../math/bits.js';
import { indexOfSmallest } from '../../math/lists.js';

/** Cells move only within a cluster, so that the wires between them stay short. */
const LARGEST_CLUSTER = 30;

/** In how many responses two cells differ. */
type Distance = (a: number, b: number) => number;

/** Phase 1. Orders one chain, given the bits that each of its cells captured. */
export function calmUnloads(captured: Int32Array[]): number[] {
  const distance = distanceOver(captured);
  const clusters = Math.ceil(captured.length / LARGEST_CLUSTER);
  const boundary = (cluster: number): number => Math.round((cluster * captured.length) / clusters);
  return range(clusters).flatMap((cluster) => {
    const cells = range(boundary(cluster + 1)).slice(boundary(cluster));
    const openings = openingsOf(greedyRing(cells, distance));
    const costs = openings.map((opening) => weightedTransitionsOut(opening, distance));
    return openings[indexOfSmallest(costs)];
  });
}

export function distanceOver(captured: Int32Array[]): Distance {
  const known = new Map<number, number>();
  return (a, b) => {
    const key = Math.min(a, b) * captured.length + Math.max(a, b);
    const differences =
      known.get(key) ?? captured[a].reduce((sum, word, index) => sum + countOnes(word ^ captured[b][index]), 0);
    known.set(key, differences);
    return differences;
  };
}

/** Grows a path from the first cell, each time at the end that has the closer free cell; on a tie, at scan-in. */
function greedyRing([first, ...others]: number[], distance: Distance): number[] {
  const path = [first];
  const free = new Set(others);
  const closestTo = (end: number): number => [...free].reduce((a, b) => (distance(end, b) < distance(end, a) ? b : a));
  while (free.size > 0) {
    const [head, tail] = [path[0], path[path.length - 1]];
    const [forHead, forTail] = [closestTo(head), closestTo(tail)];
    if (distance(head, forHead) <= distance(tail, forTail)) {
      path.unshift(forHead);
      free.delete(forHead);
    } else {
      path.push(forTail);
      free.delete(forTail);
    }
  }
  return path;
}

/** Every way to cut a ring open, in both directions. */
export function openingsOf(ring: number[]): number[][] {
  const forwards = ring.map((_, start) => [...ring.slice(start), ...ring.slice(0, start)]);
  return [...forwards, ...forwards.map((opening) => opening.toReversed())];
}

/** A transition near scan-in travels furthest on its way out. */
export function weightedTransitionsOut(cells: number[], distance: Distance): number {
  return cells
    .slice(1)
    .reduce((sum, cell, index) => sum + (cells.length - 1 - index) * distance(cells[index], cell), 0);
}
