import type { Place } from './problem.js';

/** A `cut` block as plain data: which netlist to read, and what the user says about it. */
export interface CutPlan {
  name: string;
  at: Place;
  netlist: FileReference;
  top?: Named;
  clocks: Named[];
  resets: ResetPlan[];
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
