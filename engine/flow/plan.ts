import type { CutPlan, FileReference, Named } from '../circuit/cut-plan.js';
import type { Place } from '../circuit/problem.js';
import type { Call, GeneratorPlan, RegisterPlan } from '../methods/declaration.js';
import type { Start } from '../sim/sequential/sequence.js';
import type { Constants } from '../supply/constants.js';
import type { Size } from '../supply/mesh.js';
import type { MetricName } from './metrics.js';

/**
 * A spec file as plain data, with references, `extends` and imports resolved. Every position stands in a field
 * named `at`, so that plans can be compared without regard to layout.
 */
export interface Plan {
  file: string;
  /** The blocks that this file declares itself. Imported ones appear only inside what refers to them. */
  cuts: CutPlan[];
  scans: ScanPlan[];
  schemes: SchemePlan[];
}

export interface SchemePlan {
  name: string;
  at: Place;
  test: TestPlan;
  /** Inherited lines first. */
  requirements: RequirementPlan[];
  emit: EmitPlan;
}

/** All that decides a scheme's hardware and figures. What is left out takes its default. */
export interface TestPlan {
  cut: CutPlan;
  scan?: ScanPlan;
  supply?: SupplyPlan;
  generator?: GeneratorPlan;
  compactor?: RegisterPlan;
  patterns?: { count: number; at: Place };
  faults?: Call;
  start?: { value: Start; at: Place };
  topoff?: Call;
  access?: Call;
  /** Grading also finds the masked faults, which takes much longer. */
  findsMasked?: boolean;
  /** Leaves out the notes that take a search to make. The hardware and its figures are the same. */
  skipsAdvice?: boolean;
  testPoints?: Call | TestPointList;
  extras?: Call[];
}

export interface TestPointList {
  points: TestPointPlan[];
  at: Place;
}

/** Observes the net, unless it `forces` it. */
export interface TestPointPlan extends Named {
  forces?: 0 | 1;
}

export interface ScanPlan {
  name: string;
  at: Place;
  cut: CutPlan;
  count?: { value: number; at: Place };
  /** The most cells that a chain may hold. */
  length?: { value: number; at: Place };
  chains: ChainPlan[];
  /** The chains are those that the netlist already has. */
  existing?: { at: Place };
  order?: Call;
}

/** In volts and hertz. What is left out takes its default. */
export interface SupplyPlan extends Named {
  volts?: number;
  hertz?: number;
  limit?: number;
  tiers: number;
  grid?: Size & { at: Place };
  bumps?: Size & { at: Place };
  powerVias?: Size & { at: Place };
  placement?: FileReference[];
  partition?: FileReference;
  seed?: number;
  constants: Partial<Constants>;
}

export interface ChainPlan extends Named {
  /** From scan-in to scan-out. */
  cells: Named[];
}

export interface RequirementPlan {
  /** The line without its keyword, single-spaced: `coverage >= 95%`. */
  text: string;
  at: Place;
  metric: MetricName;
  comparison: Comparison;
  /** In the metric's unit; with `of`, in percent of that scheme's figure. */
  limit: number;
  of?: { name: string; at: Place; test: TestPlan };
}

export type Comparison = '<' | '<=' | '>' | '>=';

export interface EmitPlan {
  /** Empty for `emit nothing`. */
  kinds: EmitKind[];
  /** Absolute. The files go to a folder inside it that is named after the scheme. */
  folder: string;
  at: Place;
}

export const EMIT_KINDS = ['verilog', 'testbench', 'vectors', 'stil', 'report', 'svf', 'bsdl', 'header'] as const;
export type EmitKind = (typeof EMIT_KINDS)[number];
export const DEFAULT_EMIT: EmitKind[] = ['verilog', 'testbench', 'vectors'];
export const DEFAULT_PATTERNS = 10_000;
export const MAX_PATTERNS = 1_000_000_000;

/** The schemes that a plan's requirements compare with, after `of`. */
export function referencesOf({ schemes }: Plan): NonNullable<RequirementPlan['of']>[] {
  return schemes.flatMap(({ requirements }) => requirements.flatMap(({ of }) => of ?? []));
}

/** Equal for two pieces of plan that differ only in where they stand in the text. */
export function fingerprint(plan: object): string {
  return JSON.stringify(plan, (key, value: unknown) => {
    if (key === 'at') {
      return undefined;
    }
    return typeof value === 'bigint' ? value.toString(16) : value;
  });
}
