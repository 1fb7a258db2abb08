import type { BlockLink, BlockOutline } from '../flow/results.js';
import type { DroopSequence } from '../methods/supply/extras.js';
import type { PackedNumbers } from './packed-numbers.js';
import type { ModelOutline } from '../methods/sequence-models/model-outline.js';
import type { SupplyReport } from './supply-report.js';

/** All that the report page draws, as JSON. Coverage and power are in percent. */
export interface Report {
  title: string;
  /** The netlists that `Site`s point into. */
  files: string[];
  schemes: SchemeReport[];
}

export interface SchemeReport {
  name: string;
  /** Why the figures are not the last word, where they are not: they are old, or still to come. */
  note?: string;
  /** Says how many clocks were measured, where power is sampled. */
  sample?: string;
  figures: Figure[];
  requirements: { text: string; met?: boolean; unproved?: true; message?: string }[];
  /** Coverage after each pattern that adds to it, and after the last. */
  curve?: { patterns: number[]; coverage: number[]; limits: Limit[] };
  power?: PowerReport;
  supply?: SupplyReport;
  sequence?: SequenceReport;
  blocks: BlockOutline[];
  links: BlockLink[];
  model?: ModelOutline;
  /** Of very many, only the first are listed. */
  undetected?: Site[];
  undetectedCount?: number;
  /** The nets that add most to the weighted switching activity, the heaviest first. */
  hottest?: HotNet[];
}

export type SequenceReport = Pick<DroopSequence, 'victim' | 'activity' | 'quietFrames' | 'random'>;

export interface Figure {
  name: string;
  /** As people read it, and as a spreadsheet does. */
  text: string;
  value: number | string;
}

/** A requirement, to be drawn as a line. */
export interface Limit {
  label: string;
  percent: number;
}

/** Weights are whole numbers, which keeps long traces short; `fullWeight` is 100%. */
export interface PowerReport {
  fullWeight: number;
  limits: Limit[];
  /** Sampled power has neither trace. */
  byPattern?: { patternsPerBucket: number; peak: number[]; average: number[] };
  /** `clocks` counts all of the test's, of which `weights` may hold only the first. */
  byClock?: { firstClock: number; clocks: number; weights: PackedNumbers };
  /** Clocks in bins that are `binPercent` wide, from 0% up. */
  histogram: { binPercent: number; shift: number[]; capture: number[] };
}

/** Something with a name and a line in a netlist. */
export interface Site {
  name: string;
  file: number;
  line: number;
}

export interface HotNet extends Site {
  toggles: number;
  loads: number;
  /** Of all weighted switching activity. */
  share: number;
}

/** What the page asks of the editor that shows it. */
export type PageRequest =
  { kind: 'ready' } | { kind: 'open'; file: number; line: number } | { kind: 'save'; name: string; text: string };

/** What the editor sends to the page. */
export interface PageUpdate {
  report: Report;
  /** The scheme to bring to the front. */
  select?: string;
}
