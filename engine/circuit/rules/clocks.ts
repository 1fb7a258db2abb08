import { reconnect } from '../add-cell.js';
import type { CircuitBuilder } from '../builder.js';
import { Driver, flip, Role, type Bit, type Signal } from '../circuit.js';
import type { Register } from '../draft.js';
import { refuse } from '../problem.js';
import { declaredInputs, type Declarations } from './declarations.js';
import type { Repairs } from './repairs.js';

/** How a test clocks a flip-flop or clock gate. */
export interface Clocking {
  /** The nearest clock gate on the way. */
  gate?: Register;
  /** Names the clock and the edge that it has outside a test. */
  domain: string;
  port?: number;
}

/**
 * Puts every flip-flop on the rising edge of the test clock. That clock enters at the clock ports, so clock trees and
 * clock gates stay in use. A clock that logic makes is bypassed at the pins that it drives.
 */
export function repairClocks(repairs: Repairs, declared: Declarations): Map<Register, Clocking> {
  const { builder } = repairs;
  const clocked = builder.registers.filter(hasEdge);
  const gates = new Map(clocked.filter(({ kind }) => kind === 'clockGate').map((gate) => [gate.state, gate]));
  refuseResetsAsClocks(repairs, declared);
  findClockPorts(repairs, declared, clocked, gates);
  if (clocked.length === 0 && builder.clocks.size === 0) {
    return new Map();
  }
  const tree = clockTree(repairs, gates);
  const clocking = new Map(clocked.map((register) => [register, clockingOf(repairs, register, gates)]));
  explain(repairs, clocked, gates);
  keepOutOfData(repairs, tree);
  const pins = clocked.map((register) => testClockFor(repairs, register.clock, gates));
  clocked.forEach((register, index) => moveClock(repairs, register, pins[index]));
  feedTrees(repairs, tree);
  tree.forEach((net) => (builder.internal[net] = true));
  return clocking;
}

type Clocked = Register & { clock: Signal };
type Gates = Map<number, Clocked>;

function hasEdge(register: Register): register is Clocked {
  return register.kind !== 'latch' && register.clock !== undefined;
}

/** The clock ports and clock gates, and the buffers and inverters behind them. */
function clockTree(repairs: Repairs, gates: Gates): Set<number> {
  const { names, clocks, fanins } = repairs.builder;
  const isRoot = new Uint8Array(names.length);
  [...clocks, ...gates.keys()].forEach((net) => (isRoot[net] = 1));
  const tree = new Set<number>();
  for (let net = 0; net < names.length; net++) {
    if (isRoot[fanins.count(net) === 1 ? repairs.originOf(net).source : net]) {
      tree.add(net);
    }
  }
  return tree;
}

/** A clock has no faults, so a reset that passed for one would flatter the coverage. */
function refuseResetsAsClocks(repairs: Repairs, declared: Declarations): void {
  const { builder } = repairs;
  const resets = new Set(
    builder.registers.flatMap(({ resets }) => resets.map(({ net }) => repairs.originOf(net).source)),
  );
  const clocking = new Set(repairs.inputsBehind(builder.registers.flatMap(({ clock }) => clock?.net ?? [])));
  for (const clock of declared.clocks) {
    if (declaredInputs(builder, clock).some((net) => resets.has(net) && !clocking.has(net))) {
      refuse(clock.at, `${clock.name} sets or resets flip-flops, and clocks none. Take it out of 'clock'.`);
    }
  }
}

const CLOCK_NAME = /clk|clock|^t?ck\d*$/i;
const ENABLE_NAME = /(^|[^a-z])(en|enable|sel|select|gate)|(en|sel)$/i;

function findClockPorts(repairs: Repairs, declared: Declarations, clocked: Clocked[], gates: Gates): void {
  const { builder } = repairs;
  declared.clocks.flatMap((clock) => declaredInputs(builder, clock)).forEach((net) => builder.clocks.add(net));
  const sources = [...new Set(clocked.map(({ clock }) => repairs.originOf(clock.net).source))];
  const undriven = sources.find((net) => builder.drivers[net] === undefined && !builder.buses.has(net));
  if (undriven !== undefined) {
    refuse(builder.places.at(undriven), `Clock ${builder.names[undriven]} is undriven. Connect it to an input.`);
  }
  sources.filter((net) => builder.drivers[net] === Driver.Input).forEach((net) => builder.clocks.add(net));
  // Only its name tells a clock from an enable behind a gate. A wrong guess costs coverage, never a wrong signature.
  for (const net of repairs.inputsBehind(sources.filter((source) => !gates.has(source)))) {
    if (CLOCK_NAME.test(builder.names[net]) && !ENABLE_NAME.test(builder.names[net]) && !builder.held.has(net)) {
      builder.clocks.add(net);
    }
  }
  for (const constraint of declared.constraints ?? []) {
    if (declaredInputs(builder, constraint).some((net) => builder.clocks.has(net))) {
      refuse(
        constraint.at,
        `${constraint.name} is a clock, and the test clock takes its place. Remove the constraint.`,
      );
    }
  }
}

/** The level at its origin that makes a signal active. */
function levelAtOrigin(repairs: Repairs, { net, active }: Signal): Bit {
  return repairs.originOf(net).inverted ? flip(active) : active;
}

function clockingOf(repairs: Repairs, register: Clocked, gates: Gates): Clocking {
  const passed: Clocked[] = [];
  let { source, inverted } = repairs.originOf(register.clock.net);
  for (let gate = gates.get(source); gate; gate = gates.get(source)) {
    if (passed.includes(gate)) {
      const { names, places } = repairs.builder;
      refuse(places.at(source), `Clock gate ${names[source]} is clocked by its own output. Connect it to a clock.`);
    }
    passed.push(gate);
    const origin = repairs.originOf(gate.clock.net);
    source = origin.source;
    inverted = inverted !== origin.inverted;
  }
  const port = repairs.builder.clocks.has(source) ? source : undefined;
  return { gate: passed[0], port, domain: `${source} ${register.clock.active ^ Number(inverted)}` };
}

function testClockFor(repairs: Repairs, clock: Signal, gates: Gates): number {
  const { source } = repairs.originOf(clock.net);
  const gate = gates.get(source);
  if (!gate && (clock.net === source || !repairs.builder.clocks.has(source))) {
    return repairs.clocked(clock.net, clock.active);
  }
  const isInStep = levelAtOrigin(repairs, clock) === (gate?.clock.active ?? 1);
  return isInStep ? clock.net : repairs.inverted(clock.net);
}

function moveClock({ builder }: Repairs, register: Clocked, net: number): void {
  register.clock.net = net;
  const cell = builder.cellOf(register);
  if (cell?.type.storage) {
    reconnect(builder, cell, cell.type.storage.clock.pin, net);
  }
}

/** Puts the test clock's multiplexer between each clock port and the buffers that it drives. */
function feedTrees(repairs: Repairs, tree: Set<number>): void {
  const { builder } = repairs;
  for (const net of tree) {
    const [fanin] = builder.fanins.of(net);
    if (builder.clocks.has(fanin)) {
      builder.fanins.set(net, [repairs.clocked(fanin, 1)]);
    }
  }
  followReaders(repairs);
}

/** Logic that reads a clock would race with it, so it sees 0 during a test. */
function keepOutOfData(repairs: Repairs, tree: Set<number>): void {
  const { builder } = repairs;
  const misused: number[] = [];
  const asData = (net: number): number => {
    if (!tree.has(net)) {
      return net;
    }
    misused.push(repairs.originOf(net).source);
    return repairs.forced(net, 0);
  };
  for (const net of gatesReading(builder, tree)) {
    builder.fanins.set(net, builder.fanins.of(net).map(asData));
  }
  for (const register of builder.registers) {
    register.data = asData(register.data);
  }
  for (const port of builder.ports.filter(({ direction }) => direction === 'output')) {
    port.nets = port.nets.map(asData);
  }
  builder.outputs.forEach((output) => (output.net = asData(output.net)));
  repairs.report('info', misused, (names) => `Logic or an output reads clock ${names}, and sees 0 during a test.`);
  // A black box's clock is stopped too, so that a memory keeps its contents.
  for (const { type, pins } of builder.cells) {
    type.pins.forEach(({ direction, enable }, index) => {
      const pin = enable ? pins[enable.pin] : pins[index];
      if ((enable || (type.blackBox && !type.blackBox.known && direction === 'input')) && pin.net !== undefined) {
        pin.net = asData(pin.net);
      }
    });
  }
}

/** The netlist's gates that read the clock tree and are no part of it. */
function gatesReading({ names, fanins, roles }: CircuitBuilder, tree: Set<number>): Set<number> {
  const inTree = new Uint8Array(names.length);
  tree.forEach((net) => (inTree[net] = 1));
  const readers = new Set<number>();
  for (let net = 0; net < names.length; net++) {
    for (let pin = 0; pin < fanins.count(net); pin++) {
      if (inTree[fanins.at(net, pin)] && !inTree[net] && roles[net] !== Role.Repair) {
        readers.add(net);
      }
    }
  }
  return readers;
}

/** Brings the cells' pins up to date with the gates that read them. */
function followReaders({ builder }: Repairs): void {
  for (const cell of builder.cells) {
    for (const pin of cell.pins) {
      if (pin.reader !== undefined) {
        pin.net = builder.fanins.at(pin.reader, pin.position);
      }
    }
  }
}

function explain(repairs: Repairs, clocked: Clocked[], gates: Gates): void {
  const { clocks } = repairs.builder;
  const sourceOf = ({ clock }: Clocked): number => repairs.originOf(clock.net).source;
  const falling = clocked.filter(({ kind, clock }) => kind === 'flipFlop' && levelAtOrigin(repairs, clock) === 0);
  repairs.report(
    'info',
    clocks.size > 1 ? clocks : [],
    (names) =>
      `Several clocks: ${names}. During a test all run from bist_clock, and a lock-up latch stands where a chain ` +
      'passes from one to another.',
  );
  repairs.report(
    'info',
    falling.map(({ state }) => state),
    (names) => `Falling-edge flip-flops: ${names}. During a test their clock is inverted, to the rising edge.`,
  );
  repairs.report(
    'info',
    gates.keys(),
    (names) => `Clock gates: ${names}. They are forced open while shifting, and obey their enables on capture.`,
  );
  repairs.report(
    'info',
    clocked.map(sourceOf).filter((source) => !clocks.has(source) && !gates.has(source)),
    (names) =>
      `Gated or derived clocks: ${names}. During a test bist_clock bypasses them, so faults in logic that only ` +
      'makes them stay undetected.',
  );
}
