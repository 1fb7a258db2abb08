import type { Circuit } from '../circuit/circuit.js';
import { faninsOf, patternOutputs } from '../circuit/circuit.js';

/** The longest paths through each net, whether or not a pattern can sensitise them. */
export interface StaticTiming {
  /** From a launching cell up to and with the net's driver. */
  arrival: Float64Array;
  /** From the net on to a capturing cell. `-Infinity` where there is no way. */
  tail: Float64Array;
  longest: number;
}

export function timeStatically(circuit: Circuit, delays: Float64Array): StaticTiming {
  const arrival = new Float64Array(delays.length);
  const tail = new Float64Array(delays.length).fill(-Infinity);
  delays.forEach((delay, gate) => {
    arrival[gate] = delay + faninsOf(circuit, gate).reduce((latest, net) => Math.max(latest, arrival[net]), 0);
  });
  const ends = patternOutputs(circuit);
  ends.forEach((net) => (tail[net] = 0));
  for (let gate = delays.length - 1; gate >= 0; gate--) {
    faninsOf(circuit, gate).forEach((net) => (tail[net] = Math.max(tail[net], delays[gate] + tail[gate])));
  }
  return { arrival, tail, longest: ends.reduce((longest, net) => Math.max(longest, arrival[net]), 0) };
}
