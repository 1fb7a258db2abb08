import { countDetected } from '../../faults/detections.js';
import { SequenceGrader } from '../../faults/sequential/sequence-grader.js';
import { areaOf, roundArea } from '../../hardware/area.js';
import { signal } from '../../hardware/expression.js';
import { HardwareBuilder } from '../../hardware/hardware.js';
import { withHeldInputs } from '../../hardware/wrapper.js';
import { range } from '../../math/bits.js';
import { networkOf } from '../../sim/network.js';
import type { SequentialSetup, Step } from '../../sim/sequential/sequence.js';
import { BLOCK } from '../../sim/stimulus.js';
import type { GeneratorSite } from '../generator-site.js';
import { buildLogic } from './logic.js';
import type { Machine } from './machine.js';
import { machineOf, stepsOf, walk } from './machine.js';
import type { Model } from './model.js';

export interface Candidate {
  machine: Machine;
  /** By the random patterns and the machine's together. */
  detected: number;
}

export interface Contest {
  models: Model[];
  inputs: number;
  resolution: number;
  /** The random channels on each clock after the random patterns. */
  random: Uint8Array[];
  /** Not 0 for the faults that the random patterns detect. */
  detected: Int32Array;
}

/** In nodes times clocks times faults. */
const WORK = 3e11;
const FIRST_RUNS = 3;
const MOST_RUNS = 16;
const FINALISTS = 2;

/** Fault-simulates runs of each model on the hardware's own random bits, and gives each model's best, fewest states first. */
export async function tryModels(contest: Contest, trials: Trials): Promise<Candidate[]> {
  const { models, random, detected } = contest;
  const live = detected.length - countDetected(detected);
  const affordable = Math.floor(WORK / (networkOf(trials.site.circuit).size * random.length * (live + 1)));
  const first = Math.max(1, Math.min(FIRST_RUNS, Math.floor(affordable / models.length / 2)));
  const finalists = Math.min(FINALISTS, models.length);
  const more = Math.max(0, Math.min(MOST_RUNS - first, Math.floor((affordable - first * models.length) / finalists)));
  let runs = 0;

  async function bestRun(model: Model, variants: number[], standing?: Candidate): Promise<Candidate> {
    const candidates = standing ? [standing] : [];
    for (const variant of variants) {
      trials.site.pace.report('Trying the models', runs++ / (first * models.length + more * finalists));
      const machine = machineOf(model, { ...contest, variant });
      const found = await trials.grade(stepsOf(machine, walk(machine, random), random), detected);
      candidates.push({ machine, detected: countDetected(found) });
    }
    return bestOf(candidates);
  }

  const entries: { model: Model; best: Candidate }[] = [];
  for (const model of models.toSorted((a, b) => a.states.length - b.states.length)) {
    entries.push({ model, best: await bestRun(model, range(first)) });
  }
  for (const entry of entries.toSorted((a, b) => b.best.detected - a.best.detected).slice(0, finalists)) {
    entry.best = await bestRun(entry.model, range(first + more).slice(first), entry.best);
  }
  return entries.map(({ best }) => best);
}

/** The first of those that detect most. */
export function bestOf(candidates: Candidate[]): Candidate {
  return candidates.reduce((best, other) => (other.detected > best.detected ? other : best));
}

/** Grades steps that give only the driven inputs. */
export class Trials {
  private readonly grader: SequenceGrader;

  constructor(
    readonly site: GeneratorSite,
    setup: SequentialSetup,
  ) {
    this.grader = new SequenceGrader(site.circuit, site.faults, setup);
  }

  /** Each fault's first detecting step. One that is not 0 in `before` keeps that value. */
  async grade(steps: Step[], before?: Int32Array): Promise<Int32Array> {
    const { grader, site } = this;
    grader.firstDetected.fill(0).set(before ?? []);
    grader.begin();
    for (let first = 0; first < steps.length; first += BLOCK) {
      grader.apply(steps.slice(first, first + BLOCK).map((step) => this.overAllInputs(step)));
      await site.pace.breathe();
    }
    return grader.firstDetected.slice();
  }

  private overAllInputs(step: Step): Step {
    const { circuit } = this.site;
    const isWhole = step === 'reset' || step.length === circuit.inputs.length;
    return isWhole ? step : Uint8Array.from(withHeldInputs(circuit, step));
  }
}

/** Of the selecting and mapping logic alone, in gate equivalents. */
export function areaOfMachine(machine: Machine, { control }: GeneratorSite, randomPatterns: number): number {
  const block = new HardwareBuilder().block('model', '');
  const random = signal('random', machine.patterns[0].length + machine.select.length);
  buildLogic(
    machine,
    { block, control, randomPatterns, register: (name, width) => block.register(name, width) },
    random,
  );
  return roundArea(areaOf(block.block));
}
