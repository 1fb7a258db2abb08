import type { Place } from './problem.js';

/** A `cut` block as plain data: which netlist to read, and what the user says about it. */
export interface CutPlan {
  name: string;
  at: Place;
  /** For a core, the spec that declares it. */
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
  /** For a test without scan, which runs through the learned ones among the models. Chains could not reach into them. */
  runsThroughModels?: boolean;
  core?: CorePlan;
  /** Its own test, for a scheme that stores one. */
  sequences?: FileReference;
  /** The CUTs that share a decoder, where this plan stands for them all. */
  members?: CutPlan[];
}

/** A core with no netlist. The ports are in the order of its test's columns, and a bus is written `data[7:0]`. */
export interface CorePlan {
  module: string;
  inputs: Named[];
  outputs: Named[];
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
