import { CubeSimulator } from '../../../atpg/cube-simulator.js';
import { Driver } from '../../../circuit/circuit.js';
import { refuse } from '../../../circuit/problem.js';
import { controllableNets } from '../../../circuit/test-points.js';
import { counted } from '../../../circuit/wording.js';
import { atSpeedLayout, listTransitionFaults, oneChain } from '../../../faults/delay-faults.js';
import { range } from '../../../math/bits.js';
import { sumOf } from '../../../math/lists.js';
import { Random } from '../../../math/random.js';
import type { Chip } from '../../../supply/chip.js';
import { criticalDroop, netDelays, slowdown } from '../../../supply/chip.js';
import { amountText } from '../../../supply/constants.js';
import { cellAt } from '../../../supply/mesh.js';
import { timeStatically } from '../../../supply/static-timing.js';
import type { Call } from '../../declaration.js';
import type { TestPointMethod, TestPointSite } from '../../method.js';
import { sampleOf } from '../../trial.js';
import { chipFor } from '../needs.js';
import { gaugeOf, plainTests } from '../transition-tests.js';
import { greedyPolicy, learn, play, randomPolicy } from './agents.js';
import type { Board } from './environment.js';
import { Terrain } from './environment.js';

export const powerSafe: TestPointMethod = {
  name: 'power_safe',
  slot: 'testpoints',
  summary: 'Test points, placed by reinforcement learning, that let quiet patterns do the work of busy ones.',
  help:
    "A launch-on-capture test is generated, and its patterns past the supply's limit are set aside. Only where the " +
    'supply has no limit, the droop at which the longest path fails takes its place. ' +
    'An agent then learns to pick a tile of the die, one for each bump, and a kind of ' +
    'point. Its reward, from signal-transition probabilities, is for livelier cones behind the faults lost and for ' +
    "quieter tiles. Follow it with low-power test generation: 'topoff reshape(risky: drop)'. It needs a supply.",
  citation:
    'S.-C. Hung, A. Chaudhuri, K. Chakrabarty, "Test-Point Insertion for Power-Safe Testing of Monolithic 3D ICs using ' +
    'Reinforcement Learning".',
  example: 'power_safe(count: 3)',
  parameters: [
    { name: 'count', type: 'integer', min: 1, max: 10_000, help: 'The most test points.' },
    {
      name: 'agent',
      fixed: true,
      type: 'choice',
      choices: ['learning', 'greedy', 'random'],
      default: 'learning',
      help: 'Who chooses. The last two are baselines, on the same candidates.',
    },
    {
      name: 'episodes',
      type: 'integer',
      min: 1,
      max: 100_000,
      default: 200,
      help: 'The rounds that the agent learns from.',
    },
  ],
  modes: ['test-per-scan'],
  async choose(call, site) {
    const chip = chipFor(call, site);
    const { count, episodes } = call.arguments as Record<string, number>;
    const terrain = new Terrain(await boardOf(call, site, chip));
    const random = new Random(1);
    if (call.arguments.agent !== 'learning') {
      return play(terrain, count, call.arguments.agent === 'greedy' ? greedyPolicy : randomPolicy(random)).points;
    }
    const { best, totals } = await learn(terrain, { count, episodes }, random, site.pace);
    const tenth = Math.ceil(episodes / 10);
    const [early, late] = [totals.slice(0, tenth), totals.slice(-tenth)].map((some) =>
      (sumOf(some) / tenth).toFixed(2),
    );
    const message = `The agent's mean reward went from ${early} to ${late}; its best episode has ${sumOf(best.rewards).toFixed(2)}.`;
    site.problems.push({ severity: 'info', message, at: call.at });
    return best.points;
  },
};

/** The reward looks at no more of the lost faults than this. */
const MOST_LOST = 200;

async function boardOf(call: Call, site: TestPointSite, chip: Chip): Promise<Board> {
  const { circuit } = site;
  if (circuit.flipFlops.length === 0) {
    refuse(call.at, 'power_safe is for launch-on-capture, which takes flip-flops. Choose cop() for this circuit.');
  }
  const { gate_delay: gateDelay, load_delay: loadDelay } = chip.constants;
  const { arrival, tail, longest } = timeStatically(circuit, netDelays(circuit, chip.constants));
  const limit = chip.limit ?? criticalDroop(chip, longest);
  // A control point adds a gate, which must neither make a new longest path nor one that fails at the limit.
  const room = Math.max(longest, chip.period / slowdown(chip, limit)) - gateDelay - loadDelay;
  const { x, y, tier } = chip.placement;
  return {
    circuit,
    tier,
    tileOf: Int32Array.from(tier, (_, net) => cellAt(chip.grid.bumps, x[net], y[net])),
    tiles: chip.grid.bumps.columns * chip.grid.bumps.rows,
    sites: range(tier.length).filter((net) => circuit.drivers[net] >= Driver.Buf && !circuit.internal[net]),
    controllable: controllableNets(circuit).map((flag, net) => (arrival[net] + tail[net] <= room ? flag : 0)),
    lost: sampleOf(await lostSites(call, site, chip, limit), MOST_LOST),
  };
}

/** The nets of the faults that only patterns past the limit detect. */
async function lostSites(
  call: Call,
  { circuit, pace, problems }: TestPointSite,
  chip: Chip,
  limit: number,
): Promise<number[]> {
  // The chains are not laid out yet, and under launch-on-capture their shape makes no difference.
  const layout = atSpeedLayout(oneChain(circuit), { launch: 'capture', divider: 2 });
  const faults = listTransitionFaults(circuit, layout);
  const { patterns, firstDetected } = await plainTests(circuit, faults, pace);
  const stresses = gaugeOf(circuit, chip, layout)(patterns);
  const quiet = patterns.filter((_, index) => stresses[index].droop <= limit);
  const detected = range(faults.count).filter((fault) => firstDetected[fault] > 0);
  const lost = new CubeSimulator(circuit, faults).missedBy(quiet, detected);
  const past = `${patterns.length - quiet.length} of ${patterns.length} patterns droop past ${amountText(limit, 'mV')} (IR estimate)`;
  problems.push({
    severity: 'info',
    message: `Without test points ${past}, and alone detect ${counted(lost.length, 'fault')}.`,
    at: call.at,
  });
  return lost.map((fault) => faults.net[fault]);
}
