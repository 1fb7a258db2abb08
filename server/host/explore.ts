import type { Problem } from '../../engine/circuit/problem.js';
import { InputError, messageOf } from '../../engine/circuit/problem.js';
import type { Judged } from '../../engine/explore/front.js';
import type { Effort, Laboratory, Measured, Outcome } from '../../engine/explore/laboratory.js';
import type { Found } from '../../engine/explore/search.js';
import { Search } from '../../engine/explore/search.js';
import type { Draft } from '../../engine/explore/source.js';
import type { Diligence } from '../../engine/flow/classification.js';
import { diligenceFor } from '../../engine/flow/classification.js';
import type { SchemePlan } from '../../engine/flow/plan.js';
import { DEFAULT_PATTERNS } from '../../engine/flow/plan.js';
import { judge } from '../../engine/flow/requirements.js';
import type { CompleteResults } from '../../engine/flow/results.js';
import { BLOCK } from '../../engine/sim/stimulus.js';
import { SpecReader } from '../../language/load-spec.js';
import type { Runner, Subject } from './runner.js';
import type { Watch } from './task-cache.js';

export interface ExploreOrder {
  file: string;
  /** The text of the spec and of all that it imports, by path. */
  texts: Record<string, string>;
  scheme: SchemePlan;
  seconds?: number;
  trials?: number;
}

export interface Exploration extends Found {
  /** From 0 to 1. */
  fraction: number;
  /** What ended the search. Missing while it runs. */
  stopped?: 'seconds' | 'trials' | 'cancelled' | 'exhausted';
  /** Warnings of drafts on which Bistro itself failed. */
  problems: Problem[];
}

/** The share of the time that one run may take. */
const SHARES: Record<Effort, number> = { short: 1 / 30, ordinary: 1 / 6, promising: 2 / 3, origin: Infinity };

/** Searches for schemes that extend the order's. Aborting the signal ends the search, which still gives what it found. */
export async function explore(
  order: ExploreOrder,
  runner: Runner,
  watch: Watch<Exploration> = {},
): Promise<Exploration> {
  const laboratory = new SpecLaboratory(order, runner, watch.signal);
  const { trials = Infinity } = order;
  const search = new Search(laboratory, trials, () => watch.onProgress?.(standing()));
  function standing(stopped?: Exploration['stopped']): Exploration {
    const fraction = Math.min(1, Math.max(search.found.trials / trials, laboratory.timeUsed));
    return { ...search.found, fraction, stopped, problems: laboratory.problems };
  }
  try {
    await search.run();
  } catch (error) {
    if (!(error instanceof Stop)) {
      throw error;
    }
    return standing(watch.signal?.aborted ? 'cancelled' : 'seconds');
  }
  return standing(search.found.trials >= trials ? 'trials' : 'exhausted');
}

class Stop extends Error {}

/** Takes each draft through the language and the runner, just as if the user had typed it. */
class SpecLaboratory implements Laboratory {
  readonly parent: SchemePlan;
  readonly problems: Problem[] = [];
  private readonly started = performance.now();
  private readonly reader = new SpecReader();
  private readonly words: Set<string>;
  private readonly diligence: Diligence;
  /** The results of the schemes after `of`, by name. */
  private readonly references = new Map<string, CompleteResults>();

  constructor(
    private readonly order: ExploreOrder,
    private readonly runner: Runner,
    private readonly cancel = new AbortController().signal,
  ) {
    this.parent = order.scheme;
    this.words = new Set(Object.values(order.texts).join('\n').toLowerCase().match(/\w+/g));
    this.diligence = diligenceFor([order.scheme]);
  }

  /** As a share of the time allowed. */
  get timeUsed(): number {
    return (performance.now() - this.started) / (1000 * (this.order.seconds ?? Infinity));
  }

  isFree(name: string): boolean {
    return !this.words.has(name.toLowerCase());
  }

  async run(draft: Draft, effort: Effort): Promise<Outcome> {
    const mustStop = (): boolean => this.cancel.aborted || (effort !== 'origin' && this.timeUsed >= 1);
    if (mustStop()) {
      throw new Stop();
    }
    const signal = AbortSignal.any([this.cancel, ...this.timeouts(effort)]);
    try {
      return { kind: 'ran', ...(await this.measure(this.lower(draft), effort, signal)) };
    } catch (error) {
      if (mustStop()) {
        throw new Stop();
      }
      if (error instanceof InputError) {
        return { kind: 'refused', problems: error.problems };
      }
      if (effort === 'origin') {
        throw error;
      }
      return signal.aborted ? { kind: 'slow' } : this.survive(error, draft);
    }
  }

  /** Under `trials` the clock may end the search, but must not steer it. */
  private timeouts(effort: Effort): AbortSignal[] {
    const { seconds, trials } = this.order;
    if (seconds === undefined || effort === 'origin') {
      return [];
    }
    const share = Math.min(1 - this.timeUsed, trials === undefined ? SHARES[effort] : 1);
    const timeout = new AbortController();
    setTimeout(() => timeout.abort(), 1000 * seconds * share + 2).unref();
    return [timeout.signal];
  }

  /** One method's failure must not cost the user all that has been found. */
  private survive(error: unknown, { summary }: Draft): Outcome {
    const cause = messageOf(error).replace(/\.$/, '');
    const message = `Bistro failed on '${summary}', and searched on without it: ${cause}.`;
    this.problems.push({ severity: 'warning', message, at: this.parent.at });
    return { kind: 'refused', problems: [] };
  }

  private lower({ name, source }: Draft): SchemePlan {
    const { file, texts } = this.order;
    const { plan, problems } = this.reader.read(file, (path) => texts[path] + (path === file ? source : ''));
    const scheme = plan?.schemes.find((each) => each.name === name);
    if (!scheme) {
      throw new InputError(problems);
    }
    return scheme;
  }

  private async measure(scheme: SchemePlan, effort: Effort, signal: AbortSignal): Promise<Measured> {
    const results = await (effort === 'short'
      ? this.simulate(shortened(scheme), signal)
      : this.simulateFully({ at: scheme.at, test: { ...scheme.test, skipsAdvice: true } }, signal));
    const requirements: Judged[] = [];
    for (const requirement of scheme.requirements) {
      const { of } = requirement;
      if (of && !this.references.has(of.name)) {
        this.references.set(of.name, await this.simulateFully(of, signal));
      }
      const verdict = judge(requirement, results, of && this.references.get(of.name));
      if (verdict) {
        requirements.push({ requirement, verdict });
      } else if (effort !== 'short') {
        throw new Error(`The results lack ${requirement.metric}.`);
      }
    }
    return { scheme, results, requirements };
  }

  private async simulate(subject: Subject, signal: AbortSignal): Promise<CompleteResults> {
    return {
      outline: await this.runner.outline(subject, { signal }),
      grading: await this.runner.grade(subject, { signal }),
      activity: await this.runner.measurePower(subject, { signal }),
    };
  }

  private async simulateFully(subject: Subject, signal: AbortSignal): Promise<CompleteResults> {
    const results = await this.simulate(subject, signal);
    return { ...results, classification: await this.runner.classify(subject, this.diligence, { signal }) };
  }
}

/** The first block of the generator's patterns, without the parts of the scheme that take a search to work out. */
function shortened({ at, test }: SchemePlan): Subject {
  const count = Math.min(test.patterns?.count || DEFAULT_PATTERNS, BLOCK);
  const scan = test.scan && { ...test.scan, order: undefined };
  const without = { topoff: undefined, testPoints: undefined, findsMasked: undefined, skipsAdvice: true };
  return { at, test: { ...test, ...without, scan, patterns: { count, at } } };
}
