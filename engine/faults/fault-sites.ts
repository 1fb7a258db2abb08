import type { Circuit } from '../circuit/circuit.js';
import { netCount, patternOutputs } from '../circuit/circuit.js';
import { isPin, outputSink, STEM } from '../sim/line.js';
import type { Network } from '../sim/network.js';
import { ABSORBED, FALSE, networkOf, sideInput, TRUE } from '../sim/network.js';
import type { ScanLayout } from '../sim/stimulus.js';
import { twoFramesOf } from '../sim/two-frames.js';
import { FaultyCopies } from './faulty-copies.js';
import { PathConditions } from './path-delay.js';
import type { FaultList } from './stuck-at.js';
import { linesOf } from './stuck-at.js';

/**
 * Faults in terms of a network: fault `i` inverts `node[i]` under just those patterns that make the literals
 * `launch[i]`, `activation[i]` and `side[i]` true.
 */
export interface FaultSites {
  /** The circuit's own or, for delay faults, one that spans both vectors of a test. */
  network: Network;
  launch: Int32Array;
  activation: Int32Array;
  side: Int32Array;
  /** `AT_OUTPUT` for a fault on a branch that is observed directly. */
  node: Int32Array;
}

export const AT_OUTPUT = 0;

export const NO_SINK = -2;

const sitesByList = new WeakMap<FaultList, FaultSites>();

export function sitesOf(circuit: Circuit, faults: FaultList): FaultSites {
  let sites = sitesByList.get(faults);
  if (!sites) {
    sites = faults.timed ? locateDelays(circuit, faults, faults.timed) : locateStuck(circuit, faults);
    sitesByList.set(faults, sites);
  }
  return sites;
}

function locate(circuit: Circuit, network: Network, faults: FaultList): FaultSites {
  const activation = new Int32Array(faults.count);
  const side = new Int32Array(faults.count).fill(TRUE);
  const node = new Int32Array(faults.count).fill(AT_OUTPUT);
  const { sinkOfNet, sinkOfPin } = followBuffers(circuit, network);
  for (let fault = 0; fault < faults.count; fault++) {
    const net = faults.net[fault];
    let sink = faults.sink[fault];
    if (sink === STEM) {
      sink = sinkOfNet[net];
    } else if (isPin(circuit, sink)) {
      sink = sinkOfPin[sink];
    }
    activation[fault] = sink === NO_SINK ? FALSE : network.literalOf[net] ^ faults.value[fault];
    if (sink === STEM) {
      node[fault] = network.literalOf[net] >> 1;
    } else if (sink !== NO_SINK && isPin(circuit, sink)) {
      node[fault] = network.entryOf[sink] >> 1;
      side[fault] = sideInput(network, network.entryOf[sink]);
    }
  }
  return { network, launch: new Int32Array(faults.count).fill(TRUE), activation, side, node };
}

/** The effects of two faults interact, so a double fault is detected by a copy of the circuit that has both. */
function locateStuck(circuit: Circuit, faults: FaultList): FaultSites {
  const sites = locate(circuit, networkOf(circuit), faults);
  if (!faults.partners?.length) {
    return sites;
  }
  const copies = new FaultyCopies(circuit);
  for (let fault = faults.count - faults.partners.length; fault < faults.count; fault++) {
    sites.activation[fault] = copies.add(linesOf(faults, fault));
    sites.side[fault] = TRUE;
    sites.node[fault] = AT_OUTPUT;
  }
  return { ...sites, network: copies.network() };
}

function locateDelays(circuit: Circuit, faults: FaultList, layout: ScanLayout): FaultSites {
  if (faults.paths) {
    const conditions = new PathConditions(circuit, layout, faults.paths.detection);
    const activation = Int32Array.from(faults.paths.list, (path) => conditions.addPath(path));
    const always = activation.map(() => TRUE);
    return {
      network: conditions.network(),
      launch: always,
      activation,
      side: always,
      node: always.map(() => AT_OUTPUT),
    };
  }
  const { network, first } = twoFramesOf(circuit, layout);
  const { literalOf } = networkOf(circuit);
  const launch = faults.net.map((net, fault) => first(literalOf[net]) ^ faults.value[fault] ^ 1);
  return { ...locate(circuit, network, faults), launch };
}

/** Where each net and pin leads once the vanished buffers are passed: to a sink, to its node's `STEM`, or nowhere. */
export function followBuffers(circuit: Circuit, network: Network): { sinkOfNet: Int32Array; sinkOfPin: Int32Array } {
  const sinkOfNet = new Int32Array(netCount(circuit)).fill(NO_SINK);
  const sinkOfPin = new Int32Array(circuit.fanins.length);
  patternOutputs(circuit).forEach((net, output) => (sinkOfNet[net] = outputSink(circuit, output)));
  for (let net = sinkOfNet.length - 1; net >= 0; net--) {
    if (network.ownsNode[net]) {
      sinkOfNet[net] = STEM;
    }
    for (let pin = circuit.faninStart[net]; pin < circuit.faninStart[net + 1]; pin++) {
      sinkOfPin[pin] = network.entryOf[pin] === ABSORBED ? sinkOfNet[net] : pin;
      sinkOfNet[circuit.fanins[pin]] = sinkOfPin[pin];
    }
  }
  return { sinkOfNet, sinkOfPin };
}
