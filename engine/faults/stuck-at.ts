import type { Bit, Circuit, TestPoints } from '../circuit/circuit.js';
import { countLoads, Driver, netCount, patternOutputs, Role } from '../circuit/circuit.js';
import type { StuckLine } from '../sim/line.js';
import { gateOfPin, isPin, outputSink, STEM } from '../sim/line.js';
import type { ScanLayout } from '../sim/stimulus.js';
import type { Detection, Path } from './path-delay.js';
import { pathName } from './path-delay.js';
import { cellPinsOf, isPlain, pinName } from './cell-pins.js';

/** Single stuck-at faults as plain arrays: fault `i` holds the line `net[i]`, `sink[i]` at `value[i]`. */
export interface FaultList {
  count: number;
  net: Int32Array;
  /** `STEM`, or the sink of a branch: see `Line`. */
  sink: Int32Array;
  value: Uint8Array;
  /** The flip-flops are not scanned, so a branch into one is named after it and not as an output. */
  nonScan?: boolean;
  /** They are delay faults under this at-speed test: the line is slow to leave `value`. */
  timed?: ScanLayout;
  /** Each is a path that is slow as a whole, and its line is the path's source. */
  paths?: { list: Path[]; detection: Detection };
  /** The last faults of the list are double ones. These are their second lines. */
  partners?: StuckLine[];
}

/** Which of a line's two faults are listed. */
enum Stuck {
  Neither = 0,
  AtZero = 1,
  AtOne = 2,
  Both = 3,
}

/**
 * Lists both faults of every net and, where a net has several sinks, of every branch. Collapsing leaves out a fault on
 * a gate's input that is equivalent to one on its output, so the member of a class nearest the outputs stands for it.
 *
 * Clocks and the nets inside a cell have no faults. A net with no load keeps both, though no test can detect them.
 * A library cell has both faults on each pin, and only those of a plain gate take part in collapsing.
 */
export function listStuckAtFaults(circuit: Circuit, { collapse = true }: { collapse?: boolean } = {}): FaultList {
  if (circuit.testPoints) {
    return behindTestPoints(listStuckAtFaults(circuit.testPoints.original, { collapse }), circuit, circuit.testPoints);
  }
  const loads = countLoads(circuit);
  const pins = cellPinsOf(circuit);
  const faultless = circuit.internal.slice();
  circuit.clocks.forEach((net) => (faultless[net] = 1));
  const most = 2 * (netCount(circuit) + outputSink(circuit, circuit.outputs.length + circuit.flipFlops.length));
  const [nets, sinks, values] = [new Int32Array(most), new Int32Array(most), new Uint8Array(most)];
  let count = 0;

  function add(net: number, sink: number, stuck: Stuck): void {
    for (let value = 0; value <= 1; value++) {
      if (stuck & (1 << value)) {
        nets[count] = net;
        sinks[count] = sink;
        values[count++] = value;
      }
    }
  }

  /** Whether a net has faults at its driver, besides those at its sinks. */
  function hasStem(net: number): boolean {
    const driver = pins.outputs.get(net);
    return loads[net] !== 1 || (driver !== undefined && !(collapse && isPlain(driver)));
  }

  function addSink(net: number, sink: number, stuck: Stuck): void {
    const pin = pins.inputs.get(sink);
    const isCovered = loads[net] === 1 && hasStem(net);
    if (pin && !(collapse && isPlain(pin))) {
      add(net, sink, Stuck.Both);
    } else if (pin && !isCovered) {
      add(net, sink, stuck);
    } else if (!isCovered && !faultless[net]) {
      add(net, loads[net] > 1 ? sink : STEM, stuck);
    }
  }

  for (let net = 0; net < loads.length; net++) {
    const kept = collapse ? keptOnPins(circuit, net) : Stuck.Both;
    for (let pin = circuit.faninStart[net]; pin < circuit.faninStart[net + 1]; pin++) {
      addSink(circuit.fanins[pin], pin, kept);
    }
    if (hasStem(net) && !faultless[net]) {
      add(net, STEM, Stuck.Both);
    }
  }
  patternOutputs(circuit).forEach((net, output) => addSink(net, outputSink(circuit, output), Stuck.Both));

  return { count, net: nets.slice(0, count), sink: sinks.slice(0, count), value: values.slice(0, count) };
}

/** The CUT's own faults, where they stand once test points are in. A stem lies before a control point, a branch behind. */
function behindTestPoints(faults: FaultList, circuit: Circuit, { original, netOf }: TestPoints): FaultList {
  const sink = faults.sink.map((old) => {
    if (!isPin(original, old)) {
      return old === STEM ? STEM : outputSink(circuit, old - outputSink(original, 0));
    }
    const gate = gateOfPin(original, old);
    return circuit.faninStart[netOf[gate]] + old - original.faninStart[gate];
  });
  const net = faults.net.map((old, fault) => (isPin(circuit, sink[fault]) ? circuit.fanins[sink[fault]] : netOf[old]));
  return { ...faults, net, sink };
}

export function faultAt(faults: FaultList, index: number): StuckLine {
  return { net: faults.net[index], sink: faults.sink[index], value: faults.value[index] as Bit };
}

/** The chosen faults, numbered anew in their order. */
export function someFaults(faults: FaultList, chosen: number[]): FaultList {
  return {
    ...faults,
    count: chosen.length,
    net: Int32Array.from(chosen, (fault) => faults.net[fault]),
    sink: Int32Array.from(chosen, (fault) => faults.sink[fault]),
    value: Uint8Array.from(chosen, (fault) => faults.value[fault]),
  };
}

/** The one stuck line of a fault, or the two of a double fault. */
export function linesOf(faults: FaultList, index: number): StuckLine[] {
  const partner = faults.partners?.[index - faults.count + faults.partners.length];
  return partner ? [faultAt(faults, index), partner] : [faultAt(faults, index)];
}

/**
 * `NET /0` for a whole net, `NET->GATE /0` for a branch, `NET->NET_PO /0` for a branch that is observed, and
 * `INSTANCE/PIN /0` for a cell's pin. A delay fault ends in `/rise` or `/fall`, the transition that is slow.
 */
export function faultName(circuit: Circuit, faults: FaultList, index: number): string {
  if (faults.paths) {
    return pathName(circuit, faults.paths.list[index]);
  }
  return linesOf(faults, index)
    .map((line) => lineName(circuit, faults, line))
    .join(' + ');
}

function lineName(circuit: Circuit, faults: FaultList, { net, sink, value }: StuckLine): string {
  const kind = faults.timed ? ['rise', 'fall'][value] : value;
  const { inputs, outputs } = cellPinsOf(circuit);
  const pin = sink === STEM ? outputs.get(net) : inputs.get(sink);
  if (pin) {
    return `${pinName(pin)} /${kind}`;
  }
  const branch = sink === STEM ? '' : `->${sinkName(circuit, net, sink, faults.nonScan)}`;
  const isControlled = circuit.testPoints && circuit.roles[net] === Role.Repair;
  const own = isControlled ? circuit.overrides.find((override) => override.net === net)?.normal : net;
  return `${circuit.names[own ?? net]}${branch} /${kind}`;
}

export function faultNames(circuit: Circuit, faults: FaultList): string[] {
  return Array.from(faults.net, (_, index) => faultName(circuit, faults, index));
}

function keptOnPins(circuit: Circuit, gate: number): Stuck {
  if (circuit.internal[gate]) {
    return Stuck.Both;
  }
  if (circuit.faninStart[gate + 1] - circuit.faninStart[gate] === 1) {
    return Stuck.Neither;
  }
  switch (circuit.drivers[gate]) {
    case Driver.And:
    case Driver.Nand:
      return Stuck.AtOne;
    case Driver.Or:
    case Driver.Nor:
      return Stuck.AtZero;
    default:
      return Stuck.Both;
  }
}

function sinkName(circuit: Circuit, net: number, sink: number, nonScan = false): string {
  if (isPin(circuit, sink)) {
    return circuit.names[gateOfPin(circuit, sink)];
  }
  const flipFlop = circuit.flipFlops[sink - outputSink(circuit, circuit.outputs.length)];
  if (nonScan && flipFlop) {
    return circuit.names[flipFlop.q];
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
