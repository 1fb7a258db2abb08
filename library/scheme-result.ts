/** A figure that the scheme does not have, or that was not worked out, is null. */
type Figure = number | null;

type Figures<Name extends string> = Record<Name, Figure>;
type Statistics = Figures<'peak' | 'average'>;
type Power = Statistics & { peak_mw?: number; average_mw?: number };

/** A scheme as `bistro run --json` prints it. Each metric stands under its name, a dot opening an object. */
export interface SchemeResult {
  name: string;
  mode: 'test-per-clock' | 'test-per-scan' | 'non-scan';
  patterns: number;
  /** Hexadecimal, as the testbench prints it. */
  signature: string;
  faults: { model: string; total: number; detected: number } & Figures<'redundant' | 'held' | 'aborted'>;
  /** One that is `unproved` was judged on sampled power, and the exact figure may say otherwise. */
  requirements: { text: string; met: boolean; unproved?: true }[];
  /** What was written, from the spec's folder. */
  files: string[];
  seconds: { load: number; faults: number; power: number };

  coverage: Figure;
  test_coverage: Figure;
  masked: Figure;
  toggles: Figure;
  cycles: number;
  area: number;
  storage: number;
  power: Power;
  shift: Power;
  capture: Power;
  scan_in: Figures<'weighted'>;
  scan_out: Figures<'weighted'>;
  launch: Statistics;
  distance: Statistics;
  generator: Figures<'rate' | 'toggles' | 'balance' | 'entropy' | 'correlation'>;

  /** Present where power was measured on only so many clocks. Peaks are then lower bounds, and the rest estimates. */
  sampled_clocks?: number;
  masked_faults?: string[];
  topoff?: { patterns: number; care_bits: number; stalls: number };
  entropy?: number;
  decoder_area?: number;
  library_area?: number;
  cut_area?: number;

  droop?: number;
  risky?: number;
  risky_at_worst?: number;
  slack?: number;
  delay?: number;
  switching?: { top?: number; bottom?: number };
  localised?: { with_points?: number; without_points?: number };
  vias?: { count?: number; stuck_at?: number; shorts?: number; opens?: number; area?: number };
  droop_test?: { quiet?: number; busy?: number; random?: number; aggressors?: number };
  sdql?: { nominal?: number; slowed?: number };
  ir_estimate?: { assumed: string[]; risky_patterns: number[] };
}
