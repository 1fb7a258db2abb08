import type { Droop } from '../power/droop.js';
import { TIER_NAMES } from '../supply/placement.js';

/** An IR estimate as JSON, in mV and ps. */
export interface SupplyReport {
  columns: number;
  rows: number;
  /** The worst droop of each mesh node, row by row from the lowest. */
  tiers: { name: string; map: number[] }[];
  droops: number[];
  delays?: number[];
  slacks?: number[];
  risky: number;
  riskyPatterns: number[];
  assumed: string[];
}

export function supplyReport(droop: Droop): SupplyReport {
  const { columns, rows, tiers, byPattern, timing, risky, riskyPatterns, assumed } = droop;
  const rounded = (values: Iterable<number>, scale: number): number[] =>
    Array.from(values, (value) => Number((scale * value).toPrecision(5)));
  return {
    columns,
    rows,
    tiers: tiers.map(({ map }, tier) => ({ name: TIER_NAMES[tier], map: rounded(map, 1000) })),
    droops: rounded(byPattern, 1000),
    delays: timing && rounded(timing.delays, 1),
    slacks: timing && rounded(timing.slacks, 1),
    risky,
    riskyPatterns,
    assumed,
  };
}
