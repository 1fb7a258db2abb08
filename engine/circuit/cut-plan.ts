import type { Place } from './problem.js';

/** A `cut` block as plain data: which netlist to read, and what the user says about it. */
export interface CutPlan {
  name: string;
  at: Place;
  netlist: FileReference;
  top?: Named;
  clocks: Named[];
  resets: ResetPlan[];
  /** Verilog files that belong to the design beside `netlist`. */
  moreNetlists?: FileReference[];
  /** Liberty files, and Verilog files whose modules are cells. */
  libraries?: FileReference[];
  constraints?: ConstraintPlan[];
  models?: ModelPlan[];
}

/** A name in a spec that stands for something in a netlist. */
export interface Named {
  name: string;
  at: Place;
}

export interface FileReference {
  /** Absolute. */
  path: string;
  at: Place;
}

export interface ResetPlan extends Named {
  active: 'low' | 'high';
}

/** An input that a test holds at one value. */
export interface ConstraintPlan extends Named {
  value: 0 | 1;
}

/** A Verilog file that stands in for the module `name`. */
export interface ModelPlan extends Named {
  file: FileReference;
}

/** A netlist's name as a spec writes it. */
export function quoteName(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : `"${name}"`;
}
