import { FaultSimulator } from '../../../faults/fault-simulator.js';
import { range } from '../../../math/bits.js';
import { indexOfSmallest, sumOf } from '../../../math/lists.js';
import { Random } from '../../../math/random.js';
import type { Pace } from '../../../sim/pace.js';
import { forEachLane, laneBit, rowOf } from '../../../sim/planes.js';
import type { Planes } from '../../../sim/stimulus.js';
import { BLOCK, WORDS } from '../../../sim/stimulus.js';
import { storedStimulus } from '../../../sim/stored-stimulus.js';
import type { Move } from '../climb.js';
import { Climb, MOVES_PER_STEP } from '../climb.js';
import { Stepper } from '../stepper.js';
import type { Goal } from './goal.js';
import { frameStart, lateVictim, unitWeights } from './goal.js';
import type { Failure } from './satisfy.js';
import { satisfy } from './satisfy.js';

/** Costs, in which a phase with every net toggling counts 1. Each outweighs all that follow it, but for the last. */
const UNTESTED = 1e6;
const AGGRESSOR = 4;
const QUIET = 1.5;

const RANDOM_BLOCKS = 8;

/** Any bits that test the victim: the best of some random ones or, if none of those does, what SAT finds. */
export async function firstSequence(goal: Goal, pace: Pace): Promise<Uint8Array | Failure> {
  const costsOf = costing(goal);
  const random = new Random(1);
  let best = { cost: UNTESTED / 2, bits: new Uint8Array() };
  for (let block = 0; block < RANDOM_BLOCKS; block++) {
    await pace.breathe();
    const planes = randomSequences(goal, random);
    const costs = costsOf(planes);
    const lane = indexOfSmallest(costs);
    if (costs[lane] < best.cost) {
      best = {
        cost: costs[lane],
        bits: new Uint8Array(planes.length / WORDS).map((_, row) => laneBit(planes, row, lane)),
      };
    }
  }
  if (best.bits.length > 0) {
    return best.bits;
  }
  // Two frames from any state are quickly searched, and what they cannot do no longer sequence can.
  return (await satisfy({ ...goal, frames: 2 }, pace)) === 'impossible' ? 'impossible' : satisfy(goal, pace);
}

/** Seeks switching aggressors first, and then a quiet and a busy phase. The victim stays tested. */
export async function improveSequence(goal: Goal, start: Uint8Array, steps: number, pace: Pace): Promise<Uint8Array> {
  const climb = new Climb(start.slice(), costing(goal));
  const random = new Random(2);
  const free = range(goal.circuit.inputs.length).filter((input) => !goal.circuit.held.has(goal.circuit.inputs[input]));
  for (let step = 0; step < steps; step++) {
    pace.report('Shaping the droop sequence', step / steps);
    await pace.breathe();
    climb.step(range(MOVES_PER_STEP).map(() => randomMove(goal, free, climb.bits, random)));
  }
  return climb.bits;
}

function costing(goal: Goal): (planes: Planes) => Float64Array {
  const { circuit, frames, quiet, rises } = goal;
  const weights = unitWeights(circuit);
  const nets = sumOf(weights);
  const stepper = new Stepper(circuit, weights);
  const { net, sink, value } = lateVictim(goal);
  const fault = { count: 1, net: Int32Array.of(net), sink: Int32Array.of(sink), value: Uint8Array.of(value) };
  const simulator = new FaultSimulator(circuit, fault, storedStimulus([]));
  const watched = [goal.victim, ...goal.aggressors];
  const inputWords = circuit.inputs.length * WORDS;
  const perToggle = (frame: number): number => (frame < quiet ? QUIET / (quiet - 1) : -1 / (frames - quiet - 1)) / nets;

  return (planes) => {
    const costs = new Float64Array(BLOCK).fill(UNTESTED);
    let state = planes.subarray(0, circuit.flipFlops.length * WORDS);
    let before: Planes[] = [];
    for (let frame = 0; frame < frames; frame++) {
      stepper.vector.set(planes.subarray(frameStart(goal, frame) * WORDS, frameStart(goal, frame + 1) * WORDS));
      stepper.vector.set(state, inputWords);
      const toggles = stepper.step();
      const price = frame > 0 && frame < frames - 1 ? perToggle(frame) : 0;
      toggles.forEach((count, lane) => (costs[lane] += price * count));
      state = stepper.outputs().subarray(circuit.outputs.length * WORDS);
      before = frame === frames - 2 ? watched.map((each) => stepper.valuesOf(each)) : before;
    }
    const [victim, ...aggressors] = watched.map((each, index) =>
      stepper.valuesOf(each).map((now, word) => (now ^ before[index][word]) & (rises ? now : ~now)),
    );
    aggressors.forEach((lanes) => forEachLane(lanes, (lane) => (costs[lane] -= AGGRESSOR)));
    simulator.good.inputs.set(stepper.vector);
    simulator.good.respond();
    simulator.detect(1, BLOCK, () => {
      const tested = simulator.detectingLanes(0).map((lanes, word) => lanes & victim[word]);
      forEachLane(tested, (lane) => (costs[lane] -= UNTESTED));
    });
    return costs;
  };
}

/** The inputs stand still during the quiet phase. */
function randomSequences(goal: Goal, random: Random): Planes {
  const { circuit } = goal;
  const planes = new Int32Array(frameStart(goal, goal.frames) * WORDS).map(() => random.word());
  circuit.inputs.forEach((net, input) => {
    const held = circuit.held.get(net);
    for (let frame = 0; frame < goal.frames; frame++) {
      const row = rowOf(planes, frameStart(goal, frame) + input);
      if (held !== undefined) {
        row.fill(-held);
      } else if (frame < goal.quiet) {
        row.set(rowOf(planes, frameStart(goal, 0) + input));
      }
    }
  });
  return planes;
}

/** Mostly one change, and now and then several, to get out of a local optimum. */
function randomMove(goal: Goal, free: number[], bits: Uint8Array, random: Random): Move {
  const changes = random.below(3) > 0 ? 1 : 2 << random.below(4);
  return range(changes).flatMap(() => {
    const flipFlops = goal.circuit.flipFlops.length;
    const isState = random.below(flipFlops + 4 * free.length) < flipFlops;
    return isState ? [random.below(flipFlops)] : inputChange(goal, free[random.below(free.length)], bits, random);
  });
}

function inputChange(goal: Goal, input: number, bits: Uint8Array, random: Random): Move {
  const { quiet, frames } = goal;
  const column = range(frames).map((frame) => frameStart(goal, frame) + input);
  const value = random.below(2);
  const from = quiet + random.below(frames - quiet);
  switch (random.below(7)) {
    case 0:
      return column.slice(0, quiet).filter((bit) => bits[bit] !== value);
    case 1:
      return column.slice(0, from);
    case 2:
      return column.slice(quiet, from + 1).filter((bit, index) => bits[bit] !== (value ^ (index & 1)));
    case 3:
      return column.slice(quiet, from + 1).filter((bit) => bits[bit] !== value);
    case 4:
      return [column[frames - 1 - value]];
    case 5:
      return [column[random.below(frames)]];
    default:
      return [column[from]];
  }
}
