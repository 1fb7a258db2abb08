import type { Machine } from './machine.js';

/** A generator's learned model and its rivals, for the report. Plain data. */
export interface ModelOutline {
  randomPatterns: number;
  /** A state is a pattern over the driven inputs, or `reset`. */
  states: string[];
  /** An IMP's edges have no `from`: each state is drawn afresh. */
  edges: { from?: number; to: number; probability: number }[];
  /** Coverage in percent, and the area of the selecting and mapping logic in gate equivalents. */
  candidates: { states: number; coverage: number; area: number }[];
}

export function graphOf({ kind, patterns, reset, slots, select }: Machine): Pick<ModelOutline, 'states' | 'edges'> {
  const edges = slots.flatMap((shares, from) =>
    shares.map((share, to) => ({ ...(kind === 'hmmp' && { from }), to, probability: share / 2 ** select.length })),
  );
  return {
    states: patterns.map((pattern, state) => (state === reset ? 'reset' : pattern)),
    edges: edges.filter(({ probability }) => probability > 0),
  };
}
