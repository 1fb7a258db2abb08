import type { Circuit } from '../circuit/circuit.js';
import { netCount, patternInputs } from '../circuit/circuit.js';
import { range } from '../math/bits.js';
import { sumOf } from '../math/lists.js';
import { Random } from '../math/random.js';
import { blockCount } from '../sim/planes.js';
import type { ScanLayout } from '../sim/stimulus.js';
import { BLOCK, clocksPerPattern } from '../sim/stimulus.js';
import type { Activity, ChainActivity, PhaseActivity, Phases } from './activity.js';
import type { ActivityShare } from './activity-share.js';

/** Some clocks of a test-per-scan test: in each block of frames, the launches, the captures and the `shifts`. */
export type PowerSample = { block: number; shifts: number[] }[];

/** Work is counted in nets times steps of the kernel, of which a thread does some 30 to 100 million a second. */
const MOST_EXACT_WORK = 1e9;
const SAMPLE_WORK = 5e7;

const SHIFTS_PER_BLOCK = 16;
const LEAST_BLOCKS = 4;
/** A shift takes two steps, one of them to reach the state before it. Loading a block costs about as much as eight. */
const STEPS_PER_BLOCK = 2 * SHIFTS_PER_BLOCK + 8;

interface Test {
  circuit: Circuit;
  layout?: ScanLayout;
  patterns: number;
}

/**
 * The clocks to measure where all of them would take long, and otherwise nothing. Without scan, and behind
 * output-holding cells, a pattern is one step, so exact power costs no more than grading does.
 */
export function powerSampleFor({ circuit, layout, patterns }: Test): PowerSample | undefined {
  const nets = netCount(circuit);
  const steps = layout && !layout.holdsOutputs ? blockCount(patterns + 1) * layout.shifts : 0;
  const blocks = Math.max(LEAST_BLOCKS, Math.floor(SAMPLE_WORK / (nets * STEPS_PER_BLOCK)));
  const isWorthIt = nets * steps > MOST_EXACT_WORK && steps > 2 * blocks * STEPS_PER_BLOCK;
  return layout && isWorthIt ? drawSample(layout, patterns, blocks, SHIFTS_PER_BLOCK) : undefined;
}

/** Blocks spread over the whole test, each with its own shifts spread over the whole load. Always the same ones. */
export function drawSample(layout: ScanLayout, patterns: number, blocks: number, shifts: number): PowerSample {
  const random = new Random(1);
  const launches = layout.atSpeed?.launch === 'shift' ? [layout.shifts] : [];
  return spreadOver(blockCount(patterns + 1), blocks, random).map((block) => ({
    block,
    shifts: [...spreadOver(layout.shifts - launches.length, shifts, random).map((shift) => shift + 1), ...launches],
  }));
}

/** One number from each of `count` equal stretches below `bound`. Even steps could fall in with a generator's period. */
function spreadOver(bound: number, count: number, random: Random): number[] {
  const stretches = Math.min(count, bound);
  const startOf = (stretch: number): number => Math.floor((stretch * bound) / stretches);
  return range(stretches).map((stretch) => startOf(stretch) + random.below(startOf(stretch + 1) - startOf(stretch)));
}

/** A sample, and the test that it is drawn from. */
export interface Sampling extends Required<Test> {
  sample: PowerSample;
}

/** Scales the sums of a sample's `activity` up to the whole test. Peaks and histograms stay those of the sample. */
export function extrapolate(
  { captureToggles, ...activity }: Activity & Pick<ActivityShare, 'captureToggles'>,
  sampling: Sampling,
): Activity {
  const { circuit, layout, patterns, sample } = sampling;
  const inputs = patternInputs(circuit);
  const { shift, capture } = wholePhases(activity, sampling);
  const perShift = ratio(shift.clocks, activity.shift.clocks);
  const perCapture = ratio(capture.clocks, activity.capture.clocks);
  const netToggles = activity.netToggles.map((toggles, net) => {
    const captured = captureToggles?.[net] ?? 0;
    return Math.round((toggles - captured) * perShift + captured * perCapture);
  });
  const perLoad = ratio(patterns, framesIn(sample, 0, patterns));
  const perResponse = ratio(patterns, framesIn(sample, 1, patterns + 1));
  const chains = activity.chains.map((chain, index): ChainActivity => ({
    scanIn: Math.round(chain.scanIn * perLoad),
    weightedIn: Math.round(chain.weightedIn * perLoad),
    scanOut: Math.round(chain.scanOut * perResponse),
    weightedOut: Math.round(chain.weightedOut * perResponse),
    toggles: sumOf(layout.chains[index].map(({ drives }) => (drives === undefined ? 0 : netToggles[inputs[drives]]))),
  }));
  const { stream, dissipation, generator } = activity;
  return {
    ...activity,
    shift,
    capture,
    toggles: sumOf(inputs.map((net) => netToggles[net])),
    netToggles,
    netOnes: activity.netOnes.map((ones) => Math.round(ones * perResponse)),
    generator: {
      transitions: Math.round(generator.transitions * perLoad),
      steps: Math.round(generator.steps * perLoad),
    },
    chains,
    stream: stream && {
      ...stream,
      generatorToggles: stream.generatorToggles && Math.round(stream.generatorToggles * perLoad),
    },
    dissipation: dissipation && { ...dissipation, ...wholePhases(dissipation, sampling) },
    sampledClocks: activity.shift.clocks + activity.capture.clocks,
  };
}

function wholePhases({ shift, capture }: Phases, { layout, patterns }: Sampling): Phases {
  const captures = patterns * (layout.atSpeed ? 2 : 1);
  const shifts = patterns * clocksPerPattern(layout) + layout.shifts - captures;
  const whole = (phase: PhaseActivity, clocks: number): PhaseActivity => ({
    ...phase,
    clocks,
    weight: Math.round(phase.weight * ratio(clocks, phase.clocks)),
  });
  return { shift: whole(shift, shifts), capture: whole(capture, captures) };
}

/** How many of the frames from `from` up to, but without, `to` the sample holds. */
function framesIn(sample: PowerSample, from: number, to: number): number {
  return sumOf(sample.map(({ block }) => Math.min(to, (block + 1) * BLOCK) - Math.max(from, block * BLOCK)));
}

function ratio(whole: number, measured: number): number {
  return measured === 0 ? 0 : whole / measured;
}
