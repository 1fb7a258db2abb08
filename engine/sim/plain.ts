// The obvious simulator: one pattern at a time, one gate at a time. The kernel is tested against it.
import type { Circuit } from '../circuit/circuit.js';
import { Driver, netCount, patternInputs, patternOutputs } from '../circuit/circuit.js';
import type { StuckLine } from './line.js';
import { outputSink, STEM } from './line.js';

/** The value of every net when `inputs` stand on the circuit's `patternInputs`. */
export function simulatePlain(circuit: Circuit, inputs: ArrayLike<number>, fault?: StuckLine): Uint8Array {
  const { drivers, faninStart, fanins } = circuit;
  const values = new Uint8Array(netCount(circuit));
  patternInputs(circuit).forEach((net, index) => (values[net] = inputs[index]));
  for (let net = 0; net < values.length; net++) {
    let ones = 0;
    for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++) {
      ones += fault?.sink === pin ? fault.value : values[fanins[pin]];
    }
    if (drivers[net] >= Driver.Zero) {
      values[net] = Number(gateOutput(drivers[net], ones, faninStart[net + 1] - faninStart[net]));
    }
    if (fault?.sink === STEM && fault.net === net) {
      values[net] = fault.value;
    }
  }
  return values;
}

/** What the circuit's `patternOutputs` show. */
export function respondPlain(circuit: Circuit, inputs: ArrayLike<number>, fault?: StuckLine): Uint8Array {
  const values = simulatePlain(circuit, inputs, fault);
  return Uint8Array.from(patternOutputs(circuit), (net, output) =>
    fault?.sink === outputSink(circuit, output) ? fault.value : values[net],
  );
}

/** The output of a gate with `ones` of its `pins` at 1. */
export function gateOutput(driver: Driver, ones: number, pins: number): boolean {
  switch (driver) {
    case Driver.Buf:
    case Driver.And:
      return ones === pins;
    case Driver.Not:
    case Driver.Nand:
      return ones < pins;
    case Driver.Or:
      return ones > 0;
    case Driver.Nor:
      return ones === 0;
    case Driver.Xor:
      return ones % 2 === 1;
    case Driver.Xnor:
      return ones % 2 === 0;
    default:
      return driver === Driver.One;
  }
}
