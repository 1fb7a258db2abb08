import type { Circuit } from '../circuit/circuit.js';
import type { SyndromeRequest } from '../faults/diagnosis/syndromes.js';
import { SyndromeMeter } from '../faults/diagnosis/syndromes.js';
import { Grader } from '../faults/grader.js';
import type { Opening } from '../faults/opening.js';
import { randomStimulus } from '../faults/random-stimulus.js';
import type { FaultList } from '../faults/stuck-at.js';
import type { Compactor } from '../hardware/compactor.js';
import type { ActivityShare } from '../power/activity-share.js';
import { PowerMeter } from '../power/power-meter.js';
import type { PowerSample } from '../power/sample.js';
import { StreamMeter } from '../power/stream-meter.js';
import type { StreamCounts } from '../power/stream.js';
import type { Continuation } from '../sim/continued-stimulus.js';
import { continuedStimulus } from '../sim/continued-stimulus.js';
import type { GeneratorProgram } from '../sim/generator-stimulus.js';
import { GeneratorStimulus } from '../sim/generator-stimulus.js';
import { blockCount, rowOf } from '../sim/planes.js';
import type { SequentialSetup } from '../sim/sequential/sequence.js';
import { StateStimulus } from '../sim/sequential/state-stimulus.js';
import { SignatureFolder } from '../sim/signature.js';
import type { ScanLayout, Stimulus } from '../sim/stimulus.js';
import { storedStimulus } from '../sim/stored-stimulus.js';
import type { Chip } from '../supply/chip.js';
import type { DroopShare } from '../supply/droop-share.js';
import { DroopTally } from '../supply/droop-share.js';
import { nonScanGrader } from './non-scan-work.js';
import type { Portion } from './portion.js';
import { stretchOf } from './portion.js';

/** One thread's part in a job. The threads take its blocks in any order, and their shares add up to the same result. */
export interface Work<Share> {
  blocks: number;
  /** Each block goes on from the one before, so one thread takes them all. */
  inOrder?: boolean;
  /** It keeps to its job's portion by itself, so it runs every block. */
  isPortioned?: boolean;
  run(block: number): void;
  share(): Share;
}

export interface RandomSource {
  width: number;
  seed: number;
  /** The value of each row that is not random. */
  held?: (number | undefined)[];
}

/** The patterns of a test, as plain data that can go to another thread. */
export interface AppliedTest {
  source: { generator: GeneratorProgram } | { random: RandomSource } | { stored: Uint8Array[] };
  /** Takes over from the source. */
  continuation?: Continuation;
  layout?: ScanLayout;
  nonScan?: SequentialSetup;
  patterns: number;
  /** A job does only this much of its work. */
  portion?: Portion;
}

export interface GradingJob extends AppliedTest {
  faults: FaultList;
  /** These two are shared by all threads. */
  firstDetected: Int32Array;
  opening?: Opening;
  compactor?: Compactor;
}

export interface SampledTest extends AppliedTest {
  /** Only these clocks are measured. */
  sample?: PowerSample;
}

export interface PowerJob extends SampledTest {
  /** What a transition on each net weighs, if not 1 + its loads. */
  weights?: Int32Array;
}

export interface DroopJob extends AppliedTest {
  chip: Chip;
}

/** Each kind of job: what it takes, and what a thread gives back. */
export interface Jobs {
  /** The share is the thread's part of the signature. */
  grade: { input: GradingJob; share: bigint };
  power: { input: PowerJob; share: ActivityShare };
  droop: { input: DroopJob; share: DroopShare };
  stream: { input: SampledTest; share: StreamCounts };
  syndromes: { input: AppliedTest & SyndromeRequest; share: Int32Array };
}

export type JobKind = keyof Jobs;

const STARTERS: { [Kind in JobKind]: (circuit: Circuit, input: Jobs[Kind]['input']) => Work<Jobs[Kind]['share']> } = {
  grade: startGrading,
  power: startMeasuring,
  droop: startEstimating,
  stream: startCounting,
  syndromes: startSyndromes,
};

export function startWork<Kind extends JobKind>(
  kind: Kind,
  circuit: Circuit,
  input: Jobs[Kind]['input'],
): Work<Jobs[Kind]['share']> {
  const work = STARTERS[kind](circuit, input);
  return input.portion && !work.isPortioned ? portionOf(work, input.portion) : work;
}

/** Work that must be done in order goes whole to the first portion. An idle block gives an empty portion its share. */
function portionOf<Share>(work: Work<Share>, portion: Portion): Work<Share> {
  const { from, to } = work.inOrder
    ? { from: 0, to: portion.index === 0 ? work.blocks : 0 }
    : stretchOf(work.blocks, portion);
  return from < to
    ? { ...work, blocks: to - from, run: (block) => work.run(from + block) }
    : { ...work, blocks: 1, run: () => undefined };
}

export function stimulusOf({ source, continuation }: Pick<AppliedTest, 'source' | 'continuation'>): Stimulus {
  if (continuation) {
    return continuedStimulus(stimulusOf({ source }), continuation);
  }
  if ('generator' in source) {
    return new GeneratorStimulus(source.generator);
  }
  return 'stored' in source ? storedStimulus(source.stored) : randomWithHeld(source.random);
}

/** What reaches the circuit's logic. Without scan, that takes in the state that the flip-flops have come to. */
export function appliedStimulus(circuit: Circuit, test: AppliedTest): Stimulus {
  return test.nonScan ? new StateStimulus(circuit, test.nonScan, stimulusOf(test)) : stimulusOf(test);
}

function randomWithHeld({ width, seed, held = [] }: RandomSource): Stimulus {
  const random = randomStimulus(width, seed);
  return {
    fill(first, planes) {
      random.fill(first, planes);
      held.forEach((value, row) => {
        if (value !== undefined) {
          rowOf(planes, row).fill(-value);
        }
      });
    },
  };
}

function startGrading(circuit: Circuit, job: GradingJob): Work<bigint> {
  const { faults, layout, patterns, firstDetected, compactor } = job;
  if (job.nonScan) {
    return startGradingInOrder(circuit, job, job.nonScan);
  }
  const grader = new Grader(circuit, faults, stimulusOf(job), layout, patterns, firstDetected, job.opening);
  const folder = compactor && new SignatureFolder(compactor, layout, patterns);
  let part = 0n;
  return {
    blocks: grader.blocks,
    run(block) {
      grader.gradeBlock(block);
      if (folder) {
        part ^= folder.blockPart(block, grader) ^ (block === 0 ? folder.seedPart() : 0n);
      }
    },
    share: () => part,
  };
}

function startGradingInOrder(circuit: Circuit, job: GradingJob, setup: SequentialSetup): Work<bigint> {
  const grade = nonScanGrader(circuit, { ...job, setup, stimulus: stimulusOf(job) });
  let signature = 0n;
  return {
    blocks: blockCount(job.patterns),
    inOrder: true,
    isPortioned: true,
    run: (block) => (signature ^= grade(block)),
    share: () => signature,
  };
}

function startMeasuring(circuit: Circuit, test: PowerJob): Work<ActivityShare> {
  const stimulus = appliedStimulus(circuit, test);
  const meter = new PowerMeter(circuit, stimulus, test.layout, test.patterns, test.weights, test.sample);
  return {
    blocks: meter.blocks,
    inOrder: test.nonScan !== undefined,
    run: (block) => meter.measureBlock(block),
    share: () => meter.share(),
  };
}

function startEstimating(circuit: Circuit, job: DroopJob): Work<DroopShare> {
  const tally = new DroopTally(circuit, job.chip, appliedStimulus(circuit, job), job.layout, job.patterns);
  return {
    blocks: blockCount(job.patterns),
    inOrder: job.nonScan !== undefined,
    run: (block) => tally.measureBlock(block),
    share: () => tally.share,
  };
}

function startCounting(circuit: Circuit, test: SampledTest): Work<StreamCounts> {
  const meter = new StreamMeter(circuit, stimulusOf(test), test.layout, test.patterns);
  const { sample } = test;
  return {
    blocks: sample?.length ?? meter.blocks,
    run: (block) => meter.measureBlock(sample?.[block].block ?? block),
    share: () => meter.counts,
  };
}

function startSyndromes(circuit: Circuit, job: AppliedTest & SyndromeRequest): Work<Int32Array> {
  const meter = new SyndromeMeter(circuit, stimulusOf(job), job);
  return { blocks: blockCount(job.patterns), run: (block) => meter.measureBlock(block), share: () => meter.syndromes };
}
