/** The measures that the papers on low-power generators use. */
import { sumOf } from '../math/lists.js';
import type { Activity, ChainActivity } from '../power/activity.js';
import type { StreamCounts } from '../power/stream.js';
import { correlationOf, entropyOf } from '../power/stream.js';
import type { Results } from './results.js';

/** A `Metric` that the short views leave out. */
export interface Detail {
  unit: '%' | '';
  help: string;
  needs: 'activity';
  detail: true;
  read(results: Results): number | undefined;
}

const WEIGHTED = 'Transitions between neighbouring bits of every';
const TRAVEL = 'each weighted by the cells that it passes';

export const STREAM_METRICS = {
  'scan_in.weighted': detail('', `${WEIGHTED} load, ${TRAVEL}.`, (activity) => overChains(activity, 'weightedIn')),
  'scan_out.weighted': detail('', `${WEIGHTED} response, ${TRAVEL}.`, (activity) =>
    overChains(activity, 'weightedOut'),
  ),
  'launch.peak': percent('The most scan cells that toggle on a launch, in percent.', (stream) =>
    peak(stream, 'launch'),
  ),
  'launch.average': percent('Scan cells that toggle on the average launch, in percent.', (stream) =>
    mean(stream, 'launch'),
  ),
  'distance.peak': percent('The most bits in which a pattern differs from the one before, in percent.', (stream) =>
    peak(stream, 'distance'),
  ),
  'distance.average': percent(
    'Bits in which a pattern differs from the one before, on average, in percent.',
    (stream) => mean(stream, 'distance'),
  ),
  'generator.rate': detail(
    '%',
    "How often an output of the generator toggles from one bit to the next. A plain LFSR's is 50%.",
    rateOf,
  ),
  'generator.toggles': detail(
    '',
    "Transitions on the generator's own flip-flops, as they stand after each clock on which it advances.",
    ({ stream }) => stream?.generatorToggles,
  ),
  'generator.balance': percent(
    "Ones among the generator's bits, in percent.",
    ({ ones, bits }) => sumOf(ones) / (bits * ones.length),
  ),
  'generator.entropy': percent(
    "The entropy of a bit on the generator's average output, in percent of one bit.",
    entropyOf,
  ),
  'generator.correlation': percent(
    'The largest correlation between an output of the generator and one of the next four on the same clock, in percent.',
    correlationOf,
  ),
};

function detail(unit: Detail['unit'], help: string, read: (activity: Activity) => number | undefined): Detail {
  return { unit, help, needs: 'activity', detail: true, read: ({ activity }) => activity && read(activity) };
}

function percent(help: string, fractionOf: (stream: StreamCounts) => number | undefined): Detail {
  return detail('%', help, ({ stream }) => {
    const fraction = stream && fractionOf(stream);
    return fraction === undefined ? undefined : 100 * fraction;
  });
}

function overChains({ chains }: Activity, count: keyof ChainActivity): number | undefined {
  return chains.length > 0 ? sumOf(chains.map((chain) => chain[count])) : undefined;
}

function rateOf({ generator }: Activity): number | undefined {
  return generator.steps > 0 ? (100 * generator.transitions) / generator.steps : undefined;
}

function peak(stream: StreamCounts, kind: 'launch' | 'distance'): number | undefined {
  return stream[kind].count > 0 ? stream[kind].peak / stream.cells : undefined;
}

function mean(stream: StreamCounts, kind: 'launch' | 'distance'): number | undefined {
  const { count, sum } = stream[kind];
  return count > 0 ? sum / count / stream.cells : undefined;
}
