import type { Circuit } from '../circuit/circuit.js';
import { countLoads } from '../circuit/circuit.js';

/** What a transition on each net weighs: 1 + its loads. Clocks and the nets inside a cell weigh nothing. */
export function netWeights(circuit: Circuit): Int32Array {
  const weights = countLoads(circuit).map((loads, net) => (circuit.internal[net] ? 0 : 1 + loads));
  for (const clock of circuit.clocks) {
    weights[clock] = 0;
  }
  return weights;
}
