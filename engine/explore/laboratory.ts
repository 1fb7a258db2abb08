import type { Problem } from '../circuit/problem.js';
import type { SchemePlan } from '../flow/plan.js';
import type { CompleteResults } from '../flow/results.js';
import type { Judged } from './front.js';
import type { Draft } from './source.js';

/** Where the search has its drafts run. It holds the spec, the simulator and the clock. */
export interface Laboratory {
  /** The scheme to extend. */
  parent: SchemePlan;
  /** No block of the spec has this name. */
  isFree(name: string): boolean;
  /** Reads the spec with the draft at its end, and runs that scheme. Throws once the search is to stop. */
  run(draft: Draft, effort: Effort): Promise<Outcome>;
}

/**
 * A `short` run is of the generator's first patterns alone. The others are full runs, and differ in how much of a limited
 * time they may take: the `origin` any, a `promising` draft much, an `ordinary` one little.
 */
export type Effort = 'short' | 'ordinary' | 'promising' | 'origin';

export type Outcome = ({ kind: 'ran' } & Measured) | { kind: 'refused'; problems: Problem[] } | { kind: 'slow' };

export interface Measured {
  scheme: SchemePlan;
  results: CompleteResults;
  /** Those that the results can decide: after a full run, all. */
  requirements: Judged[];
}
