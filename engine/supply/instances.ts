import type { Circuit } from '../circuit/circuit.js';
import { Driver, faninsOf, netCount, Role } from '../circuit/circuit.js';

/** The things that take a place on the die: library cells by their instance names, other gates and flip-flops by their nets. */
export interface Instances {
  names: string[];
  /** The instance that each net stands with: its driver or, for an input or a net inside a cell, one that reads it. */
  ownerOf: Int32Array;
}

const NONE = -1;

export function instancesOf(circuit: Circuit): Instances {
  const names = circuit.cells.map(({ name }) => name);
  const ownerOf = new Int32Array(netCount(circuit)).fill(NONE);
  circuit.cells.forEach(({ type, pins }, cell) => {
    pins.forEach(({ net }, pin) => {
      if (net !== undefined && type.pins[pin].direction === 'output') {
        ownerOf[net] = cell;
      }
    });
  });
  circuit.drivers.forEach((driver: Driver, net) => {
    const isPlaced = driver === Driver.FlipFlop || driver >= Driver.Buf;
    if (ownerOf[net] === NONE && isPlaced && circuit.roles[net] === Role.Own) {
      ownerOf[net] = names.push(circuit.names[net]) - 1;
    }
  });
  adoptFanins(circuit, ownerOf);
  for (const { q, next, pins } of circuit.flipFlops) {
    adopt(ownerOf, q, pins?.cell ?? NONE);
    adopt(ownerOf, next, ownerOf[q]);
  }
  adoptFanins(circuit, ownerOf);
  return { names: names.length > 0 ? names : [circuit.name], ownerOf: ownerOf.map((owner) => Math.max(owner, 0)) };
}

/** For each net that joins several instances, those instances. */
export function connectionsOf(circuit: Circuit, { ownerOf }: Instances): number[][] {
  const joined = Array.from(ownerOf, (owner) => new Set([owner]));
  forEachSink(circuit, (net, reader) => joined[net].add(ownerOf[reader]));
  return joined.filter((members) => members.size > 1).map((members) => [...members]);
}

/** Visits each gate pin and D pin, with the net on it and the net that its gate or flip-flop drives. */
export function forEachSink(circuit: Circuit, visit: (net: number, reader: number) => void): void {
  circuit.drivers.forEach((_, gate) => faninsOf(circuit, gate).forEach((net) => visit(net, gate)));
  circuit.flipFlops.forEach(({ q, next }) => visit(next, q));
}

function adoptFanins(circuit: Circuit, ownerOf: Int32Array): void {
  for (let gate = ownerOf.length - 1; gate >= 0; gate--) {
    faninsOf(circuit, gate).forEach((net) => adopt(ownerOf, net, ownerOf[gate]));
  }
}

function adopt(ownerOf: Int32Array, net: number, owner: number): void {
  if (ownerOf[net] === NONE) {
    ownerOf[net] = owner;
  }
}
