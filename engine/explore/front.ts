/** How candidates compare. */
import type { MetricName } from '../flow/metrics.js';
import { formatMetric, metric } from '../flow/metrics.js';
import type { RequirementPlan, SchemePlan } from '../flow/plan.js';
import type { Verdict } from '../flow/requirements.js';
import type { CompleteResults } from '../flow/results.js';
import type { Recipe } from './recipe.js';
import type { Draft } from './source.js';

/** A draft that has been run in full. */
export interface Candidate extends Draft {
  recipe: Recipe;
  /** What the source means at the end of the spec. */
  scheme: SchemePlan;
  results: CompleteResults;
  requirements: Judged[];
}

export interface Judged {
  requirement: RequirementPlan;
  verdict: Verdict;
}

/** The requirement that stands in the way, where no candidate meets all. */
export interface Binding {
  requirement: RequirementPlan;
  message: string;
}

export const TRADED: MetricName[] = ['coverage', 'power.peak', 'cycles', 'area'];

/** The least that a miss counts, since a figure on a strict limit misses by nothing. */
const LEAST_MISS = 1e-9;

/**
 * The front with one more candidate, in order: those that meet every requirement by their area, then the others, the
 * nearest first. A candidate is beaten only by one that is also as near to the requirements.
 */
export function withCandidate(front: Candidate[], newcomer: Candidate): Candidate[] {
  if (front.some((member) => isAsGood(costsOf(member), costsOf(newcomer)))) {
    return front;
  }
  const kept = front.filter((member) => !isAsGood(costsOf(newcomer), costsOf(member)));
  return [...kept, newcomer].sort(
    (a, b) =>
      shortfallOf(a.requirements) - shortfallOf(b.requirements) ||
      a.results.outline.area - b.results.outline.area ||
      a.results.outline.cycles - b.results.outline.cycles,
  );
}

export function isAsGood(costs: number[], others: number[]): boolean {
  return costs.every((cost, index) => cost <= others[index]);
}

/** The traded figures, each the better the lower. */
export function tradedCosts(results: CompleteResults): number[] {
  return TRADED.map((name) => (metric(name).read(results) ?? 0) * (name === 'coverage' ? -1 : 1));
}

export function meetsAll({ requirements }: Candidate): boolean {
  return requirements.every(({ verdict }) => verdict.met);
}

/** The sum of the misses, each as a share of its limit or figure, whichever is larger. */
export function shortfallOf(requirements: Judged[]): number {
  return requirements.reduce((sum, { verdict }) => sum + missOf(verdict), 0);
}

/**
 * Of the requirements that the nearest candidate misses, one that no scheme has met, or else the one that it misses by
 * most. `closest` holds the best verdict that any scheme got on each requirement.
 */
export function bindingOf(nearest: Candidate, closest: Verdict[]): Binding | undefined {
  const missed = nearest.requirements
    .map((line, index) => ({ ...line, best: closest[index] }))
    .filter(({ verdict }) => !verdict.met)
    .sort((a, b) => missOf(b.best) - missOf(a.best) || missOf(b.verdict) - missOf(a.verdict));
  if (missed.length === 0) {
    return undefined;
  }
  const [{ requirement, verdict, best }] = missed;
  const shown = ({ value }: Verdict): string =>
    value === undefined ? 'none' : formatMetric(requirement.metric, value);
  const cause = best.met
    ? `only schemes that miss another meet it, and the nearest has ${shown(verdict)}`
    : `the best figure found is ${shown(best)}`;
  const message = `No scheme that was tried meets every requirement. '${requirement.text}' binds: ${cause}.`;
  return { requirement, message: `${message} Loosen it, or search for longer.` };
}

export function missOf({ met, value, limit }: Verdict): number {
  if (met) {
    return 0;
  }
  if (value === undefined || limit === undefined) {
    return 1;
  }
  return value === limit ? LEAST_MISS : Math.abs(value - limit) / Math.max(Math.abs(value), Math.abs(limit));
}

function costsOf({ results, requirements }: Candidate): number[] {
  return [shortfallOf(requirements), ...tradedCosts(results)];
}
