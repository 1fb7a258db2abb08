import { classifyFaults } from '../../atpg/classify.js';
import { FaultClass } from '../../atpg/fault-class.js';
import type { TestPoint } from '../../circuit/circuit.js';
import type { TestPointMethod, TestPointSite } from '../method.js';
import { Forecast } from './forecast.js';
import type { Trial } from './trial.js';
import { tryPoints } from './trial.js';

export const cop: TestPointMethod = {
  name: 'cop',
  slot: 'testpoints',
  summary: 'Control and observation points where random patterns need them most.',
  help:
    'Signal probabilities estimate how many of the missed stuck-at faults each possible point would bring. The best ' +
    'few are checked by fault simulation, the winner stays, and so on until the count is reached or no point helps. ' +
    'Each point has a scan cell of its own, and does nothing outside a test.',
  citation:
    'F. Brglez, "On Testability Analysis of Combinational Networks", ISCAS 1984; B. Seiss, P. Trouborst, M. Schulz, ' +
    '"Test Point Insertion for Scan-Based BIST", European Test Conference, 1991.',
  example: 'cop(count: 3)',
  parameters: [{ name: 'count', type: 'integer', min: 1, max: 10_000, help: 'The most test points.' }],
  modes: ['test-per-scan'],
  choose: (call, site) => choose(call.arguments.count as number, site),
};

interface Rated {
  point: TestPoint;
  gain: number;
}

/** One point changes the gain of few others, so all are rated only now and then, and in between just the best. */
const POINTS_PER_RATING = 5;
const RATED_AGAIN = 150;
const FINALISTS = 3;
const MOST_FINALISTS = 12;
/** Enough to prove nearly all redundant faults. One that is given up on only draws some effort in vain. */
const CONFLICTS = 200;

async function choose(count: number, site: TestPointSite): Promise<TestPoint[]> {
  let trial = await tryPoints([], site);
  let ranking: Rated[] = [];
  while (trial.points.length < count) {
    site.pace.report('Choosing test points', trial.points.length / count);
    const hopeless = await untestableFaults(trial, site);
    const forecast = new Forecast(trial, hopeless);
    const isStale = trial.points.length % POINTS_PER_RATING !== 0;
    let better: Trial | undefined;
    if (isStale) {
      const leaders = ranking.slice(0, RATED_AGAIN).map(({ point }) => point);
      ranking = await rate(leaders, forecast, site);
      better = await bestTrial(trial, ranking.slice(0, FINALISTS), hopeless, site);
    }
    if (!better) {
      ranking = await rate(forecast.candidates(), forecast, site);
      better = await bestTrial(trial, ranking.slice(0, MOST_FINALISTS), hopeless, site);
    }
    if (!better) {
      break;
    }
    const { net } = better.points[trial.points.length];
    ranking = ranking.filter(({ point }) => point.net !== net);
    trial = better;
  }
  return trial.points;
}

/** A control point can make a redundant fault testable, and then it counts as missed. So this is asked anew each time. */
async function untestableFaults({ circuit, faults, firstDetected }: Trial, site: TestPointSite): Promise<Uint8Array> {
  const pace = { ...site.pace, report: () => undefined };
  const classes = await classifyFaults(circuit, faults, firstDetected, { conflicts: CONFLICTS, pace });
  return classes.map((each) => Number(each === FaultClass.Redundant || each === FaultClass.Held));
}

async function rate(points: TestPoint[], forecast: Forecast, { pace }: TestPointSite): Promise<Rated[]> {
  const rated: Rated[] = [];
  for (const point of points) {
    await pace.breathe();
    rated.push({ point, gain: forecast.gain(point) });
  }
  return rated.filter(({ gain }) => gain > 0).sort((a, b) => b.gain - a.gain);
}

/** Simulates the first few, and more of them until one misses fewer faults than `present` does. */
async function bestTrial(
  present: Trial,
  finalists: Rated[],
  hopeless: Uint8Array,
  site: TestPointSite,
): Promise<Trial | undefined> {
  const missed = ({ firstDetected }: Trial): number =>
    firstDetected.reduce((count, first, fault) => count + Number(first === 0 && !hopeless[fault]), 0);
  let best = present;
  for (const [index, { point }] of finalists.entries()) {
    if (index >= FINALISTS && best !== present) {
      break;
    }
    const trial = await tryPoints([...present.points, point], site);
    best = missed(trial) < missed(best) ? trial : best;
  }
  return best === present ? undefined : best;
}
