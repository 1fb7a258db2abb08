import type { Problem } from '../../engine/circuit/problem.js';
import { startOfFile } from '../../engine/circuit/problem.js';
import { diligenceFor } from '../../engine/flow/classification.js';
import { metric } from '../../engine/flow/metrics.js';
import type { Plan, RequirementPlan, SchemePlan } from '../../engine/flow/plan.js';
import type { Verdict } from '../../engine/flow/requirements.js';
import { judge } from '../../engine/flow/requirements.js';
import type { LoweredSpec } from '../../language/lower/spec.js';
import type { JobClient } from './job-client.js';
import { problemsOf } from './job-client.js';
import { LiveScheme } from './live-scheme.js';
import type { Run } from './run.js';
import type { Runs } from './runs.js';

/** How long to wait for more typing, in milliseconds. Work that an edit outdates is cancelled, so it can be short. */
const TYPING_PAUSE = 60;

/** One open spec: what its text last meant, and what is known of its schemes. */
export class Session {
  /** The plan of the last text that had no errors. */
  plan?: Plan;
  /** What stood in the way of the last attempt to write files. */
  writeProblems: Problem[] = [];
  private text: LoweredSpec = { problems: [] };
  private checked: Problem[] = [];
  private isChecked = false;
  private checking?: Promise<void>;
  private timer?: NodeJS.Timeout;
  /** Aborted by the next edit. */
  private revision = new AbortController();
  /** The spec's own schemes, and those that its requirements compare with. */
  private tracked = new Map<string, LiveScheme>();

  constructor(
    readonly uri: string,
    private readonly jobs: JobClient,
    private readonly allRuns: Runs,
    private readonly onChecked: (session: Session) => void,
  ) {}

  get schemes(): LiveScheme[] {
    return this.plan?.schemes.flatMap(({ name }) => this.tracked.get(name) ?? []) ?? [];
  }

  get runs(): Run[] {
    return [...this.tracked.values()].flatMap(({ run, plainRun }) => (plainRun ? [run, plainRun] : [run]));
  }

  /** All that is wrong with the spec, unmet requirements aside. */
  get problems(): Problem[] {
    const found = [...this.text.problems, ...this.checked, ...this.writeProblems];
    return this.hasErrors ? found : [...found, ...this.schemes.flatMap(failureOf)];
  }

  /** Those of `problems` whose places are certain to be in the present text. */
  get freshProblems(): Problem[] {
    return this.isChecked ? this.problems : this.text.problems;
  }

  get hasErrors(): boolean {
    return !this.text.plan || this.checked.some((problem) => problem.severity === 'error');
  }

  scheme(name: string | undefined): LiveScheme | undefined {
    return name === undefined ? undefined : this.tracked.get(name);
  }

  /** The runs that a scheme's figures and verdicts come from. */
  runsBehind(scheme: LiveScheme): Run[] {
    const references = scheme.plan.requirements.flatMap(({ of }) => this.scheme(of?.name) ?? []);
    return [scheme, ...references].map(({ run }) => run);
  }

  /** Takes the spec's new meaning; without one, looks again at the files that it reads. */
  update(text = this.text): void {
    this.dropPending();
    this.text = text;
    this.writeProblems = [];
    if (text.plan) {
      this.track(text.plan);
      this.timer = setTimeout(() => void this.settle(), TYPING_PAUSE);
    } else {
      this.checked = [];
      this.tracked.forEach((scheme) => (scheme.outdated = true));
    }
  }

  /** Waits for no more typing, and resolves when `problems` speaks of the present text. */
  async settle(): Promise<void> {
    clearTimeout(this.timer);
    const { signal } = this.revision;
    await (this.checking ??= this.check(signal));
    if (signal.aborted) {
      await this.settle();
    }
  }

  /** Starts the runs whose turn it is. */
  proceed(): void {
    if (this.checking && this.text.plan) {
      this.tracked.forEach((scheme) => scheme.proceed());
    }
  }

  verdict(scheme: LiveScheme, requirement: RequirementPlan): (Verdict & { old: boolean }) | undefined {
    const { needs } = metric(requirement.metric);
    const own = scheme.latest(needs);
    const reference = this.scheme(requirement.of?.name)?.latest(needs);
    const verdict = own && judge(requirement, own.results, reference?.results);
    return verdict && { ...verdict, old: own.old || reference?.old === true };
  }

  close(): void {
    this.update({ problems: [] });
  }

  private dropPending(): void {
    clearTimeout(this.timer);
    this.checking = undefined;
    this.isChecked = false;
    this.revision.abort();
    this.revision = new AbortController();
  }

  private track(plan: Plan): void {
    const before = this.tracked;
    this.plan = plan;
    this.tracked = new Map();
    for (const scheme of [...plan.schemes, ...plan.schemes.flatMap(referencesOf)]) {
      if (!this.tracked.has(scheme.name)) {
        before.get(scheme.name)?.follow(scheme);
        this.tracked.set(scheme.name, before.get(scheme.name) ?? new LiveScheme(scheme, this.allRuns));
      }
    }
    this.tracked.forEach(({ run }) => run.demand(diligenceFor(plan.schemes)));
  }

  private async check(signal: AbortSignal): Promise<void> {
    const { plan } = this.text;
    if (!plan) {
      return;
    }
    // Checking a scheme designs it, which must not take up a search that has been stopped.
    const unstopped = [...this.tracked.values()].filter(({ run }) => !run.isStoppedInDesign);
    const schemes = unstopped.map((scheme) => ({ ...scheme.plan, requirements: [] }));
    const checking = this.jobs.run('check', { ...plan, schemes }, { signal });
    this.tracked.forEach((scheme) => scheme.proceed());
    const problems = await checking.catch((error) => problemsOf(error, plan.schemes[0]?.at ?? startOfFile(plan.file)));
    if (!signal.aborted) {
      this.checked = problems;
      this.isChecked = true;
      this.onChecked(this);
    }
  }
}

function referencesOf(scheme: SchemePlan): SchemePlan[] {
  return scheme.requirements.flatMap(({ of }) => (of ? [{ ...scheme, ...of, requirements: [] }] : []));
}

/** A run outlives the text that started it, so its failure is shown at the scheme and not where it then stood. */
function failureOf({ run, plan }: LiveScheme): Problem[] {
  if (run.state !== 'failed') {
    return [];
  }
  return problemsOf(run.failure, plan.at).map(({ severity, message }) => ({ severity, message, at: plan.at }));
}
