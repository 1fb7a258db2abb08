import type { Circuit } from '../circuit/circuit.js';
import { Driver, netCount, patternOutputs } from '../circuit/circuit.js';
import { Marks } from '../math/marks.js';
import type { StuckLine } from '../sim/line.js';
import { isPin, outputSink, STEM } from '../sim/line.js';
import { gateOutput } from '../sim/plain.js';
import { ConeWalk } from './cone-walk.js';
import type { FaultList } from './stuck-at.js';

const CONTROLLING: Partial<Record<Driver, number>> = {
  [Driver.And]: 0,
  [Driver.Nand]: 0,
  [Driver.Or]: 1,
  [Driver.Nor]: 1,
};

const NONE = -1;

/**
 * Finds the faults that might hide another from one pattern. The wrong value at a failing output rests on a few lines,
 * and a second fault can put it right only by holding one of those at the other value.
 */
export class Maskers {
  private readonly walk: ConeWalk;
  private readonly visited: Marks;
  private readonly outputs: number[];
  private readonly outputOf: Int32Array;
  /** The number of the fault at each value of each net, and of each sink. */
  private readonly onNet: Int32Array;
  private readonly onSink: Int32Array;
  /** 1 for each net that the present fault inverts. */
  private readonly inverted: Uint8Array;

  /** `good` gives a net's value in the good circuit under the present pattern. */
  constructor(
    private readonly circuit: Circuit,
    faults: FaultList,
    private readonly good: (net: number) => number,
  ) {
    this.walk = new ConeWalk(circuit);
    this.visited = new Marks(netCount(circuit));
    this.outputs = patternOutputs(circuit);
    this.outputOf = new Int32Array(netCount(circuit)).fill(NONE);
    this.outputs.forEach((net, output) => (this.outputOf[net] = output));
    this.inverted = new Uint8Array(netCount(circuit));
    this.onNet = new Int32Array(2 * netCount(circuit)).fill(NONE);
    this.onSink = new Int32Array(2 * outputSink(circuit, this.outputs.length)).fill(NONE);
    faults.sink.forEach((sink, fault) => {
      const [table, line] = sink === STEM ? [this.onNet, faults.net[fault]] : [this.onSink, sink];
      table[2 * line + faults.value[fault]] = fault;
    });
  }

  /** The pattern must detect the fault. Every fault that masks it is in the result. */
  of(fault: StuckLine): number[] {
    const { circuit, inverted, outputOf } = this;
    const changed: number[] = [];
    let failing = NONE;
    this.walk.from([fault], (net) => {
      if (failing !== NONE || this.evaluate(net, fault) === this.good(net)) {
        return false;
      }
      inverted[net] = 1;
      changed.push(net);
      failing = outputOf[net];
      return true;
    });
    const isOutputBranch = fault.sink !== STEM && !isPin(circuit, fault.sink);
    const maskers = isOutputBranch ? [] : this.justify(failing, fault);
    changed.forEach((net) => (inverted[net] = 0));
    return maskers;
  }

  private justify(output: number, fault: StuckLine): number[] {
    const { circuit, onNet, onSink, visited } = this;
    const { faninStart, fanins } = circuit;
    const nets = [this.outputs[output]];
    const maskers = [onSink[2 * outputSink(circuit, output) + 1 - this.value(nets[0])]];
    visited.clear();
    for (const net of nets) {
      if (!visited.add(net) || (fault.sink === STEM && fault.net === net)) {
        continue;
      }
      maskers.push(onNet[2 * net + 1 - this.value(net)]);
      const controlling = this.controllingPin(net, fault);
      for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++) {
        if (pin !== fault.sink && (controlling === NONE || controlling === pin)) {
          maskers.push(onSink[2 * pin + 1 - this.value(fanins[pin])]);
          nets.push(fanins[pin]);
        }
      }
    }
    return maskers.filter((masker) => masker !== NONE);
  }

  private controllingPin(gate: number, fault: StuckLine): number {
    const { faninStart, drivers } = this.circuit;
    const controlling = CONTROLLING[drivers[gate] as Driver] ?? NONE;
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
      if (this.entering(pin, fault) === controlling) {
        return pin;
      }
    }
    return NONE;
  }

  private evaluate(net: number, fault: StuckLine): number {
    if (fault.sink === STEM && fault.net === net) {
      return fault.value;
    }
    const { faninStart, drivers } = this.circuit;
    let ones = 0;
    for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++) {
      ones += this.entering(pin, fault);
    }
    return Number(gateOutput(drivers[net], ones, faninStart[net + 1] - faninStart[net]));
  }

  private entering(pin: number, fault: StuckLine): number {
    return pin === fault.sink ? fault.value : this.value(this.circuit.fanins[pin]);
  }

  private value(net: number): number {
    return this.good(net) ^ this.inverted[net];
  }
}
