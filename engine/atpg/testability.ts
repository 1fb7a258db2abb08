import type { Network } from '../sim/network.js';
import { FALSE, sideInput, TRUE } from '../sim/network.js';

/** SCOAP-like estimates, counted in inputs that must be set. They guide the search and decide nothing. */
export interface Testability {
  /** The cost of making each literal true. */
  control: Float64Array;
  /** The cost of seeing each node at an output. It is infinite where no path leads to one. */
  observe: Float64Array;
  /** The network's `fanouts`, with each node's readers ordered from the easiest way to an output to the hardest. */
  readers: Int32Array;
}

export function measureTestability(network: Network): Testability {
  const control = controlCosts(network);
  const { size, fanoutStart, fanouts, observed, right } = network;
  const observe = new Float64Array(size);
  const readers = fanouts.slice();
  for (let node = size - 1; node > 0; node--) {
    const costVia = (reader: number): number =>
      observe[reader] + control[sideInput(network, 2 * reader + Number(right[reader] >> 1 === node))];
    const own = readers.subarray(fanoutStart[node], fanoutStart[node + 1]);
    own.sort((a, b) => costVia(a) - costVia(b) || a - b);
    if (!observed[node]) {
      observe[node] = own.length > 0 ? costVia(own[0]) : Infinity;
    }
  }
  return { control, observe, readers };
}

/** Reconvergence doubles a cost at each level, so deep logic needs a ceiling to stay finite. */
const CEILING = 1e30;

function controlCosts({ size, inputs, left, right, isXor }: Network): Float64Array {
  const cost = new Float64Array(2 * size).fill(1);
  cost[FALSE] = CEILING;
  cost[TRUE] = 0;
  for (let node = inputs + 1; node < size; node++) {
    const [a, b] = [left[node], right[node]];
    const one = isXor[node] ? Math.min(cost[a] + cost[b ^ 1], cost[a ^ 1] + cost[b]) : cost[a] + cost[b];
    const zero = isXor[node]
      ? Math.min(cost[a] + cost[b], cost[a ^ 1] + cost[b ^ 1])
      : Math.min(cost[a ^ 1], cost[b ^ 1]);
    cost[2 * node] = Math.min(one, CEILING);
    cost[2 * node + 1] = Math.min(zero, CEILING);
  }
  return cost;
}
