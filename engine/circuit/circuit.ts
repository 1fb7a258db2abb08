import { range } from '../math/bits.js';
import type { Bit, Cell } from './cell.js';
import type { Place } from './problem.js';

/**
 * A circuit under test, flat and checked. Nets are numbered densely, so per-net data lives in plain arrays.
 *
 * Every net has exactly one driver, and a gate goes by the number of the net that it drives. A gate's inputs have
 * lower numbers than the gate, so one pass in rising order simulates the circuit.
 *
 * The gates show the circuit during a test, its test rules repaired. `roles`, `cells`, `overrides` and the flip-flops'
 * `pins` hold what else it takes to write the circuit out, and simulators can ignore them.
 */
export interface Circuit {
  /** The top module's name. */
  name: string;
  /** What drives each net: a `Driver`. */
  drivers: Uint8Array;
  /** The inputs of gate `net` are `fanins[faninStart[net]]` up to, but without, `fanins[faninStart[net + 1]]`. */
  faninStart: Int32Array;
  fanins: Int32Array;
  /** Each net's name, as specs, fault lists and reports show it. No two are equal. */
  names: string[];
  /** 1 for a net with neither faults nor power of its own: one inside a cell, in a clock tree or in a repair. */
  internal: Uint8Array;
  /** The files that the circuit was read from, and where in them each net's driver stands. */
  files: string[];
  fileOf: Uint16Array;
  lineOf: Int32Array;
  /** The top module's ports in the netlist's order, clocks among them. */
  ports: Port[];
  /** The input bits that are not clocks, in the netlist's order. */
  inputs: number[];
  /** The output bits in the netlist's order. Several may show the same net. */
  outputs: Output[];
  flipFlops: FlipFlop[];
  /** The input bits that clock flip-flops. Empty where the netlist names no clock. */
  clocks: number[];
  /** Inputs that a scan test holds at one value, such as an asynchronous reset at its inactive level. */
  held: Map<number, Bit>;
  /** Where each net's driver comes from: a `Role`. */
  roles: Uint8Array;
  /** The instances of library cells and black boxes. */
  cells: Cell[];
  overrides: Override[];
  /** Where several CUTs stand side by side, each on its own. */
  members?: Circuit[];
  /** Present where a scheme has added test points. */
  testPoints?: TestPoints;
  /** The area of the library's smallest two-input NAND, which is one gate equivalent. */
  nandArea?: number;
}

/** A scan cell that captures `net` or, with `forces`, one that can force what the gates read of it to that value. */
export interface TestPoint {
  net: number;
  forces?: Bit;
}

export interface TestPoints {
  /** The circuit without them. Its nets are those that `points` name. */
  original: Circuit;
  /** Their scan cells are the last flip-flops, in this order. */
  points: TestPoint[];
  /** Where each of the original's nets is now. */
  netOf: Int32Array;
}

export enum Role {
  /** A port, gate or flip-flop of the netlist. */
  Own,
  /** Stands for part of a cell, a flip-flop or a tri-state bus, so no gate is written for it. */
  Model,
  /** Test hardware that repairs a test rule, or makes a test point. */
  Repair,
}

/** A repair: during a test `net` shows what its driver says, and at other times it shows `normal`. */
export interface Override {
  net: number;
  normal: number;
  /** The driver is a constant that stands for the test clock: `Zero` for the clock itself, `One` for its complement. */
  clock?: boolean;
}

export type { Bit };

export function flip(bit: Bit): Bit {
  return bit === 1 ? 0 : 1;
}

export enum Driver {
  Input,
  FlipFlop,
  Zero,
  One,
  Buf,
  Not,
  And,
  Nand,
  Or,
  Nor,
  Xor,
  Xnor,
}

export function inverts(driver: Driver | undefined): boolean {
  return driver === Driver.Not || driver === Driver.Nand || driver === Driver.Nor || driver === Driver.Xnor;
}

export interface Port {
  /** Unique among the ports, and not yet escaped for Verilog. */
  name: string;
  direction: 'input' | 'output';
  /** The bounds of a bus as declared, `[left:right]`. */
  range?: { left: number; right: number };
  /** The net of each bit, leftmost first. */
  nets: number[];
}

export interface Output {
  /** The port bit's name, which is also the name of its wrapper cell. */
  name: string;
  net: number;
}

/** A flip-flop goes by the name of its `q` net. */
export interface FlipFlop {
  q: number;
  /** The net whose value a clock edge stores: the D pin's net, or an internal net that folds a reset into it. */
  next: number;
  /** Absent for a flip-flop that stores `next` on the test clock and has no other pins. */
  pins?: FlipFlopPins;
}

export interface FlipFlopPins {
  /** What is stored when no reset or clock gate interferes. */
  data: number;
  /** `active` is the level that the storing edge goes to. */
  clock?: Signal;
  /** Asynchronous sets and resets, the strongest first. */
  resets: Reset[];
  /** Equal for flip-flops on the same edge of the same clock. */
  domain: number;
  /** The input that clocks it outside a test, unless logic makes its clock. */
  port?: number;
  /** An index into `cells`, where the flip-flop is a library cell. */
  cell?: number;
}

export interface Signal {
  net: number;
  active: Bit;
}

export interface Reset extends Signal {
  value: Bit;
}

export function netCount(circuit: Circuit): number {
  return circuit.drivers.length;
}

export function faninsOf(circuit: Circuit, net: number): Int32Array {
  return circuit.fanins.subarray(circuit.faninStart[net], circuit.faninStart[net + 1]);
}

export function placeOf(circuit: Pick<Circuit, 'files' | 'fileOf' | 'lineOf'>, net: number): Place {
  return { file: circuit.files[circuit.fileOf[net]], line: circuit.lineOf[net], column: 1 };
}

/** The nets that a full-scan pattern sets, in the order of its bits: input ports, then flip-flops. */
export function patternInputs(circuit: Circuit): number[] {
  return circuit.inputs.concat(circuit.flipFlops.map((flipFlop) => flipFlop.q));
}

/** The nets that a full-scan response shows, in the order of its bits: output ports, then flip-flops. */
export function patternOutputs(circuit: Circuit): number[] {
  return circuit.outputs.map((output) => output.net).concat(circuit.flipFlops.map((flipFlop) => flipFlop.next));
}

/** The name of the port or flip-flop that takes one of the `patternOutputs`. */
export function patternOutputName({ outputs, flipFlops, names }: Circuit, output: number): string {
  return outputs[output]?.name ?? names[flipFlops[output - outputs.length].q];
}

export function patternOutputNames(circuit: Circuit): string[] {
  return range(circuit.outputs.length + circuit.flipFlops.length).map((output) => patternOutputName(circuit, output));
}

/** The gates that read each net, in rising order. A gate stands once for each of its pins on the net. */
export function readersOf(circuit: Circuit): number[][] {
  const readers = Array.from(circuit.drivers, (): number[] => []);
  readers.forEach((_, gate) => faninsOf(circuit, gate).forEach((net) => readers[net].push(gate)));
  return readers;
}

/** How many loads each net drives. A gate pin, an output port and a D pin are one load each. */
export function countLoads(circuit: Circuit): Int32Array {
  const loads = new Int32Array(netCount(circuit));
  const { fanins } = circuit;
  for (let pin = 0; pin < fanins.length; pin++) {
    loads[fanins[pin]]++;
  }
  patternOutputs(circuit).forEach((net) => loads[net]++);
  return loads;
}

/** The gates that the netlist shows: a library cell without storage is one, and a clock tree's primitives are none. */
export function countGates(circuit: Circuit): number {
  const { drivers, internal, roles, cells } = circuit;
  let primitives = 0;
  for (let net = 0; net < drivers.length; net++) {
    primitives += drivers[net] >= Driver.Buf && !internal[net] && roles[net] === Role.Own ? 1 : 0;
  }
  return primitives + cells.filter(({ type }) => !type.storage && !type.blackBox).length;
}

/**
 * The circuit without its names, cells and flip-flop pins, which a scan or test-per-clock simulation never reads. On a
 * large circuit they would take seconds to copy to another thread, and most of its memory there.
 */
export function gatesOf(circuit: Circuit): Circuit {
  const flipFlops = circuit.flipFlops.map(({ q, next }) => ({ q, next }));
  return { ...circuit, names: [], cells: [], flipFlops, members: undefined, testPoints: undefined };
}
