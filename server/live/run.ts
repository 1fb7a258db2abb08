import type { Diligence } from '../../engine/flow/classification.js';
import type { Findings } from '../../engine/flow/findings.js';
import type { SchemePlan } from '../../engine/flow/plan.js';
import type { Results } from '../../engine/flow/results.js';
import type { JobClient } from './job-client.js';
import type { JobOptions, Progress } from './job-messages.js';
import type { KnownCircuits } from './known-circuits.js';

export type Part = keyof Results;

export type RunState = 'waiting' | 'running' | 'done' | 'cancelled' | 'over budget' | 'failed';

/** What a run needs of the server. */
export interface RunHost {
  jobs: JobClient;
  circuits: KnownCircuits;
  /** Seconds. */
  budget(): number;
  log(message: string): void;
  changed(run: Run, what: 'results' | 'progress'): void;
}

/** In milliseconds. */
const LONG_RUN = 700;
/** A design is worked out even on a budget of nothing, since it finds the spec's errors. */
const LEAST_DESIGN_TIME = 10_000;
/** The longest wait that a timer can hold. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** The simulation of one test: outline, faults, power, then redundant faults. Schemes that describe the same test share one. */
export class Run {
  state: RunState = 'waiting';
  findings?: Findings;
  /** The stage under way or broken off, and how far it has come. */
  stage: Part = 'outline';
  progress?: Progress;
  failure?: unknown;
  private diligence: Diligence = 'brief';
  /** Power is to be measured on every clock, however long that takes. */
  private wantsExactPower = false;
  private startedAt = 0;
  private controller = new AbortController();
  private readonly unlimited = new Set<Part>();
  private readonly waiters: (() => void)[] = [];

  constructor(
    readonly scheme: SchemePlan,
    private readonly host: RunHost,
  ) {}

  /** Under way for so long that its progress is worth showing. That of a short run would only flicker. */
  get isLong(): boolean {
    return this.state === 'running' && Date.now() - this.startedAt >= LONG_RUN;
  }

  /** Stopped while a method was still searching for its hardware. */
  get isStoppedInDesign(): boolean {
    return (this.state === 'cancelled' || this.state === 'over budget') && !this.findings;
  }

  /** Its power comes from a sample of the clocks. */
  get isSampled(): boolean {
    return this.findings?.results.activity?.sampledClocks !== undefined;
  }

  has(part: Part): boolean {
    return this.findings?.results[part] !== undefined;
  }

  /** Sets how hard to look for redundant faults. A finished run that has not looked hard enough waits to go on. */
  demand(diligence: Diligence): void {
    if (this.state === 'done' && !this.has('classification') && diligence === 'thorough') {
      this.state = 'waiting';
    }
    this.diligence = diligence;
  }

  /** Starts, or goes on after a stop. The stages in `unlimited` may take longer than the live budget. */
  start(...unlimited: Part[]): void {
    unlimited.forEach((stage) => this.unlimited.add(stage));
    if (this.state !== 'running' && this.state !== 'done') {
      this.controller = new AbortController();
      this.startedAt = Date.now();
      this.enter('running');
      void this.work(this.controller.signal);
    }
  }

  /** Goes on to the exact figures, whatever the live budget. */
  finish(): void {
    this.wantsExactPower = true;
    if (this.state === 'done' && this.isSampled) {
      this.state = 'waiting';
    }
    this.start('outline', 'grading', 'activity', 'classification');
  }

  stop(state: 'cancelled' | 'over budget' = 'cancelled'): void {
    if (this.state === 'running') {
      this.controller.abort();
      this.unlimited.clear();
      this.wantsExactPower = false;
      this.enter(state);
    }
  }

  /** Simulates the faults however long it takes. False if that is cancelled or fails. */
  async grade(): Promise<boolean> {
    if (!this.has('grading')) {
      this.start('outline', 'grading');
    }
    while (this.state === 'running' && !this.has('grading')) {
      await new Promise<void>((resolve) => this.waiters.push(resolve));
    }
    return this.has('grading');
  }

  private async work(signal: AbortSignal): Promise<void> {
    const { jobs, circuits } = this.host;
    try {
      const findings = (this.findings ??= await this.perform('outline', signal, (options) =>
        circuits.outline(this.scheme, options),
      ));
      if (!findings.results.grading) {
        const graded = await this.simulate('grading', signal, (options) => jobs.run('grade', this.scheme, options));
        findings.results.grading = graded.grading;
        findings.undetected = graded.undetected;
      }
      findings.results.activity ??= await this.simulate('activity', signal, (options) =>
        jobs.run('measurePower', { subject: this.scheme, precision: 'sampled' }, options),
      );
      await this.classify(findings.results, signal);
      if (this.wantsExactPower && this.isSampled) {
        findings.results.activity = await this.simulate('activity', signal, (options) =>
          jobs.run('measurePower', { subject: this.scheme, precision: 'exact' }, options),
        );
      }
      this.enter('done');
    } catch (error) {
      if (!signal.aborted) {
        this.failure = error;
        this.enter('failed');
      }
    }
  }

  private async classify(results: Results, signal: AbortSignal): Promise<void> {
    const { diligence, scheme: subject } = this;
    results.classification = await this.simulate('classification', signal, (options) =>
      this.host.jobs.run('classify', { subject, diligence }, options),
    );
    if (!results.classification && diligence !== this.diligence) {
      await this.classify(results, signal);
    }
  }

  private async simulate<T>(stage: Part, signal: AbortSignal, job: (options: JobOptions) => Promise<T>): Promise<T> {
    const started = Date.now();
    const output = await this.perform(stage, signal, job);
    this.host.log(`Simulated ${STAGE_NAMES[stage]} of ${this.scheme.name} in ${Date.now() - started} ms.`);
    return output;
  }

  private async perform<T>(stage: Part, signal: AbortSignal, job: (options: JobOptions) => Promise<T>): Promise<T> {
    signal.throwIfAborted();
    this.stage = stage;
    this.progress = undefined;
    this.enter('running');
    const timer = this.holdToBudget(stage);
    try {
      return await job(this.watch(signal));
    } finally {
      clearTimeout(timer);
    }
  }

  private watch(signal: AbortSignal): JobOptions {
    const onProgress = (progress: Progress): void => {
      this.progress = progress;
      this.host.changed(this, 'progress');
    };
    return { signal, onProgress };
  }

  private holdToBudget(stage: Part): NodeJS.Timeout | undefined {
    const expire = (): void => (this.unlimited.has(stage) ? undefined : this.stop('over budget'));
    const milliseconds = Math.max(1000 * this.host.budget(), stage === 'outline' ? LEAST_DESIGN_TIME : 0);
    if (milliseconds === 0) {
      expire();
      return undefined;
    }
    return setTimeout(expire, Math.min(milliseconds, LONGEST_TIMER));
  }

  private enter(state: RunState): void {
    this.state = state;
    this.waiters.splice(0).forEach((wake) => wake());
    this.host.changed(this, 'results');
  }
}

export const STAGE_NAMES: Record<Part, string> = {
  outline: 'design',
  grading: 'faults',
  activity: 'power',
  classification: 'redundant faults',
};
