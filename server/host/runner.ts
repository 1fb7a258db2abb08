import path from 'node:path';
import type { Classification } from '../../engine/atpg/fault-class.js';
import type { CutPlan } from '../../engine/circuit/cut-plan.js';
import type { Problem } from '../../engine/circuit/problem.js';
import { describeProblem, InputError, refuse } from '../../engine/circuit/problem.js';
import { filesOf, stampOf } from '../../engine/emit/files.js';
import type { Report } from '../../engine/emit/report-data.js';
import { vectorBytes } from '../../engine/emit/vectors.js';
import { arrangeChains } from '../../engine/flow/chains.js';
import type { Diligence } from '../../engine/flow/classification.js';
import { classifyMisses, diligenceFor } from '../../engine/flow/classification.js';
import type { Design } from '../../engine/flow/design.js';
import { designTest } from '../../engine/flow/design.js';
import { findMasked } from '../../engine/flow/masking.js';
import { outlineOf } from '../../engine/flow/outline.js';
import type { EmitKind, Plan, ScanPlan, SchemePlan } from '../../engine/flow/plan.js';
import { fingerprint, referencesOf } from '../../engine/flow/plan.js';
import type { CompleteResults, Grading, Outline } from '../../engine/flow/results.js';
import type { GradingProgress } from '../../engine/flow/simulate.js';
import { gradeDesign, measureDesign } from '../../engine/flow/simulate.js';
import type { Activity } from '../../engine/power/activity.js';
import { powerSampleFor } from '../../engine/power/sample.js';
import type { Pace } from '../../engine/sim/pace.js';
import type { CachedCircuit } from './circuit-cache.js';
import { CircuitCache } from './circuit-cache.js';
import { filesNamedIn } from './files-of.js';
import { paceOf } from './pace.js';
import { readText } from './read-text.js';
import { relocate } from './relocate.js';
import type { Simulate } from './spec-report.js';
import { specReport } from './spec-report.js';
import { fileStamp } from './stamp.js';
import type { Task, Watch } from './task-cache.js';
import { TaskCache } from './task-cache.js';
import type { TeamOptions } from './team.js';
import { Team } from './team.js';
import type { FileSet } from './write-files.js';
import { checkFileSet, writeFileSet } from './write-files.js';

/** A scheme of a plan, or the scheme after an `of`. */
export type Subject = Pick<SchemePlan, 'at' | 'test'>;

/** How far a method's search has come. */
export interface DesignProgress {
  task: string;
  fraction: number;
}

export type Precision = 'exact' | 'sampled';

export interface Written {
  files: string[];
  problems: Problem[];
}

const SCHEMES_KEPT = 48;
const FAULTS_PER_NET = 4;
const MOST_VECTOR_BYTES = 2 ** 30;
const TOO_MANY_VECTORS =
  "The vectors would take over 1 GB, so they are not written. Use fewer patterns, or 'emit verilog, testbench'.";

type Simulated = Pick<CompleteResults, 'grading' | 'activity'>;

interface Worked {
  subject: Subject;
  design: Design;
  outline: Outline;
}

/**
 * Takes plans to results and files, for the command and the language server alike. Each step is cached by what it
 * depends on, and can be cancelled. Bad input is thrown as an `InputError`.
 */
export class Runner {
  readonly team: Team;
  private readonly circuits = new CircuitCache();
  private readonly designs = new TaskCache<Worked, DesignProgress>(SCHEMES_KEPT, ({ design }) =>
    placesFor(design.circuit.drivers.length),
  );
  private readonly gradings = new TaskCache<Grading, GradingProgress>(SCHEMES_KEPT, ({ total }) =>
    placesFor(total / FAULTS_PER_NET),
  );
  private readonly activities = new TaskCache<Activity, number>(SCHEMES_KEPT, ({ netToggles }) =>
    placesFor(netToggles.length),
  );
  private readonly classifications = new TaskCache<Classification | undefined, DesignProgress>(SCHEMES_KEPT);
  private readonly adopted = new Map<string, Simulated>();

  constructor(options: TeamOptions) {
    this.team = new Team(options);
  }

  /** All that is wrong with a plan, short of simulating it. */
  async check(plan: Plan, watch?: Watch<DesignProgress>): Promise<Problem[]> {
    const subjects = [...plan.schemes, ...referencesOf(plan)];
    const cuts = [...plan.cuts, ...subjects.map(({ test }) => test.cut)];
    const problems: Problem[] = [];
    for (const cut of cuts) {
      problems.push(...(await problemsOf(async () => (await this.circuit(cut)).problems)));
    }
    for (const scan of plan.scans) {
      problems.push(...(await problemsOf(() => this.checkChains(scan))));
    }
    for (const subject of subjects) {
      problems.push(...(await problemsOf(async () => (await this.design(subject, watch)).problems)));
    }
    return [...new Map(problems.map((problem) => [describeProblem(problem), problem])).values()];
  }

  circuit(cut: CutPlan): Promise<CachedCircuit> {
    return this.circuits.get(cut);
  }

  async design(subject: Subject, watch?: Watch<DesignProgress>): Promise<Design> {
    const { design, subject: original } = await this.workOut(subject, watch);
    return { ...design, problems: relocate(design.problems, placed(original), placed(subject)) };
  }

  async outline(subject: Subject, watch?: Watch<DesignProgress>): Promise<Outline> {
    return (await this.workOut(subject, watch)).outline;
  }

  /** Every file that a subject's results depend on, but for the spec. */
  async filesRead({ test }: Subject): Promise<string[]> {
    const { files } = await this.circuit(test.cut);
    return [...new Set([...files, ...filesNamedIn(test).map((file) => file.path)])];
  }

  /** Takes over results that were simulated elsewhere. They stand until one of the subject's files changes. */
  async adopt(subject: Subject, resultsOf: (design: Design) => Simulated): Promise<void> {
    const { design, key } = await this.workOut(subject);
    this.adopted.set(key, resultsOf(design));
  }

  async grade(subject: Subject, watch: Watch<GradingProgress> = {}): Promise<Grading> {
    const { design, key } = await this.workOut(subject, { signal: watch.signal });
    const task: Task<Grading, GradingProgress> = async (signal, report) => {
      const crew = this.team.crew(signal);
      const grading = await gradeDesign(design, crew, report);
      const { total, detected } = grading;
      const goesOn = (fraction: number): void => report({ fraction, patterns: design.patterns, detected, total });
      return subject.test.findsMasked
        ? { ...grading, masked: await findMasked(design, grading, crew, paceOf(signal), goesOn) }
        : grading;
    };
    return this.adopted.get(key)?.grading ?? this.gradings.get(key, task, watch);
  }

  /** The progress is the fraction done. Where the exact power is known or quick to find, it is given either way. */
  async measurePower(subject: Subject, watch: Watch<number> = {}, precision: Precision = 'exact'): Promise<Activity> {
    const { design, key } = await this.workOut(subject, { signal: watch.signal });
    const sample = precision === 'sampled' && !this.activities.hasResult(key) ? powerSampleFor(design) : undefined;
    const task: Task<Activity, number> = (signal, report) =>
      measureDesign(design, this.team.crew(signal), report, sample);
    return this.adopted.get(key)?.activity ?? this.activities.get(sample ? `${key} sampled` : key, task, watch);
  }

  /** Finds out which of the faults that a scheme misses are redundant. */
  async classify(
    subject: Subject,
    diligence: Diligence,
    watch: Watch<DesignProgress> = {},
  ): Promise<Classification | undefined> {
    const { design, key } = await this.workOut(subject, { signal: watch.signal });
    const grading = await this.grade(subject, { signal: watch.signal });
    const task: Task<Classification | undefined, DesignProgress> = (signal, report) =>
      classifyMisses(design, grading, diligence, reportingPace(signal, report));
    return this.classifications.get(`${key} ${diligence}`, task, watch);
  }

  /** Writes a scheme's files, nowhere but inside `root`. A report also shows the other schemes of `plan`. */
  async write(
    scheme: SchemePlan,
    kinds: readonly EmitKind[],
    root: string,
    signal?: AbortSignal,
    plan?: Plan,
    precision?: Precision,
  ): Promise<Written> {
    const simulate: Simulate = async (subject) => {
      const { design, outline } = await this.workOut(subject, { signal });
      const grading = await this.grade(subject, { signal });
      const activity = await this.measurePower(subject, { signal }, precision);
      const classification = await this.classify(subject, diligenceFor(plan?.schemes ?? [scheme]), { signal });
      return { design, results: { outline, grading, activity, classification } };
    };
    const report = kinds.includes('report') ? await specReport(scheme, plan, simulate) : undefined;
    const { set, problems } = await this.gather(scheme, kinds, root, signal, report);
    return { files: set ? await writeFileSet(set, paceOf(signal)) : [], problems };
  }

  /** Throws what `write` would refuse, so that a spec's schemes can be written all or none. */
  async checkWritable(scheme: SchemePlan, kinds: readonly EmitKind[], root: string): Promise<void> {
    const { set } = await this.gather(scheme, kinds, root);
    if (set) {
      checkFileSet(set);
    }
  }

  dispose(): Promise<void> {
    return this.team.dispose();
  }

  /** Only errors count here. The notes come with the schemes that use the chains. */
  private async checkChains(scan: ScanPlan): Promise<Problem[]> {
    arrangeChains((await this.circuit(scan.cut)).circuit, scan);
    return [];
  }

  private async gather(
    scheme: SchemePlan,
    wanted: readonly EmitKind[],
    root: string,
    signal?: AbortSignal,
    report?: Report,
  ): Promise<{ set?: FileSet; problems: Problem[] }> {
    const { name, emit } = scheme;
    const { design, outline } = await this.workOut(scheme, { signal });
    if (wanted.includes('stil') && design.layout?.atSpeed) {
      refuse(emit.at, "STIL is not written for a two-vector test. Emit 'vectors', which holds both vectors.");
    }
    const tooLarge = wanted.some(holdsVectors) && vectorBytes(design) > MOST_VECTOR_BYTES;
    const kinds = wanted.filter((kind) => !holdsVectors(kind) || !tooLarge);
    const problems: Problem[] = tooLarge ? [{ severity: 'warning', message: TOO_MANY_VECTORS, at: emit.at }] : [];
    if (kinds.length === 0) {
      return { problems };
    }
    const graded = { name, design, outline, report, grading: await this.grade(scheme, { signal }) };
    const folder = path.join(emit.folder, name);
    return { set: { files: filesOf(graded, kinds), stamp: stampOf(graded), folder, root, at: emit.at }, problems };
  }

  private async workOut(subject: Subject, watch?: Watch<DesignProgress>): Promise<Worked & { key: string }> {
    const { circuit, stamps: read } = await this.circuit(subject.test.cut);
    const named = filesNamedIn(subject.test).map(({ path }) => fileStamp(path));
    const key = `${read.join()} ${named.join()} ${fingerprint(subject.test)}`;
    const worked = await this.designs.get(
      key,
      async (signal, report) => {
        const pace = reportingPace(signal, report);
        const design = await designTest(subject.test, subject.at, circuit, pace, ({ path, at }) => readText(path, at));
        return { subject, design, outline: outlineOf(design) };
      },
      watch,
    );
    return { ...worked, key };
  }
}

/** The results of a large circuit take the places of several, so that as few as eight are kept. */
function placesFor(nets: number): number {
  return Math.min(1 + Math.floor(nets / 150_000), SCHEMES_KEPT / 8);
}

function reportingPace(signal: AbortSignal, report: (progress: DesignProgress) => void): Pace {
  return paceOf(signal, (task, fraction) => report({ task, fraction }));
}

function holdsVectors(kind: EmitKind): boolean {
  return kind === 'vectors' || kind === 'stil';
}

/** Just the parts whose places a design's problems can name. */
function placed({ at, test }: Subject): Subject {
  return { at, test };
}

async function problemsOf(step: () => Promise<Problem[]>): Promise<Problem[]> {
  try {
    return await step();
  } catch (error) {
    if (error instanceof InputError) {
      return error.problems;
    }
    throw error;
  }
}
