import type { Classification } from '../atpg/fault-class.js';
import type { ModelOutline } from '../methods/sequence-models/model-outline.js';
import type { Extras } from '../methods/supply/extras.js';
import type { Activity } from '../power/activity.js';
import type { Mode } from '../methods/declaration.js';

/** What is known of a scheme. The parts arrive in this order, the cheapest first. All of it is plain data. */
export interface Results {
  outline: Outline;
  grading?: Grading;
  activity?: Activity;
  /** Stays missing where nothing asks for it and it would take long. */
  classification?: Classification;
}

export type CompleteResults = Results & Required<Pick<Results, 'grading' | 'activity'>>;

/** What follows from the design alone, with no simulation. */
export interface Outline {
  mode: Mode;
  patterns: number;
  /** Shift clocks for each pattern: the length of the longest chain, or 0 in a test-per-clock scheme. */
  shifts: number;
  cycles: number;
  /** In gate equivalents. */
  area: number;
  /** The test hardware and the CUT's cells in the library's units, where there is one. */
  libraryArea?: number;
  cutArea?: number;
  storage: number;
  /** Its share of `patterns`, the care bits of its cubes, and the clocks on which the test waits for its decoder. */
  topoff?: { patterns: number; careBits: number; stalls: number; entropy?: number; decoderArea?: number };
  signatureWidth: number;
  chains: ChainOutline[];
  /** The blocks of the generated hardware, the CUT among them, and the signals between them. */
  blocks: BlockOutline[];
  links: BlockLink[];
  /** Of a generator that has learned one. */
  model?: ModelOutline;
  extras?: Extras;
}

export interface ChainOutline {
  name: string;
  length: number;
}

export interface BlockOutline {
  name: string;
  /** A few words on what the block holds: `32-cell LFSR`. */
  description: string;
  area: number;
}

export interface BlockLink {
  from: string;
  to: string;
  signal: string;
  width: number;
}

/** The outcome of fault simulation. */
export interface Grading {
  model: string;
  total: number;
  detected: number;
  /** For each fault of the design's list, the first pattern that detects it, counted from 1; 0 if none does. */
  firstDetected: Int32Array;
  /** One point for each pattern that detects something new, in rising order. */
  curve: CurvePoint[];
  signature: bigint;
  /** The detected faults that leave the signature unchanged, where the plan asks for them. */
  masked?: number[];
  seconds: number;
}

export interface CurvePoint {
  patterns: number;
  detected: number;
}
