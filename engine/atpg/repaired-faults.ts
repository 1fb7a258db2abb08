import type { Circuit } from '../circuit/circuit.js';
import { Driver, faninsOf, netCount, patternOutputs } from '../circuit/circuit.js';
import type { FaultList } from '../faults/stuck-at.js';
import { gateOfPin, isPin, STEM } from '../sim/line.js';

/**
 * Tells the faults that a repair of a test rule may hide: those in logic that it cuts off, such as what makes a gated
 * reset or a derived clock, and those on a line that it forces. They have no test, yet the circuit needs their lines.
 */
export function hiddenByRepairs(circuit: Circuit, faults: FaultList): (fault: number) => boolean {
  const cutOff = netsCutOff(circuit);
  const isConstant = (net: number): boolean => [Driver.Zero, Driver.One].includes(circuit.drivers[net]);
  const forced = new Set(circuit.overrides.map(({ net }) => net).filter(isConstant));
  return (fault) => {
    const [net, sink] = [faults.net[fault], faults.sink[fault]];
    if (forced.has(net)) {
      return true;
    }
    return sink === STEM ? cutOff[net] === 1 : isPin(circuit, sink) && cutOff[gateOfPin(circuit, sink)] === 1;
  };
}

/** 1 for each net that leads to one which a repair replaces and no output or scan cell shows. */
function netsCutOff(circuit: Circuit): Uint8Array {
  const observed = new Set(patternOutputs(circuit));
  const cutOff = new Uint8Array(netCount(circuit));
  for (const { net, normal } of circuit.overrides) {
    if (!observed.has(normal) && !faninsOf(circuit, net).includes(normal)) {
      cutOff[normal] = 1;
    }
  }
  for (let net = cutOff.length - 1; net >= 0; net--) {
    if (cutOff[net]) {
      faninsOf(circuit, net).forEach((fanin) => (cutOff[fanin] = 1));
    }
  }
  return cutOff;
}
