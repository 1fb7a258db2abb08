import type { Bit, Circuit } from '../circuit/circuit.js';
import { countLoads, Driver, netCount, patternOutputs } from '../circuit/circuit.js';
import type { StuckLine } from '../sim/line.js';
import { gateOfPin, isPin, outputSink, STEM } from '../sim/line.js';

/** Single stuck-at faults as plain arrays: fault `i` holds the line `net[i]`, `sink[i]` at `value[i]`. */
export interface FaultList {
  count: number;
  net: Int32Array;
  /** `STEM`, or the sink of a branch: see `Line`. */
  sink: Int32Array;
  value: Uint8Array;
}

const BOTH: Bit[] = [0, 1];

/**
 * Lists both faults of every net and, where a net has several sinks, of every branch. Collapsing leaves out a fault on
 * a gate's input that is equivalent to one on its output, so the member of a class nearest the outputs stands for it.
 *
 * Clocks and the nets inside a cell have no faults. A net with no load keeps both, though no test can detect them.
 */
export function listStuckAtFaults(circuit: Circuit, { collapse = true }: { collapse?: boolean } = {}): FaultList {
  const loads = countLoads(circuit);
  const clocks = new Set(circuit.clocks);
  const most = 2 * (netCount(circuit) + outputSink(circuit, patternOutputs(circuit).length));
  const faults = { count: 0, net: new Int32Array(most), sink: new Int32Array(most), value: new Uint8Array(most) };

  function add(net: number, sink: number, values: Bit[]): void {
    if (circuit.internal[net] || clocks.has(net)) {
      return;
    }
    for (const value of values) {
      faults.net[faults.count] = net;
      faults.sink[faults.count] = loads[net] > 1 ? sink : STEM;
      faults.value[faults.count++] = value;
    }
  }

  for (let net = 0; net < loads.length; net++) {
    const kept = collapse ? keptOnPins(circuit, net) : BOTH;
    for (let pin = circuit.faninStart[net]; pin < circuit.faninStart[net + 1]; pin++) {
      add(circuit.fanins[pin], pin, kept);
    }
    if (loads[net] !== 1) {
      add(net, STEM, BOTH);
    }
  }
  patternOutputs(circuit).forEach((net, output) => add(net, outputSink(circuit, output), BOTH));

  const { count, net, sink, value } = faults;
  return { count, net: net.slice(0, count), sink: sink.slice(0, count), value: value.slice(0, count) };
}

export function faultAt(faults: FaultList, index: number): StuckLine {
  return { net: faults.net[index], sink: faults.sink[index], value: faults.value[index] as Bit };
}

/** `NET /0` for a whole net, `NET->GATE /0` for a branch, and `NET->NET_PO /0` for a branch that is observed. */
export function faultName(circuit: Circuit, faults: FaultList, index: number): string {
  const { net, sink, value } = faultAt(faults, index);
  const branch = sink === STEM ? '' : `->${sinkName(circuit, net, sink)}`;
  return `${circuit.names[net]}${branch} /${value}`;
}

export function faultNames(circuit: Circuit, faults: FaultList): string[] {
  return Array.from(faults.net, (_, index) => faultName(circuit, faults, index));
}

function keptOnPins(circuit: Circuit, gate: number): Bit[] {
  if (circuit.internal[gate]) {
    return BOTH;
  }
  if (circuit.faninStart[gate + 1] - circuit.faninStart[gate] === 1) {
    return [];
  }
  switch (circuit.drivers[gate]) {
    case Driver.And:
    case Driver.Nand:
      return [1];
    case Driver.Or:
    case Driver.Nor:
      return [0];
    default:
      return BOTH;
  }
}

function sinkName(circuit: Circuit, net: number, sink: number): string {
  if (isPin(circuit, sink)) {
    return circuit.names[gateOfPin(circuit, sink)];
  }
  return circuit.names[net] + '_PO'.repeat(observationRanks(circuit)[sink - outputSink(circuit, 0)]);
}

const ranksByCircuit = new WeakMap<Circuit, number[]>();

/** For each pattern output, how many up to and including it show the same net. */
function observationRanks(circuit: Circuit): number[] {
  let ranks = ranksByCircuit.get(circuit);
  if (!ranks) {
    const seen = new Int32Array(netCount(circuit));
    ranks = patternOutputs(circuit).map((net) => ++seen[net]);
    ranksByCircuit.set(circuit, ranks);
  }
  return ranks;
}
