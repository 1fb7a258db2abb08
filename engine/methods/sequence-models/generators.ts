import { generateSequences } from '../../atpg/sequential/generate-sequences.js';
import type { FileReference } from '../../circuit/cut-plan.js';
import { refuse } from '../../circuit/problem.js';
import type { Signal } from '../../hardware/expression.js';
import { slice } from '../../hardware/expression.js';
import { drivenInputs } from '../../hardware/wrapper.js';
import { unpackPatterns } from '../../sim/planes.js';
import type { TableStart } from '../../sim/register-start.js';
import { readSteps, splitAtResets } from '../../sim/sequential/read-steps.js';
import type { SequentialSetup, Vector } from '../../sim/sequential/sequence.js';
import { UNKNOWN } from '../../sim/sequential/sequence.js';
import type { Call, Parameter } from '../declaration.js';
import type { GeneratorSite } from '../generator-site.js';
import { SOURCE, sourceOf } from '../generators/source.js';
import type { GeneratorMethod } from '../method.js';
import type { LogicSite } from './logic.js';
import { buildLogic } from './logic.js';
import type { Machine } from './machine.js';
import { walk } from './machine.js';
import type { Model, ModelKind } from './model.js';
import { graphOf } from './model-outline.js';
import { areaOfMachine, bestOf, Trials, tryModels } from './search.js';
import { learnModels } from './state-merging.js';

const CITATION =
  'L. Bréhélin, O. Gascuel, G. Caraux, P. Girard and C. Landrault, "Hidden Markov and Independence Models with ' +
  'Patterns for Sequential BIST", VLSI Test Symposium, 2000.';

const FLOW =
  'The test starts with plain random patterns. Sequential test generation then finds sequences for the faults that ' +
  'those miss, and state merging shrinks the sequences to a model, which biases the rest of the patterns and drives the ' +
  "reset. Several runs are fault-simulated on the hardware's own bits, and the best is built.";

/** Every run of a model is held in memory. */
const MOST_PATTERNS = 1_000_000;
const [FEWEST_TRIED, MOST_TRIED] = [3, 8];

const PARAMETERS: Parameter[] = [
  { ...SOURCE, help: 'The LFSR that gives the random bits.' },
  {
    name: 'states',
    type: 'integer',
    min: 2,
    max: 32,
    optional: true,
    help: `The reset is one of them. If left out, the best of ${FEWEST_TRIED} to ${MOST_TRIED}.`,
  },
  {
    name: 'sequences',
    type: 'file',
    optional: true,
    help: 'Your own tests to learn from: a row of 0, 1 and X for each clock, and `* reset` between two.',
  },
  {
    name: 'random',
    type: 'integer',
    min: 1,
    max: MOST_PATTERNS,
    optional: true,
    help: 'The plain random patterns. If left out, up to the last that detects a fault in the first quarter of the test.',
  },
  {
    name: 'resolution',
    type: 'integer',
    min: 5,
    max: 12,
    default: 8,
    help: 'The bits to which probabilities are rounded.',
  },
];

export const hmmp: GeneratorMethod = {
  name: 'hmmp',
  slot: 'generator',
  summary: 'A learned hidden Markov model that steers random patterns through a circuit without scan.',
  help: `A small random state machine, each of whose states forces some inputs and leaves the others random. ${FLOW}`,
  citation: CITATION,
  example: 'hmmp(prpg, states: 4)',
  parameters: PARAMETERS,
  modes: ['non-scan'],
  build: (call, site, channels) => build('hmmp', call, site, channels),
};

export const imp: GeneratorMethod = {
  name: 'imp',
  slot: 'generator',
  summary: 'A learned mix of input patterns, drawn afresh on each clock, for a circuit without scan.',
  help: `Like hmmp but with no memory, and so smaller: each clock draws one of a few partly fixed patterns. ${FLOW}`,
  citation: CITATION,
  example: 'imp(prpg, states: 4)',
  parameters: PARAMETERS,
  modes: ['non-scan'],
  build: (call, site, channels) => build('imp', call, site, channels),
};

async function build(kind: ModelKind, call: Call, site: GeneratorSite, inputs: number): Promise<Signal> {
  const setup = checkSite(call, site);
  const resolution = Number(call.arguments.resolution);
  const source = await site.source(sourceOf(call), inputs + resolution);
  const bits = unpackPatterns(site.channelsOf(source), source.width, site.patterns);
  const trials = new Trials(site, setup);
  const vectors = bits.map((row) => row.subarray(0, inputs));
  const { randomPatterns, detected } = await randomPhase(call, trials, vectors);
  const training = randomPatterns < site.patterns ? await trainingSequences(call, site, setup, detected) : [];
  if (training.length === 0) {
    const cause = randomPatterns < site.patterns ? `nothing for ${kind} to learn from` : `no clock for ${kind} to bias`;
    const message = `The random patterns leave ${cause}, so the LFSR runs alone.`;
    site.problems.push({ severity: 'info', message, at: call.at });
    return site.block.wire('pattern', slice(source, 0, inputs));
  }
  const models = await modelsToTry(kind, call, site, training);
  const random = bits.slice(randomPatterns);
  const candidates = await tryModels({ models, inputs, resolution, random, detected }, trials);
  const { machine } = bestOf(candidates);
  site.showModel({
    randomPatterns,
    ...graphOf(machine),
    candidates: candidates.map((candidate) => ({
      states: candidate.machine.patterns.length,
      coverage: (100 * candidate.detected) / site.faults.count,
      area: areaOfMachine(candidate.machine, site, randomPatterns),
    })),
  });
  const { pattern, reset } = buildLogic(machine, logicSite(site, machine, random, randomPatterns), source);
  if (reset) {
    site.driveReset(reset);
  }
  return pattern;
}

function checkSite(call: Call, { nonScan, patterns }: GeneratorSite): SequentialSetup {
  if (!nonScan || (nonScan.start === 'unknown' && !call.arguments.sequences)) {
    refuse(
      call.at,
      `${call.method} learns from tests that each begin with a reset. Use 'start reset', or give it sequences: "FILE".`,
    );
  }
  if (patterns > MOST_PATTERNS) {
    refuse(call.at, `${call.method} simulates its whole test many times. Use at most 1_000_000 patterns.`);
  }
  if (Number(call.arguments.random) >= patterns) {
    refuse(
      call.at,
      `'patterns' counts the random and the biased ones together, so it must be more than ${Number(call.arguments.random)}.`,
    );
  }
  return nonScan;
}

async function randomPhase(
  call: Call,
  trials: Trials,
  vectors: Vector[],
): Promise<{ randomPatterns: number; detected: Int32Array }> {
  const given = call.arguments.random as number | undefined;
  const detected = await trials.grade(vectors.slice(0, given ?? Math.ceil(vectors.length / 4)));
  return { randomPatterns: given ?? detected.reduce((last, pattern) => Math.max(last, pattern), 1), detected };
}

/** Over the driven inputs. Under `start reset` one more column is the reset, with which each sequence begins. */
async function trainingSequences(
  call: Call,
  site: GeneratorSite,
  setup: SequentialSetup,
  detected: Int32Array,
): Promise<Vector[][]> {
  const { circuit, faults, pace } = site;
  const file = call.arguments.sequences as FileReference | undefined;
  const sequences = file
    ? splitAtResets(readSteps(site.read(file), file.path, circuit, setup).map(({ step }) => step))
    : (await generateSequences(circuit, faults, setup, { detected, pace, effort: EFFORT })).sequences;
  const driven = drivenInputs(circuit);
  const narrowed = sequences.map((sequence) => sequence.map((vector) => driven.map((input) => vector[input])));
  if (setup.start === 'unknown') {
    return narrowed.map((sequence) => sequence.map((vector) => Uint8Array.from(vector)));
  }
  const reset = Uint8Array.of(...driven.map(() => UNKNOWN), 1);
  return narrowed.map((sequence) => [reset, ...sequence.map((vector) => Uint8Array.of(...vector, 0))]);
}

/** A model needs typical tests, not the last few. */
const EFFORT = 0.25;

async function modelsToTry(kind: ModelKind, call: Call, site: GeneratorSite, training: Vector[][]): Promise<Model[]> {
  const states = call.arguments.states as number | undefined;
  const apart = site.nonScan?.start === 'reset' ? training[0][0].length - 1 : undefined;
  const models = await learnModels(training, { kind, mostStates: states ?? MOST_TRIED, apart, pace: site.pace });
  return models.filter((model, index) => index === 0 || (states === undefined && model.states.length >= FEWEST_TRIED));
}

function logicSite(site: GeneratorSite, machine: Machine, random: Uint8Array[], randomPatterns: number): LogicSite {
  const moves = walk(machine, random);
  return {
    block: site.block,
    control: site.control,
    randomPatterns,
    register(name, width, valueOn, comment) {
      const start: TableStart = { from: [0], values: [0n] };
      moves.map(valueOn).forEach((value, move) => {
        if (value !== start.values.at(-1)) {
          start.from.push(randomPatterns + move);
          start.values.push(value);
        }
      });
      return site.register(name, width, start, comment);
    },
  };
}
