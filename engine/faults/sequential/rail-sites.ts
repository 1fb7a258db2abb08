import type { Circuit } from '../../circuit/circuit.js';
import { isPin, outputSink, STEM } from '../../sim/line.js';
import { networkOf } from '../../sim/network.js';
import {
  END_OF_INJECTIONS,
  INJECTED_NODE,
  INJECTION_WORDS,
  NODE_RAILS,
  RAIL,
} from '../../sim/sequential/rail-kernel.js';
import { followBuffers, NO_SINK } from '../fault-sites.js';
import type { FaultList } from '../stuck-at.js';

export enum Spot {
  Left,
  Right,
  Value,
}

/** Fault `i` holds a spot of `node[i]` at `value[i]`. The node is 0 for a fault that leads nowhere. */
export interface RailSites {
  node: Int32Array;
  spot: Uint8Array;
  value: Uint8Array;
}

export function railSitesOf(circuit: Circuit, faults: FaultList): RailSites {
  const network = networkOf(circuit);
  const { sinkOfNet, sinkOfPin } = followBuffers(circuit, network);
  const { count } = faults;
  const sites = { node: new Int32Array(count), spot: new Uint8Array(count), value: new Uint8Array(count) };
  for (let fault = 0; fault < count; fault++) {
    const source = network.literalOf[faults.net[fault]];
    const hold = (node: number, spot: Spot, literal: number): void => {
      sites.node[fault] = node;
      sites.spot[fault] = spot;
      sites.value[fault] = faults.value[fault] ^ ((source ^ literal) & 1);
    };
    const line = faults.sink[fault];
    const passed = isPin(circuit, line) ? sinkOfPin[line] : line;
    const sink = line === STEM ? sinkOfNet[faults.net[fault]] : passed;
    if (sink === STEM) {
      hold(source >> 1, Spot.Value, 0);
    } else if (sink >= outputSink(circuit, 0)) {
      const output = sink - outputSink(circuit, 0);
      hold(network.size + output, Spot.Value, network.outputs[output]);
    } else if (sink !== NO_SINK) {
      const [node, onRight] = [network.entryOf[sink] >> 1, network.entryOf[sink] & 1];
      hold(node, onRight ? Spot.Right : Spot.Left, (onRight ? network.right : network.left)[node]);
    }
  }
  return sites;
}

/** Writes the list of injections that puts `faults[i]` into lane `firstLane + i`. The faults must rise by node. */
export function writeInjections(list: Int32Array, sites: RailSites, faults: ArrayLike<number>, firstLane = 0): void {
  let at = -INJECTION_WORDS;
  for (let index = 0; index < faults.length; index++) {
    const fault = faults[index];
    const lane = firstLane + index;
    if (at < 0 || list[at + INJECTED_NODE] !== sites.node[fault]) {
      at += INJECTION_WORDS;
      list.fill(0, at, at + INJECTED_NODE);
      list[at + INJECTED_NODE] = sites.node[fault];
    }
    list[at + sites.spot[fault] * NODE_RAILS + (sites.value[fault] ? 0 : RAIL) + (lane >> 5)] |= 1 << (lane & 31);
  }
  list[at + INJECTION_WORDS + INJECTED_NODE] = END_OF_INJECTIONS;
}
