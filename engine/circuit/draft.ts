import type { Cell, Storage } from './cell.js';
import type { Bit, Driver, FlipFlop, Output, Override, Port, Reset, Role, Signal } from './circuit.js';
import type { FaninLists } from './fanin-lists.js';
import type { PlaceList } from './place-list.js';
import type { Place, Problem } from './problem.js';

/** What a `CircuitBuilder` has gathered: a circuit whose nets are in no order, and may still lack drivers. */
export interface Draft {
  name: string;
  at: Place;
  problems: Problem[];
  names: string[];
  drivers: (Driver | undefined)[];
  fanins: FaninLists;
  internal: boolean[];
  places: PlaceList;
  ports: Port[];
  outputs: Output[];
  flipFlops: FlipFlop[];
  clocks: Set<number>;
  held: Map<number, Bit>;
  roles: Role[];
  cells: Cell[];
  overrides: Override[];
  /** Nets that are only another name for their one input. They are buffers until the circuit is built, and then go. */
  aliases: Set<number>;
}

/** A flip-flop, latch or clock gate as the netlist has it, before the test rules have dealt with it. */
export interface Register {
  kind: Storage['kind'];
  /** The stored value, or a clock gate's gated clock. */
  state: number;
  /** What is stored, or a clock gate's enable. */
  data: number;
  clock?: Signal;
  resets: Reset[];
  /** An index into `cells`. Only a flip-flop can do without. */
  cell?: number;
}

/** One of a bus's drivers: an output pin of a cell, which drives `value` while its enable pin is active. */
export interface TriState {
  cell: Cell;
  pin: number;
  value: number;
  at: Place;
}
