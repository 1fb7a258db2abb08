/** A search's findings as people see them. */
import { formatCount } from '../circuit/wording.js';
import type { MetricName } from '../flow/metrics.js';
import { metric } from '../flow/metrics.js';
import type { SchemePlan } from '../flow/plan.js';
import { fingerprint } from '../flow/plan.js';
import type { Candidate } from './front.js';
import { meetsAll, TRADED } from './front.js';
import type { Found } from './search.js';
import type { Draft } from './source.js';

/** Small enough to send after every run. */
export interface FrontView {
  scheme: string;
  running: boolean;
  /** One line on how far the search has come. */
  status: string;
  /** Which requirement binds, and what else the user must know. */
  warnings: string[];
  metrics: MetricName[];
  limits: { metric: MetricName; limit: number; text: string }[];
  points: FrontPoint[];
  /** The name of the point that was last written into the spec. */
  chosen?: string;
}

export interface FrontPoint extends Draft {
  figures: Partial<Record<MetricName, number>>;
  /** The requirements that it does not meet. */
  misses: { metric: MetricName; text: string }[];
  /** Of the test that the figures belong to. */
  fingerprint: string;
}

/** From the plot to the editor. */
export type FrontRequest = { kind: 'ready' } | { kind: 'cancel' } | { kind: 'choose'; name: string };

export const DEFAULT_SECONDS = 45;
/** Of the seconds and the trials of a search. */
export const LARGEST_BOUND = 1_000_000;

export function viewOf(found: Found, scheme: SchemePlan, running: boolean): FrontView {
  const metrics = shownMetrics(scheme);
  const limits = (found.candidates.at(0)?.requirements ?? []).flatMap(({ requirement, verdict: { limit } }) =>
    limit === undefined ? [] : [{ metric: requirement.metric, limit, text: requirement.text }],
  );
  return {
    scheme: scheme.name,
    running,
    status: describeSearch(found),
    warnings: found.binding && !running ? [found.binding.message] : [],
    metrics,
    limits,
    points: found.candidates.map((candidate) => pointOf(candidate, metrics)),
  };
}

/** The traded figures, and those that the scheme's requirements name. */
export function shownMetrics({ requirements }: SchemePlan): MetricName[] {
  return [...new Set([...TRADED, ...requirements.map((requirement) => requirement.metric)])];
}

export function describeSearch({ candidates, trials, shortRuns }: Found): string {
  const runs = `${formatCount(shortRuns)} short and ${formatCount(trials)} full runs`;
  return `${runs}; ${candidates.length} on the front, ${candidates.filter(meetsAll).length} meeting every requirement`;
}

function pointOf(
  { name, source, summary, scheme, results, requirements }: Candidate,
  metrics: MetricName[],
): FrontPoint {
  const unmet = requirements.filter(({ verdict }) => !verdict.met);
  return {
    name,
    source,
    summary,
    figures: Object.fromEntries(metrics.map((each) => [each, metric(each).read(results)])),
    misses: unmet.map(({ requirement }) => ({ metric: requirement.metric, text: requirement.text })),
    fingerprint: fingerprint(scheme.test),
  };
}
