import type { Circuit } from '../circuit/circuit.js';
import { Driver, netCount, patternOutputs, Role } from '../circuit/circuit.js';
import { isPin, outputSink, STEM } from '../sim/line.js';
import type { FaultList } from './stuck-at.js';

/**
 * The circuit with an AND gate in front of each of its `patternOutputs`, and its faults moved along. Each gate has an
 * input of its own, so a pattern says which outputs the tester looks at: these inputs follow the circuit's input ports.
 */
export function withObservationMasks(circuit: Circuit, faults: FaultList): { circuit: Circuit; faults: FaultList } {
  const observed = patternOutputs(circuit);
  const first = netCount(circuit);
  const masks = observed.map((_, output) => first + output);
  const gates = masks.map((mask) => mask + observed.length);
  const pins = circuit.fanins.length;
  const forAdded = (value: number): number[] => [...masks, ...gates].map(() => value);
  const masked: Circuit = {
    ...circuit,
    drivers: Uint8Array.from([...circuit.drivers, ...masks.map(() => Driver.Input), ...gates.map(() => Driver.And)]),
    faninStart: Int32Array.from([
      ...circuit.faninStart,
      ...masks.map(() => pins),
      ...gates.map((_, output) => pins + 2 * output + 2),
    ]),
    fanins: Int32Array.from([...circuit.fanins, ...observed.flatMap((net, output) => [net, masks[output]])]),
    names: [...circuit.names, ...[...masks, ...gates].map((net) => `mask ${net}`)],
    internal: Uint8Array.from([...circuit.internal, ...forAdded(1)]),
    roles: Uint8Array.from([...circuit.roles, ...forAdded(Role.Model)]),
    fileOf: Uint16Array.from([...circuit.fileOf, ...forAdded(0)]),
    lineOf: Int32Array.from([...circuit.lineOf, ...forAdded(1)]),
    inputs: [...circuit.inputs, ...masks],
    outputs: circuit.outputs.map(({ name }, output) => ({ name, net: gates[output] })),
    flipFlops: circuit.flipFlops.map(({ q }, index) => ({ q, next: gates[circuit.outputs.length + index] })),
  };
  const sink = faults.sink.map((old) =>
    old === STEM || isPin(circuit, old) ? old : pins + 2 * (old - outputSink(circuit, 0)),
  );
  return { circuit: masked, faults: { ...faults, sink } };
}
