import type { Circuit } from '../circuit/circuit.js';
import { patternInputs } from '../circuit/circuit.js';
import { range } from '../math/bits.js';
import { sumOf } from '../math/lists.js';
import { blockCount } from '../sim/planes.js';
import type { Planes, ScanLayout, Stimulus } from '../sim/stimulus.js';
import { BLOCK, clocksPerPattern, WORDS } from '../sim/stimulus.js';
import type { ChainActivity } from './activity.js';
import type { ActivityShare } from './activity-share.js';
import { ClockTally } from './clock-tally.js';
import { Frames } from './frames.js';
import type { PowerSample } from './sample.js';
import { ScanTape } from './scan-tape.js';
import { ToggleCounter } from './toggle-counter.js';
import { netWeights } from './weights.js';

/**
 * Measures the switching activity of every clock of a test. Threads may share one test: each has its own meter, they
 * take the blocks in any order, and `mergeActivity` puts their shares together.
 *
 * - Test-per-scan, with `L` shifts: clocks 1 to `L` flush the chains and are left out. Each pattern then takes `L` shift
 *   clocks and a capture clock, and `L` more shifts unload the last response.
 *   Launch-on-capture adds a launch clock before each capture. A launch, by capture or shift, counts as a capture clock.
 * - Test-per-clock: pattern 1 stands from the start, and clock `k` changes pattern `k` into pattern `k + 1`. These count
 *   as capture clocks of the new pattern.
 */
export class PowerMeter {
  /** The number of units of work. */
  readonly blocks: number;
  private readonly frames: Frames;
  private readonly counter: ToggleCounter;
  private readonly tally: ClockTally;
  private readonly scanTape?: ScanTape;
  private readonly chains: ChainActivity[];
  private generatorSteps = 0;

  constructor(
    private readonly circuit: Circuit,
    stimulus: Stimulus,
    private readonly layout: ScanLayout | undefined,
    private readonly patterns: number,
    weights = netWeights(circuit),
    private readonly sample?: PowerSample,
  ) {
    const inputs = patternInputs(circuit);
    this.blocks = sample?.length ?? powerBlocks(layout, patterns);
    this.frames = new Frames(stimulus, layout ? layout.shifts * layout.chains.length : inputs.length, patterns);
    this.scanTape = layout && new ScanTape(circuit, layout);
    this.counter = new ToggleCounter(
      circuit,
      stimulus,
      layout && { ...layout, atSpeed: undefined },
      this.scanTape?.rows ?? inputs.length,
      weights,
    );
    this.counter.connect(this.scanTape?.inputRows ?? [...inputs.keys()]);
    const shifts = layout?.shifts ?? 0;
    const clocks = layout ? patterns * clocksPerPattern(layout) + shifts : patterns - 1;
    this.tally = new ClockTally(this.counter.fullWeight, patterns, shifts + 1, clocks);
    this.chains = (layout?.chains ?? []).map(() => ({
      scanIn: 0,
      scanOut: 0,
      weightedIn: 0,
      weightedOut: 0,
      toggles: 0,
    }));
  }

  /** Blocks count from 0. */
  measureBlock(block: number): void {
    const unit = this.sample ? { ...this.sample[block], opens: true } : sliceOf(this.layout, block);
    const { good } = this.counter;
    this.frames.load(unit.block);
    good.stimulusPlanes.set(this.frames.before);
    good.respond(this.frames.first - 1);
    if (this.layout && this.scanTape) {
      this.measureScan(this.layout, this.scanTape, unit);
    } else {
      this.measurePatternChanges();
    }
  }

  /** What this meter has measured. Ask once, when it has had its last block. */
  share(): ActivityShare {
    const { shift, capture, buckets, clockTrace } = this.tally;
    const netToggles = this.counter.netToggles();
    const inputToggles = patternInputs(this.circuit).map((net) => netToggles[net]);
    const toggles = sumOf(inputToggles);
    const chains = (this.layout?.chains ?? []).map((cells, chain) => ({
      ...this.chains[chain],
      toggles: sumOf(cells.map(({ drives }) => (drives === undefined ? 0 : inputToggles[drives]))),
    }));
    const transitions = this.layout ? sumOf(chains.map((chain) => chain.scanIn)) : toggles;
    const generator = { transitions, steps: this.generatorSteps };
    const { fullWeight } = this.counter;
    const netOnes = this.counter.netOnes();
    const share = { fullWeight, shift, capture, toggles, netToggles, netOnes, generator, chains, buckets, clockTrace };
    return this.sample ? { ...share, captureToggles: this.counter.netTogglesApart() } : share;
  }

  private measurePatternChanges(): void {
    const { frames, counter, tally, patterns } = this;
    counter.tape.set(frames.after);
    const weights = counter.step(0, frames.lanes(1, patterns));
    counter.countOnes(frames.lanes(0, patterns));
    for (let frame = Math.max(frames.first, 1); frame < Math.min(frames.first + BLOCK, patterns); frame++) {
      tally.add(tally.capture, frame + 1, frame, weights[frame - frames.first]);
      this.generatorSteps += frames.rows;
    }
  }

  private measureScan(layout: ScanLayout, scanTape: ScanTape, { opens, shifts }: Unit): void {
    const { frames, counter, patterns } = this;
    const { chains, holdsOutputs, atSpeed } = layout;
    if (opens) {
      counter.countOnes(frames.lanes(1, patterns + 1));
    }
    if (atSpeed?.launch === 'capture') {
      this.launch(layout, scanTape, opens);
    }
    scanTape.write(counter.tape, frames, counter.good.outputs);
    if (opens) {
      const loads = Math.min(BLOCK, patterns - frames.first);
      this.generatorSteps += loads * frames.rows - (frames.first === 0 ? chains.length : 0);
      scanTape.countTransitions(counter.tape, frames, this.chains);
      this.measureScanClock(layout, CAPTURE);
    }
    let done = opens ? CAPTURE : undefined;
    for (const shift of shifts) {
      if (done !== shift - 1 && !holdsOutputs) {
        counter.step(shift - 1, new Int32Array(WORDS));
      }
      this.measureScanClock(layout, shift);
      done = shift;
    }
  }

  /** Takes the circuit from each frame's first vector to its second. The launch `counts` in one slice only. */
  private launch(layout: ScanLayout, scanTape: ScanTape, counts: boolean): void {
    const { counter } = this;
    scanTape.writeLaunch(counter.tape, counter.good);
    counter.connect(scanTape.launchRows);
    if (counts) {
      this.measureScanClock(layout, LAUNCH);
    } else {
      counter.step(LAUNCH, new Int32Array(WORDS));
    }
    counter.connect(scanTape.inputRows);
    counter.good.readOutputs();
  }

  /** A frame launches and captures the pattern that it starts from. Its steps from 1 on shift the next one in. */
  private measureScanClock(layout: ScanLayout, step: number): void {
    const { frames, tally, patterns } = this;
    const { shifts, atSpeed } = layout;
    const captures = step <= CAPTURE;
    const launches = atSpeed?.launch === 'shift' && step === shifts;
    const from = Math.max(frames.first, captures ? 1 : 0);
    const to = Math.min(frames.first + BLOCK, patterns + 1);
    const weights = this.weigh(shifts, step, frames.lanes(from, to), captures || launches);
    const period = clocksPerPattern(layout);
    for (let frame = from; frame < to; frame++) {
      const phase = captures || (launches && frame < patterns) ? tally.capture : tally.shift;
      const pattern = captures ? frame : Math.min(frame + 1, patterns);
      tally.add(phase, pattern, shifts + frame * period + step, weights[frame - frames.first]);
    }
  }

  /** Behind output-holding cells the circuit changes only on the last shift of a load, from one pattern to the next. */
  private weigh(shifts: number, step: number, lanes: Planes, isCapture: boolean): Int32Array {
    if (!this.layout?.holdsOutputs) {
      return this.counter.step(step, lanes, isCapture && this.sample !== undefined);
    }
    return step === shifts ? this.counter.step(step, this.frames.lanes(0, this.patterns)) : STILL;
  }
}

/** A unit of work: some shifts of a block of frames. The one that `opens` the block measures all else in it. */
interface Unit {
  block: number;
  opens: boolean;
  shifts: number[];
}

const LAUNCH = -1;
const CAPTURE = 0;

const STILL = new Int32Array(BLOCK);

/** The units of work in measuring a test. */
function powerBlocks(layout: ScanLayout | undefined, patterns: number): number {
  return blockCount(layout ? patterns + 1 : patterns) * sliceCount(layout);
}

/** Long chains are measured in slices, so that threads can share even a short test and a cancelled one stops soon. */
export const SHIFTS_PER_SLICE = 128;

function sliceCount(layout: ScanLayout | undefined): number {
  return Math.max(1, Math.ceil((layout?.shifts ?? 0) / SHIFTS_PER_SLICE));
}

function sliceOf(layout: ScanLayout | undefined, unit: number): Unit {
  const slices = sliceCount(layout);
  const done = (unit % slices) * SHIFTS_PER_SLICE;
  const shifts = range(Math.min(SHIFTS_PER_SLICE, (layout?.shifts ?? 0) - done)).map((shift) => done + shift + 1);
  return { block: Math.floor(unit / slices), opens: done === 0, shifts };
}
