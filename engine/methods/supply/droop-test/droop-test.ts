import type { Circuit } from '../../../circuit/circuit.js';
import { countLoads, Driver } from '../../../circuit/circuit.js';
import { refuse } from '../../../circuit/problem.js';
import { range } from '../../../math/bits.js';
import { netWeights } from '../../../power/weights.js';
import type { Placement } from '../../../supply/placement.js';
import { DEFAULT_SEED, place, squaredDistance } from '../../../supply/placement.js';
import type { Call } from '../../declaration.js';
import type { ExtraMethod, ExtraSite } from '../../method.js';
import type { Goal } from './goal.js';
import { measureSequence, randomActivity } from './measure.js';
import { firstSequence, improveSequence } from './search.js';

export const droopTest: ExtraMethod = {
  name: 'droop_test',
  slot: 'extra',
  summary: 'A sequence that provokes the worst droop on one net, and shows the delay that follows.',
  help:
    'From a scanned-in state the circuit runs at speed, first with as little switching as can be found and then with as ' +
    'much, which steps the current. On the last clock the victim switches, as many of its nearest neighbours as possible ' +
    'switch the same way, and a late victim changes an output or a flip-flop. SAT meets the conditions on the victim, and ' +
    'hill climbing shapes the activity. The sequence is for a tester: it is written as vectors and a testbench.',
  citation:
    'I. Polian, A. Czutro, S. Kundu, B. Becker, "Power Droop Testing", IEEE Design & Test of Computers 24(3), 2007.',
  example: 'droop_test(quiet: 10, busy: 10)',
  parameters: [
    {
      name: 'victim',
      type: 'net',
      optional: true,
      help: 'By default, the gate with the most loads that can be tested.',
    },
    { name: 'edge', type: 'choice', choices: ['rise', 'fall'], default: 'rise', help: "The victim's transition." },
    { name: 'quiet', type: 'integer', min: 2, max: 200, default: 10, help: 'Frames of the quiet phase.' },
    { name: 'busy', type: 'integer', min: 2, max: 200, default: 10, help: 'Frames that follow it.' },
    {
      name: 'aggressors',
      type: 'integer',
      min: 0,
      max: 100,
      default: 5,
      help: 'The nearest nets on its tier that count.',
    },
    { name: 'effort', type: 'integer', min: 1, max: 100_000, default: 200, help: 'Steps of hill climbing.' },
  ],
  modes: ['test-per-clock', 'test-per-scan'],
  async run(call, site) {
    const { circuit, pace } = site;
    const { goal, bits } = await testableGoal(call, site);
    const placement = site.chip?.placement ?? (await place(circuit, { tiers: 1, seed: DEFAULT_SEED }, pace));
    goal.aggressors = nearestNets(circuit, placement, goal.victim).slice(0, call.arguments.aggressors as number);
    const best = await improveSequence(goal, bits, call.arguments.effort as number, pace);
    return { sequence: { ...measureSequence(goal, best), random: randomActivity(circuit) } };
  },
};

const MOST_VICTIMS_TRIED = 20;

async function testableGoal(call: Call, { circuit, pace }: ExtraSite): Promise<{ goal: Goal; bits: Uint8Array }> {
  const { quiet, busy } = call.arguments as Record<string, number>;
  const { edge } = call.arguments;
  const victims = victimsOf(call, circuit);
  let cause = 'The circuit has no gate to be the victim.';
  for (const victim of victims) {
    const goal = { circuit, victim, rises: edge === 'rise', aggressors: [], quiet, frames: quiet + busy };
    const bits = await firstSequence(goal, pace);
    if (typeof bits !== 'string') {
      return { goal, bits };
    }
    const subject =
      victims.length > 1 ? `any of the ${victims.length} gates with most loads` : `'${circuit.names[victim]}'`;
    const lead = bits === 'impossible' ? 'No sequence' : 'The search gave up on a sequence that';
    cause = `${lead} makes ${subject} ${edge as string} on its last clock and shows that at an output or flip-flop.`;
  }
  refuse(call.at, `${cause} Name another victim, or try the other edge or fewer frames.`);
}

function victimsOf({ arguments: { victim }, at }: Call, circuit: Circuit): number[] {
  if (typeof victim !== 'string') {
    const loads = countLoads(circuit);
    const gates = switchingNets(circuit).filter((net) => circuit.drivers[net] >= Driver.Buf);
    return gates.sort((a, b) => loads[b] - loads[a]).slice(0, MOST_VICTIMS_TRIED);
  }
  const net = circuit.outputs.find(({ name }) => name === victim)?.net ?? circuit.names.indexOf(victim);
  if (net < 0) {
    refuse(at, `${circuit.name} has no net '${victim}'. Name it as the list of undetected faults does.`);
  }
  if (netWeights(circuit)[net] === 0) {
    refuse(at, `'${victim}' is a clock or lies inside a cell, so it cannot be tested. Choose a net of the logic.`);
  }
  return [net];
}

function nearestNets(circuit: Circuit, placement: Placement, victim: number): number[] {
  const distance = (net: number): number => squaredDistance(placement, victim, net);
  return switchingNets(circuit)
    .filter((net) => net !== victim && placement.tier[net] === placement.tier[victim])
    .sort((a, b) => distance(a) - distance(b));
}

/** The nets that gates and flip-flops drive. */
function switchingNets(circuit: Circuit): number[] {
  const weights = netWeights(circuit);
  const { drivers } = circuit;
  return range(weights.length).filter(
    (net) => weights[net] > 0 && (drivers[net] === Driver.FlipFlop || drivers[net] >= Driver.Buf),
  );
}
