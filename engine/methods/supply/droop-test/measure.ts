import type { Circuit } from '../../../circuit/circuit.js';
import { patternOutputs } from '../../../circuit/circuit.js';
import { range } from '../../../math/bits.js';
import { meanOf, sumOf } from '../../../math/lists.js';
import { Random } from '../../../math/random.js';
import { respondPlain, simulatePlain } from '../../../sim/plain.js';
import { rowOf } from '../../../sim/planes.js';
import { BLOCK, WORDS } from '../../../sim/stimulus.js';
import type { DroopSequence } from '../extras.js';
import { Stepper } from '../stepper.js';
import type { Goal } from './goal.js';
import { frameStart, lateVictim, unitWeights } from './goal.js';

/** Runs a sequence on the plain simulator, so that no figure rests on the search that found it. */
export function measureSequence(goal: Goal, bits: Uint8Array): Omit<DroopSequence, 'random'> {
  const { circuit, victim, rises, quiet } = goal;
  const start = bits.slice(0, circuit.flipFlops.length);
  let state = start;
  const frames = range(goal.frames).map((frame) => {
    const inputs = bits.slice(frameStart(goal, frame), frameStart(goal, frame + 1));
    const vector = [...inputs, ...state];
    const values = simulatePlain(circuit, vector);
    const response = Uint8Array.from(patternOutputs(circuit), (net) => values[net]);
    state = response.slice(circuit.outputs.length);
    return { inputs, vector, values, response };
  });
  const [before, last] = frames.slice(-2);
  const follows = (net: number): boolean => before.values[net] !== Number(rises) && last.values[net] === Number(rises);
  if (!follows(victim) || respondPlain(circuit, last.vector, lateVictim(goal)).join() === last.response.join()) {
    throw new Error('The droop sequence does not test its victim.');
  }
  const weights = unitWeights(circuit);
  const activity = frames.slice(1).map(({ values }, frame) => {
    const toggles = weights.filter((_, net) => values[net] !== frames[frame].values[net]);
    return (100 * sumOf(toggles)) / sumOf(weights);
  });
  const names = (nets: number[]): string[] => nets.map((net) => circuit.names[net]);
  return {
    victim: circuit.names[victim],
    rises,
    aggressors: names(goal.aggressors),
    switching: names(goal.aggressors.filter(follows)),
    quietFrames: quiet,
    start,
    end: state,
    frames: frames.map(({ inputs, response }) => ({ inputs, outputs: response.slice(0, circuit.outputs.length) })),
    activity,
    quiet: meanOf(activity.slice(0, quiet - 1)),
    busy: meanOf(activity.slice(quiet - 1, -1)),
  };
}

const WARM_UP = 100;
const COUNTED = 10;

/** The share of nets that toggle on a clock of random inputs, once a random state has had time to wear off. */
export function randomActivity(circuit: Circuit): number {
  const weights = unitWeights(circuit);
  const stepper = new Stepper(circuit, weights);
  const { vector } = stepper;
  const random = new Random(1);
  const inputWords = circuit.inputs.length * WORDS;
  let toggles = 0;
  vector.forEach((_, word) => (vector[word] = random.word()));
  for (let clock = 0; clock < WARM_UP + COUNTED; clock++) {
    vector.subarray(0, inputWords).forEach((_, word) => (vector[word] = random.word()));
    circuit.inputs.forEach((net, input) => {
      const held = circuit.held.get(net);
      if (held !== undefined) {
        rowOf(vector, input).fill(-held);
      }
    });
    const toggled = sumOf(stepper.step());
    toggles += clock < WARM_UP ? 0 : toggled;
    vector.set(stepper.outputs().subarray(circuit.outputs.length * WORDS), inputWords);
  }
  return (100 * toggles) / (COUNTED * BLOCK * sumOf(weights));
}
