/** What a candidate's verdicts tell the search. */
import { metric } from '../flow/metrics.js';
import type { RequirementPlan } from '../flow/plan.js';
import type { Targets } from './choices.js';
import type { Candidate } from './front.js';

/** What a requirement is about; or, once all are met, what is left to gain. */
export type Need = 'coverage' | 'power' | 'time' | 'size';

/** The share of the present capture peak that is tried as a limit, where no requirement gives one. */
const CALMER = 0.9;

export function needOf({ metric: name }: RequirementPlan): Need {
  if (name === 'cycles' || name === 'toggles') {
    return 'time';
  }
  const { needs } = metric(name);
  if (needs === 'outline') {
    return 'size';
  }
  return needs === 'grading' || needs === 'classification' ? 'coverage' : 'power';
}

/** Those of the unmet requirements. A candidate that meets all can still be smaller. */
export function needsOf({ requirements }: Candidate): Need[] {
  const unmet = requirements.filter(({ verdict }) => !verdict.met).map(({ requirement }) => needOf(requirement));
  return unmet.length > 0 ? unmet : ['size'];
}

export function targetsOf(candidate: Candidate): Targets {
  const limits = candidate.requirements.flatMap(({ requirement, verdict: { limit } }) =>
    requirement.metric === 'capture.peak' || requirement.metric === 'power.peak' ? (limit ?? []) : [],
  );
  const peak = metric('capture.peak').read(candidate.results);
  const detected = faultsWanted(candidate);
  const { total } = candidate.results.grading;
  return {
    coverage: detected && Math.min(100, Math.ceil((10_000 * detected) / total) / 100),
    power: limits.length > 0 || peak === undefined ? limits : [CALMER * peak],
  };
}

/** How many faults a test must detect to meet the requirements on coverage, if there are any. */
export function faultsWanted({ requirements, results }: Candidate): number | undefined {
  const { total } = results.grading;
  const counted: Record<string, number> = {
    coverage: total,
    test_coverage: total - (results.classification?.redundant ?? 0),
  };
  const counts = requirements.flatMap(({ requirement: { metric: name, comparison }, verdict: { limit } }) => {
    if (!(name in counted) || !comparison.startsWith('>') || limit === undefined) {
      return [];
    }
    const exact = (counted[name] * limit) / 100;
    return [comparison === '>' ? Math.floor(exact) + 1 : Math.ceil(exact)];
  });
  return counts.length > 0 ? Math.max(...counts) : undefined;
}
