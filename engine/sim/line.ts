import type { Bit, Circuit } from '../circuit/circuit.js';

/**
 * A line is a whole net, or the branch of it that enters one sink. A sink is a gate pin, numbered as in
 * `circuit.fanins`, or one of the `patternOutputs`, numbered on from there.
 */
export interface Line {
  net: number;
  sink: number;
}

/** The `sink` of a line that is the whole net. */
export const STEM = -1;

export interface StuckLine extends Line {
  value: Bit;
}

export function outputSink(circuit: Circuit, output: number): number {
  return circuit.fanins.length + output;
}

export function isPin(circuit: Circuit, sink: number): boolean {
  return sink !== STEM && sink < circuit.fanins.length;
}

/** The gate that a pin belongs to. */
export function gateOfPin({ faninStart }: Circuit, pin: number): number {
  let low = 0;
  let high = faninStart.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (faninStart[middle] <= pin) {
      low = middle;
    } else {
      high = middle;
    }
  }
  return low;
}
