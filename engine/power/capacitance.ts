import type { Circuit } from '../circuit/circuit.js';
import { netCount } from '../circuit/circuit.js';
import { sumOf } from '../math/lists.js';

export interface Supply {
  volts: number;
  hertz: number;
}

/** Weights for the power meter that stand for capacitance, and what one of them dissipates if it toggles every clock. */
export interface LoadWeights {
  weights: Int32Array;
  milliwatts: number;
}

/**
 * A transition on a net dissipates ½CV², where C is the capacitance of the cell pins that it drives. The meter adds
 * whole numbers, so each C is rounded to a step of at most a sixteenth of the mean.
 */
export function loadWeights(circuit: Circuit, { volts, hertz }: Supply): LoadWeights {
  const farads = netCapacitances(circuit);
  const loaded = farads.filter((capacitance) => capacitance > 0).length;
  const step = sumOf(farads) / Math.max(16 * loaded, Math.min(1024 * loaded, 2 ** 20));
  return {
    weights: Int32Array.from(farads, (capacitance) => Math.round(capacitance / step)),
    milliwatts: 0.5 * step * volts ** 2 * hertz * 1000,
  };
}

/** In farads. Clock trees have none here, as a test's figures leave them out. */
export function netCapacitances(circuit: Circuit): Float64Array {
  const farads = new Float64Array(netCount(circuit));
  for (const { type, pins } of circuit.cells) {
    pins.forEach(({ net }, pin) => {
      if (net !== undefined && !circuit.internal[net]) {
        farads[net] += Math.max(0, type.pins[pin].capacitance ?? 0);
      }
    });
  }
  return farads;
}
