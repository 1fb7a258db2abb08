import type { Fix } from '../../engine/circuit/problem.js';
import { formatCount, formatNumeral } from '../../engine/circuit/wording.js';
import { coveragePercent, formatMetric } from '../../engine/flow/metrics.js';
import type { RequirementPlan } from '../../engine/flow/plan.js';
import type { JobClient } from '../live/job-client.js';
import type { LiveScheme } from '../live/live-scheme.js';
import type { CoverageGoal, PatternCount } from '../live/pattern-search.js';
import type { Run } from '../live/run.js';
import type { Session } from '../live/session.js';

/** A new `patterns` item, or why there is none to offer. */
type Offer = (Fix & { kind: 'items' }) | { title: string; reason: string };

/** Better pattern counts for a graded scheme. Each has been simulated, so what its title says holds. */
export class PatternFixes {
  private readonly searches = new WeakMap<Run, Map<string, Promise<PatternCount | undefined>>>();

  constructor(private readonly jobs: JobClient) {}

  async of(scheme: LiveScheme, session: Session): Promise<Offer[]> {
    const findings = scheme.latest('grading');
    // A top-off makes up for any number of random patterns, so the curve does not say what another count would give.
    if (!findings?.results.grading || findings.old || scheme.plan.test.topoff) {
      return [];
    }
    const { grading, outline } = findings.results;
    const asked = scheme.plan.requirements.flatMap((requirement) => {
      const limit = session.verdict(scheme, requirement)?.limit;
      const isFloor = requirement.metric === 'coverage' && requirement.comparison.startsWith('>');
      return isFloor && limit !== undefined ? [{ requirement, limit }] : [];
    });
    const [strictest] = asked.sort((a, b) => b.limit - a.limit);
    const offers = await Promise.all([
      strictest ? this.meet(scheme, strictest.requirement, strictest.limit, outline.patterns) : [],
      this.cut(scheme, coveragePercent(grading.detected, grading.total), outline.patterns),
    ]);
    return offers.flat();
  }

  private async meet(
    scheme: LiveScheme,
    { text, comparison }: RequirementPlan,
    limit: number,
    present: number,
  ): Promise<Offer[]> {
    const found = await this.search(scheme, { comparison, limit });
    if (found && !found.met) {
      const reason = `${formatCount(found.patterns)} patterns reach only ${formatMetric('coverage', found.coverage)}.`;
      return [{ title: `Set the patterns of ${scheme.plan.name} to meet ${text}`, reason }];
    }
    return found && found.patterns !== present
      ? [setPatterns(scheme, 'Set', found.patterns, `which meets ${text}`)]
      : [];
  }

  private async cut(scheme: LiveScheme, coverage: number, present: number): Promise<Offer[]> {
    const found = await this.search(scheme, { comparison: '>=', limit: coverage });
    return found?.met && found.patterns < present
      ? [setPatterns(scheme, 'Cut', found.patterns, 'the last that detects a fault')]
      : [];
  }

  private search({ run, plan }: LiveScheme, goal: CoverageGoal): Promise<PatternCount | undefined> {
    const known = this.searches.get(run) ?? new Map<string, Promise<PatternCount | undefined>>();
    const key = JSON.stringify(goal);
    const search = known.get(key) ?? this.jobs.run('findPatternCount', { subject: plan, goal }).catch(() => undefined);
    this.searches.set(run, known.set(key, search));
    return search;
  }
}

function setPatterns({ plan }: LiveScheme, verb: string, count: number, why: string): Offer {
  const title = `${verb} the patterns of ${plan.name} to ${formatCount(count)}, ${why}`;
  return { kind: 'items', title, block: plan.at, remove: ['patterns'], items: [`patterns ${formatNumeral(count)}`] };
}
