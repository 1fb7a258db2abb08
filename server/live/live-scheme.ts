import type { Findings } from '../../engine/flow/findings.js';
import type { SchemePlan } from '../../engine/flow/plan.js';
import type { GeneratorPlan, RegisterPlan } from '../../engine/methods/declaration.js';
import { isCall } from '../../engine/methods/declaration.js';
import type { Part, Run } from './run.js';
import type { Runs } from './runs.js';

/** Findings, and whether the text or a file has changed since. */
export interface Dated extends Findings {
  old: boolean;
}

const PARTS: Part[] = ['outline', 'grading', 'activity', 'classification'];

/** A scheme across edits: its present run, and the last results of earlier ones until that has its own. */
export class LiveScheme {
  run: Run;
  /** The same test fed straight from the LFSR, where the generator is a method. */
  plainRun?: Run;
  /** The text has errors, so `plan` is what it last said. */
  outdated = false;
  private readonly earlier = new Map<Part, Findings>();

  constructor(
    public plan: SchemePlan,
    private readonly runs: Runs,
  ) {
    this.run = runs.of(plan);
    this.follow(plan);
  }

  follow(plan: SchemePlan): void {
    for (const part of PARTS) {
      if (this.run.findings?.results[part]) {
        this.earlier.set(part, this.run.findings);
      }
    }
    const { generator } = plan.test;
    const plain = generator && isCall(generator) ? { ...plan.test, generator: lfsrUnder(generator) } : undefined;
    this.plan = plan;
    this.run = this.runs.of(plan);
    this.plainRun = plain && this.runs.of({ ...plan, name: `${plan.name}'s plain LFSR`, test: plain });
    this.outdated = false;
  }

  /** The newest findings that hold `part`. */
  latest(part: Part): Dated | undefined {
    if (this.run.findings?.results[part]) {
      return { ...this.run.findings, old: this.outdated };
    }
    const findings = this.run.state === 'done' ? undefined : this.earlier.get(part);
    return findings && { ...findings, old: true };
  }

  /** Starts what is waiting. The plain run serves only a hover, so it comes last. */
  proceed(): void {
    const next = this.run.state === 'done' ? this.plainRun : this.run;
    if (next?.state === 'waiting') {
      next.start();
    }
  }
}

/** The LFSR that a generator draws on, through any depth of calls. */
export function lfsrUnder(generator: GeneratorPlan): RegisterPlan | undefined {
  if (!isCall(generator)) {
    return generator;
  }
  const inner = Object.values(generator.arguments).flatMap((argument) =>
    typeof argument === 'object' && !('path' in argument) ? [argument] : [],
  );
  return inner.map(lfsrUnder).find((lfsr) => lfsr !== undefined);
}
