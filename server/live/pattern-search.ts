import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../engine/circuit/problem.js';
import type { Design } from '../../engine/flow/design.js';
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
export type PatternCount = { met: true; patterns: number } | { met: false; patterns: number; coverage: number };

interface Trial {
  design: Design;
  coverage: number;
  /** The pattern at which the goal is met, if it is. */
  metAt?: number;
}

/** In milliseconds: the user is waiting for a menu. */
const TIME_LIMIT = 2000;
const GROWTH = 4;

/** The fewest patterns that meet a goal. A test that falls short is lengthened for as long as time allows. */
export async function findPatternCount(
  runner: Runner,
  subject: Subject,
  goal: CoverageGoal,
): Promise<PatternCount | undefined> {
  const watch = { signal: AbortSignal.timeout(TIME_LIMIT) };

  async function attempt(count: number): Promise<Trial> {
    const test = withCount(subject, count);
    const { curve, detected, total } = await runner.grade(test, watch);
    const point = curve.find((each) => compare(coveragePercent(each.detected, total), goal.comparison, goal.limit));
    return {
      design: await runner.design(test, watch),
      coverage: coveragePercent(detected, total),
      metAt: point?.patterns,
    };
  }

  let found: PatternCount | undefined;
  try {
    let trial = await attempt(subject.test.patterns?.count ?? DEFAULT_PATTERNS);
    while (trial.metAt === undefined) {
      found = { met: false, patterns: trial.design.patterns, coverage: trial.coverage };
      if (found.patterns >= MAX_PATTERNS) {
        return found;
      }
      trial = await attempt(Math.min(GROWTH * found.patterns, MAX_PATTERNS));
    }
    found = { met: true, patterns: trial.design.patterns };
    const shorter = await runner.design(withCount(subject, trial.metAt), watch);
    const holds = startsAlike(shorter, trial.design) || (await attempt(trial.metAt)).metAt !== undefined;
    return holds ? { met: true, patterns: trial.metAt } : found;
  } catch (error) {
    if (watch.signal.aborted || error instanceof InputError) {
      return found;
    }
    throw error;
  }
}

/** The scheme's own count leaves it as it is, so that its results are found in the cache. */
function withCount(subject: Subject, count: number): Subject {
  const { at, test } = subject;
  return count === (test.patterns?.count ?? DEFAULT_PATTERNS)
    ? subject
    : { at, test: { ...test, patterns: { count, at } } };
}

/** A method may fit its hardware to the test's length, and then a shorter test is not the start of a longer one. */
function startsAlike(a: Design, b: Design): boolean {
  const stimulusOf = ({ generator, layout, nonScan }: Design): unknown => [generator, layout, nonScan];
  return a.circuit === b.circuit && isDeepStrictEqual(stimulusOf(a), stimulusOf(b));
}
