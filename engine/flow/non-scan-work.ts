import type { Circuit } from '../circuit/circuit.js';
import { SequenceGrader } from '../faults/sequential/sequence-grader.js';
import { BlockSimulator } from '../sim/block-simulator.js';
import { blockCount, setLaneBit } from '../sim/planes.js';
import type { Recorded, SequentialSetup, Step } from '../sim/sequential/sequence.js';
import { recordedAt } from '../sim/sequential/sequence.js';
import { StateStimulus } from '../sim/sequential/state-stimulus.js';
import { stepsOfStimulus } from '../sim/sequential/steps.js';
import { SignatureFolder } from '../sim/signature.js';
import type { Planes, Stimulus } from '../sim/stimulus.js';
import { BLOCK, WORDS } from '../sim/stimulus.js';
import type { Compactor } from '../hardware/compactor.js';
import type { FaultList } from '../faults/stuck-at.js';
import type { Portion } from './portion.js';
import { holdsFault, WHOLE } from './portion.js';

export interface NonScanGrading {
  setup: SequentialSetup;
  stimulus: Stimulus;
  patterns: number;
  faults: FaultList;
  firstDetected: Int32Array;
  compactor?: Compactor;
  /** A portion grades its own faults under all patterns. The last one also gives the signature. */
  portion?: Portion;
}

/** Grades the blocks of a test without scan, which must come in order. Each call gives its block's part of the signature. */
export function nonScanGrader(circuit: Circuit, job: NonScanGrading): (block: number) => bigint {
  const { setup, stimulus, patterns, compactor, portion = WHOLE } = job;
  const source = stepsOfStimulus(stimulus, circuit.inputs.length, patterns);
  const grader = new SequenceGrader(circuit, job.faults, setup, job.firstDetected);
  grader.begin((fault) => holdsFault(portion, fault));
  const good = new BlockSimulator(circuit, new StateStimulus(circuit, setup, stimulus), undefined);
  const isLast = portion.index === portion.count - 1;
  const folder = compactor && isLast && new SignatureFolder(compactor, undefined, patterns);
  return (block) => {
    const steps = source(block);
    grader.apply(steps);
    if (!folder) {
      return 0n;
    }
    good.simulate(block);
    setup.recorded?.forEach((column) => replay(good.outputs, column, block));
    mask(good.outputs, setup.observedFrom ?? [], block, steps);
    return folder.blockPart(block, good) ^ (block === blockCount(patterns) - 1 ? folder.seedPart() : 0n);
  };
}

/** The circuit shows zeros on such an output. */
function replay(outputs: Planes, column: Recorded, block: number): void {
  for (let lane = 0; lane < BLOCK; lane++) {
    if (recordedAt(column, block * BLOCK + lane + 1) === 1) {
      setLaneBit(outputs, column.output, lane);
    }
  }
}

function mask(outputs: Planes, observedFrom: number[], block: number, steps: Step[]): void {
  observedFrom.forEach((first, output) => {
    for (let lane = 0; lane < steps.length; lane++) {
      if (steps[lane] === 'reset' || block * BLOCK + lane + 1 < first) {
        outputs[output * WORDS + (lane >> 5)] &= ~(1 << (lane & 31));
      }
    }
  });
}
