import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../engine/circuit/problem.js';
import { coveragePercent } from '../../engine/flow/metrics.js';
import type { Comparison } from '../../engine/flow/plan.js';
import { DEFAULT_PATTERNS, MAX_PATTERNS } from '../../engine/flow/plan.js';
import { compare } from '../../engine/flow/requirements.js';
import type { Runner, Subject } from '../host/runner.js';

export interface CoverageGoal {
  comparison: Comparison;
  limit: number;
}

/** A count that meets the goal; or else the most that were tried, and their coverage. */
export interface PatternCount {
  met: boolean;
  patterns: number;
  coverage: number;
}

/** In milliseconds: the user is waiting for a menu. */
const TIME_LIMIT = 2000;
const GROWTH = 4;

/** The fewest patterns that meet a goal. A test that falls short is lengthened for as long as time allows. */
export async function findPatternCount(runner: Runner, subject: Subject, goal: CoverageGoal): Promise<PatternCount> {
  const signal = AbortSignal.timeout(TIME_LIMIT);
  const withCount = (count: number): Subject => ({
    ...subject,
    test: { ...subject.test, patterns: { count, at: subject.at } },
  });
  const meets = (coverage: number): boolean => compare(coverage, goal.comparison, goal.limit);

  async function attempt(test: Subject, patterns: number): Promise<PatternCount & { enough?: PatternCount }> {
    const { curve, detected, total } = await runner.grade(test, { signal });
    const point = curve.find((each) => meets(coveragePercent(each.detected, total)));
    const enough = point && { met: true, patterns: point.patterns, coverage: coveragePercent(point.detected, total) };
    return { met: enough !== undefined, patterns, coverage: coveragePercent(detected, total), enough };
  }

  let best: Awaited<ReturnType<typeof attempt>> = { met: false, patterns: 0, coverage: 0 };
  try {
    let test = subject;
    best = await attempt(test, subject.test.patterns?.count ?? DEFAULT_PATTERNS);
    while (!best.enough && best.patterns < MAX_PATTERNS) {
      const count = Math.min(GROWTH * best.patterns, MAX_PATTERNS);
      test = withCount(count);
      best = await attempt(test, count);
    }
    // The generator may be built to the test's length, and then a shorter test is not the start of a longer one.
    const shorter = best.enough && withCount(best.enough.patterns);
    if (best.enough && shorter) {
      const [long, short] = await Promise.all([test, shorter].map((each) => runner.design(each, { signal })));
      const isStart = isDeepStrictEqual(long.generator, short.generator);
      best = isStart || (await attempt(shorter, best.enough.patterns)).met ? best.enough : best;
    }
  } catch (error) {
    if (!signal.aborted && !(error instanceof InputError)) {
      throw error;
    }
  }
  return best;
}
