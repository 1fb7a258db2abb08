import type { Circuit } from '../circuit/circuit.js';
import { range } from '../math/bits.js';
import { sumOf } from '../math/lists.js';
import type { Droop, DroopTiming } from '../power/droop.js';
import { netWeights } from '../power/weights.js';
import type { ScanLayout, Stimulus } from '../sim/stimulus.js';
import { BLOCK } from '../sim/stimulus.js';
import type { Chip } from './chip.js';
import { assumptionsOf, isRisky, slackOf } from './chip.js';
import { lanesIn } from './clock-frames.js';
import type { Stress } from './droop-meter.js';
import { DroopMeter } from './droop-meter.js';

/** One thread's part of a `Droop`. */
export interface DroopShare {
  clocks: number;
  isTimed: boolean;
  worstOfNode: Float64Array;
  tierWeights: Float64Array;
  worst: { droop: number; pattern: number };
  slack: number;
  risky: number;
  /** How many patterns sensitise each delay. */
  delays: Map<number, number>;
  listed: { block: number; stresses: Stress[] }[];
}

/** The patterns of so many blocks are listed one by one. */
const LISTED_BLOCKS = 128;

/** Measures any blocks of a test, in any order. */
export class DroopTally {
  readonly share: DroopShare;
  private readonly meter: DroopMeter;

  constructor(
    circuit: Circuit,
    private readonly chip: Chip,
    stimulus: Stimulus,
    layout: ScanLayout | undefined,
    private readonly patterns: number,
  ) {
    this.meter = new DroopMeter(circuit, chip, stimulus, layout);
    const { frames, worstOfNode, tierWeights } = this.meter;
    const totals = { worst: { droop: 0, pattern: 1 }, slack: chip.period, risky: 0, delays: new Map<number, number>() };
    const clocks = frames.clocksIn(patterns);
    this.share = { clocks, isTimed: frames.isTimed, worstOfNode, tierWeights, ...totals, listed: [] };
  }

  measureBlock(block: number): void {
    const { share, chip } = this;
    const stresses = this.meter.measureBlock(block, lanesIn(block, this.patterns));
    stresses.forEach(({ droop, delay }, lane) => {
      share.worst = worseOf(share.worst, { droop, pattern: block * BLOCK + lane + 1 });
      share.slack = Math.min(share.slack, slackOf(chip, delay, droop));
      share.risky += Number(isRisky(chip, delay, droop));
      share.delays.set(delay, (share.delays.get(delay) ?? 0) + 1);
    });
    if (block < LISTED_BLOCKS) {
      share.listed.push({ block, stresses });
    }
  }
}

export function addDroop(a: DroopShare, b: DroopShare): DroopShare {
  const delays = new Map(a.delays);
  b.delays.forEach((patterns, delay) => delays.set(delay, (delays.get(delay) ?? 0) + patterns));
  return {
    clocks: a.clocks,
    isTimed: a.isTimed,
    worstOfNode: a.worstOfNode.map((droop, node) => Math.max(droop, b.worstOfNode[node])),
    tierWeights: a.tierWeights.map((weight, tier) => weight + b.tierWeights[tier]),
    worst: worseOf(a.worst, b.worst),
    slack: Math.min(a.slack, b.slack),
    risky: a.risky + b.risky,
    delays,
    listed: [...a.listed, ...b.listed].sort((first, second) => first.block - second.block),
  };
}

/** From the sum of shares that between them cover each block once. */
export function droopOf(circuit: Circuit, chip: Chip, share: DroopShare): Droop {
  const { columns, rows, tiers } = chip.grid;
  const { worst, worstOfNode, tierWeights } = share;
  const stresses = share.listed.toSorted((a, b) => a.block - b.block).flatMap((block) => block.stresses);
  const fullWeights = new Float64Array(tiers);
  netWeights(circuit).forEach((weight, net) => (fullWeights[chip.placement.tier[net]] += weight * share.clocks));
  return {
    worst: worst.droop,
    worstPattern: worst.pattern,
    columns,
    rows,
    tiers: range(tiers).map((tier) => ({
      map: new Float64Array(columns * rows).map((_, cell) => worstOfNode[cell * tiers + tier]),
      switching: (100 * tierWeights[tier]) / (fullWeights[tier] || 1),
    })),
    byPattern: Float32Array.from(stresses, ({ droop }) => droop),
    timing: share.isTimed ? timingOf(chip, share, stresses) : undefined,
    risky: share.risky,
    riskyPatterns: stresses.flatMap(({ delay, droop }, index) => (isRisky(chip, delay, droop) ? [index + 1] : [])),
    assumed: assumptionsOf(chip),
  };
}

function timingOf(chip: Chip, { delays, slack, worst }: DroopShare, stresses: Stress[]): DroopTiming {
  const counts = [...delays];
  return {
    period: chip.period,
    delay: counts.reduce((longest, [delay]) => Math.max(longest, delay), 0),
    slack,
    riskyAtWorst: sumOf(counts.map(([delay, patterns]) => (slackOf(chip, delay, worst.droop) < 0 ? patterns : 0))),
    delays: Float32Array.from(stresses, ({ delay }) => delay),
    slacks: Float32Array.from(stresses, ({ delay, droop }) => slackOf(chip, delay, droop)),
  };
}

function worseOf(first: DroopShare['worst'], second: DroopShare['worst']): DroopShare['worst'] {
  return (first.droop - second.droop || second.pattern - first.pattern) >= 0 ? first : second;
}
