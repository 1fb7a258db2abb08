import type { FaultSites } from '../faults/fault-sites.js';
import { AT_OUTPUT } from '../faults/fault-sites.js';
import { isStem, sideOfReader, TRUE } from '../sim/network.js';

/** What a test must do: make the `required` literals true, and let an inversion of `stem` reach an output. */
export interface Target {
  required: number[];
  /** `AT_OUTPUT` where the required literals are enough. */
  stem: number;
}

/** There is one way through a fan-out-free region, so all the side inputs along it are required. */
export function targetOf(sites: FaultSites, fault: number): Target {
  const { network } = sites;
  const required = [sites.launch[fault], sites.activation[fault], sites.side[fault]];
  let node = sites.node[fault];
  while (!isStem(network, node)) {
    required.push(sideOfReader(network, node));
    node = network.fanouts[network.fanoutStart[node]];
  }
  return { required: required.filter((literal) => literal !== TRUE), stem: network.observed[node] ? AT_OUTPUT : node };
}
