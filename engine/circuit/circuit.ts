import type { Place } from './problem.js';

/**
 * A circuit under test, flat and checked. Nets are numbered densely, so per-net data lives in plain arrays.
 *
 * Every net has exactly one driver, and a gate goes by the number of the net that it drives. A gate's inputs have
 * lower numbers than the gate, so one pass in rising order simulates the circuit.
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
  /** 1 for a net inside a cell. It helps to model the cell, and has neither faults nor power of its own. */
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
}

export type Bit = 0 | 1;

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
}

export function netCount(circuit: Circuit): number {
  return circuit.drivers.length;
}

export function faninsOf(circuit: Circuit, net: number): Int32Array {
  return circuit.fanins.subarray(circuit.faninStart[net], circuit.faninStart[net + 1]);
}

export function placeOf(circuit: Circuit, net: number): Place {
  return { file: circuit.files[circuit.fileOf[net]], line: circuit.lineOf[net], column: 1 };
}

/** The nets that a full-scan pattern sets, in the order of its bits: input ports, then flip-flops. */
export function patternInputs(circuit: Circuit): number[] {
  return [...circuit.inputs, ...circuit.flipFlops.map((flipFlop) => flipFlop.q)];
}

/** The nets that a full-scan response shows, in the order of its bits: output ports, then flip-flops. */
export function patternOutputs(circuit: Circuit): number[] {
  return [...circuit.outputs.map((output) => output.net), ...circuit.flipFlops.map((flipFlop) => flipFlop.next)];
}

/** How many loads each net drives. A gate pin, an output port and a D pin are one load each. */
export function countLoads(circuit: Circuit): Int32Array {
  const loads = new Int32Array(netCount(circuit));
  for (const net of circuit.fanins) {
    loads[net]++;
  }
  for (const net of patternOutputs(circuit)) {
    loads[net]++;
  }
  return loads;
}

/** The gates that the netlist shows, so none from inside a cell. */
export function countGates(circuit: Circuit): number {
  return circuit.drivers.filter((driver, net) => driver >= Driver.Buf && !circuit.internal[net]).length;
}
