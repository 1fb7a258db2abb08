import type { Cell } from './cell.js';
import type { Circuit, TestPoint } from './circuit.js';
import { Driver, faninsOf, netCount, placeOf, Role } from './circuit.js';
import type { Draft } from './draft.js';
import { FaninLists } from './fanin-lists.js';
import { PlaceList } from './place-list.js';
import { renumber } from './renumber.js';

/**
 * Gives each point a scan cell. An observation cell captures its net. A control cell keeps its value, and steers an AND
 * or OR gate between the net and the gates that read it; outside a test that gate is bypassed.
 */
export function insertTestPoints(original: Circuit, points: TestPoint[]): Circuit {
  if (points.length === 0) {
    return original;
  }
  const draft = draftOf(original);
  const added = new Map<number, number[]>();
  const gates = new Map<number, number>();
  const taken = new Set(draft.names);
  function add(near: number, suffix: string, driver: Driver, fanins: number[] = []): number {
    let name = `${original.names[near]}$${suffix}`;
    while (taken.has(name)) {
      name += '$';
    }
    taken.add(name);
    draft.names.push(name);
    draft.fanins.addNet();
    draft.fanins.set(draft.drivers.length, fanins);
    draft.internal.push(false);
    draft.roles.push(Role.Repair);
    draft.places.push(draft.places.at(near));
    added.set(near, [...(added.get(near) ?? []), draft.drivers.length]);
    return draft.drivers.push(driver) - 1;
  }

  for (const { net, forces } of points) {
    const q = add(net, forces === undefined ? 'observe' : 'control', Driver.FlipFlop);
    draft.flipFlops.push({ q, next: forces === undefined ? net : q });
    if (forces !== undefined) {
      const gate = add(net, 'test', forces ? Driver.Or : Driver.And, [q, net]);
      draft.overrides.push({ net: gate, normal: net });
      gates.set(net, gate);
    }
  }
  redirect(draft, original, gates);

  const order = [...original.drivers.keys()].flatMap((net) => [net, ...(added.get(net) ?? [])]);
  const netOf = new Int32Array(order.length);
  order.forEach((net, position) => (netOf[net] = position));
  const testPoints = { original, points, netOf: netOf.slice(0, netCount(original)) };
  return { ...original, ...renumber(draft, Int32Array.from(order)), testPoints };
}

/** 1 for each net that a control point would have any effect on. */
export function controllableNets(circuit: Circuit): Uint8Array {
  const controllable = new Uint8Array(netCount(circuit));
  steeredPins(circuit).forEach((isSteered, pin) => (controllable[circuit.fanins[pin]] |= isSteered));
  return controllable.map((flag, net) => (circuit.internal[net] || circuit.held.has(net) ? 0 : flag));
}

function redirect(draft: Draft, original: Circuit, gates: Map<number, number>): void {
  const steered = steeredPins(original);
  original.drivers.forEach((_, gate) => {
    const start = original.faninStart[gate];
    for (let pin = start; pin < original.faninStart[gate + 1]; pin++) {
      const control = steered[pin] ? gates.get(original.fanins[pin]) : undefined;
      if (control !== undefined) {
        draft.fanins.replace(gate, pin - start, control);
      }
    }
  });
  draft.cells = original.cells.map((cell) => ({
    ...cell,
    pins: cell.pins.map(({ net, reader, position }) => {
      const isSteered = net !== undefined && reader !== undefined && steered[original.faninStart[reader] + position];
      return { net: isSteered ? (gates.get(net) ?? net) : net, reader, position };
    }),
  }));
}

const steeredByCircuit = new WeakMap<Circuit, Uint8Array>();

/**
 * 1 for each gate pin that a control point on its net would steer. Ports and storage cells keep the net itself, and so
 * does the logic before a clock, a reset or a tri-state enable, which must not change while the chains shift.
 */
function steeredPins(circuit: Circuit): Uint8Array {
  let steered = steeredByCircuit.get(circuit);
  if (!steered) {
    const pins = new Uint8Array(circuit.fanins.length);
    const { faninStart } = circuit;
    circuit.roles.forEach((role, gate) => {
      if (role === Role.Own) {
        pins.fill(1, faninStart[gate], faninStart[gate + 1]);
      }
    });
    for (const { reader, position } of circuit.cells.filter(isPlainLogic).flatMap((cell) => cell.pins)) {
      if (reader !== undefined) {
        pins[faninStart[reader] + position] = 1;
      }
    }
    sensitiveCone(circuit).forEach((gate) => pins.fill(0, faninStart[gate], faninStart[gate + 1]));
    steered = pins;
    steeredByCircuit.set(circuit, steered);
  }
  return steered;
}

function isPlainLogic({ type }: Cell): boolean {
  return !type.storage && !type.blackBox && type.pins.every((pin) => !pin.enable);
}

function sensitiveCone(circuit: Circuit): Set<number> {
  const ofFlipFlops = circuit.flipFlops.flatMap(({ pins }) => [pins?.clock, ...(pins?.resets ?? [])]);
  const ofCells = circuit.cells.flatMap(({ type: { storage, pins: types }, pins }) =>
    [storage?.clock, ...(storage?.resets ?? []), ...types.map(({ enable }) => enable)].map(
      (control) => control && pins[control.pin],
    ),
  );
  const cone = new Set([...ofFlipFlops, ...ofCells].flatMap((signal) => signal?.net ?? []));
  for (const net of cone) {
    faninsOf(circuit, net).forEach((fanin) => cone.add(fanin));
  }
  return cone;
}

function draftOf(circuit: Circuit): Draft {
  const [fanins, places] = [new FaninLists(), new PlaceList()];
  for (let net = 0; net < netCount(circuit); net++) {
    fanins.addNet();
    fanins.set(net, faninsOf(circuit, net));
    places.push(placeOf(circuit, net));
  }
  return {
    ...circuit,
    at: placeOf(circuit, 0),
    problems: [],
    names: [...circuit.names],
    drivers: [...circuit.drivers],
    fanins,
    internal: Array.from(circuit.internal, Boolean),
    places,
    flipFlops: [...circuit.flipFlops],
    clocks: new Set(circuit.clocks),
    roles: [...circuit.roles],
    overrides: [...circuit.overrides],
    aliases: new Set(),
  };
}
