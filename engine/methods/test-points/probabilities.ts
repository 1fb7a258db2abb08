import type { Bit } from '../../circuit/circuit.js';
import type { FaultSites } from '../../faults/fault-sites.js';
import { AT_OUTPUT } from '../../faults/fault-sites.js';
import type { Network } from '../../sim/network.js';

/** A test point on a node of a network. `forces` is in terms of the node, which may be the complement of its net. */
export interface NodePoint {
  node: number;
  forces?: Bit;
}

/** COP: how likely a random pattern is to set and to show each node, were all signals independent. */
export class Probabilities {
  /** Of each literal being true. Both are kept, since 1 − p loses a small complement. */
  readonly truth: Float64Array;
  /** Of a change on each node being seen. */
  readonly seen: Float64Array;

  /** `held` gives each pattern input's value, or anything but 0 and 1 where it is random. */
  constructor(
    private readonly network: Network,
    private readonly held: Uint8Array,
    point?: NodePoint,
  ) {
    this.truth = new Float64Array(2 * network.size);
    this.seen = new Float64Array(network.size);
    this.update(point);
  }

  /** Works all of them out again, as they would be with one more point. */
  update(point: NodePoint = { node: -1 }): void {
    this.control(point);
    this.observe(point);
  }

  detection({ activation, side, node }: FaultSites, fault: number): number {
    const seen = node[fault] === AT_OUTPUT ? 1 : this.seen[node[fault]];
    return this.truth[activation[fault]] * this.truth[side[fault]] * seen;
  }

  private control({ node: steered, forces }: NodePoint): void {
    const { truth, held } = this;
    const { size, inputs, left, right, isXor } = this.network;
    truth[0] = 0;
    truth[1] = 1;
    for (let node = 1; node < size; node++) {
      const a = left[node];
      const b = right[node];
      if (node <= inputs) {
        truth[2 * node] = held[node - 1] > 1 ? 0.5 : held[node - 1];
        truth[2 * node + 1] = 1 - truth[2 * node];
      } else if (isXor[node]) {
        truth[2 * node] = truth[a] * truth[b ^ 1] + truth[a ^ 1] * truth[b];
        truth[2 * node + 1] = truth[a] * truth[b] + truth[a ^ 1] * truth[b ^ 1];
      } else {
        truth[2 * node] = truth[a] * truth[b];
        truth[2 * node + 1] = truth[a ^ 1] + truth[a] * truth[b ^ 1];
      }
      if (node === steered && forces !== undefined) {
        truth[2 * node] = (truth[2 * node] + forces) / 2;
        truth[2 * node + 1] = (truth[2 * node + 1] + 1 - forces) / 2;
      }
    }
  }

  private observe({ node: marked, forces }: NodePoint): void {
    const { truth, seen } = this;
    const { size, inputs, left, right, isXor, observed } = this.network;
    seen.set(observed);
    for (let node = size - 1; node > 0; node--) {
      if (node === marked) {
        seen[node] = forces === undefined ? 1 : seen[node] / 2;
      }
      if (node > inputs) {
        const a = left[node];
        const b = right[node];
        seen[a >> 1] += (1 - seen[a >> 1]) * seen[node] * (isXor[node] ? 1 : truth[b]);
        seen[b >> 1] += (1 - seen[b >> 1]) * seen[node] * (isXor[node] ? 1 : truth[a]);
      }
    }
  }
}
