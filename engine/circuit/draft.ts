import type { Bit, Driver, FlipFlop, Output, Port } from './circuit.js';
import type { Place, Problem } from './problem.js';

/** What a `CircuitBuilder` has gathered: a circuit whose nets are in no order, and may still lack drivers. */
export interface Draft {
  name: string;
  at: Place;
  problems: Problem[];
  names: string[];
  drivers: (Driver | undefined)[];
  fanins: (readonly number[])[];
  internal: boolean[];
  places: Place[];
  ports: Port[];
  outputs: Output[];
  flipFlops: FlipFlop[];
  clocks: Set<number>;
  held: Map<number, Bit>;
}
