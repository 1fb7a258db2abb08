import { randomUUID } from 'node:crypto';
import type { Classification } from '../../engine/atpg/fault-class.js';
import type { Circuit } from '../../engine/circuit/circuit.js';
import type { CutPlan } from '../../engine/circuit/cut-plan.js';
import type { Problem } from '../../engine/circuit/problem.js';
import { startOfFile } from '../../engine/circuit/problem.js';
import type { FrontView } from '../../engine/explore/view.js';
import { viewOf } from '../../engine/explore/view.js';
import type { CircuitSummary } from '../../engine/flow/circuit-summary.js';
import { summaryOf } from '../../engine/flow/circuit-summary.js';
import type { Diligence } from '../../engine/flow/classification.js';
import type { UndetectedFaults } from '../../engine/flow/findings.js';
import { undetectedFaults } from '../../engine/flow/findings.js';
import { coveragePercent } from '../../engine/flow/metrics.js';
import type { EmitKind, Plan, SchemePlan } from '../../engine/flow/plan.js';
import type { Grading, Outline } from '../../engine/flow/results.js';
import type { GradingProgress } from '../../engine/flow/simulate.js';
import type { Activity, PhaseActivity } from '../../engine/power/activity.js';
import type { Exploration, ExploreOrder } from '../host/explore.js';
import type { DesignProgress, Precision, Runner, Subject, Written } from '../host/runner.js';
import { starterPathOf, starterSpec } from '../host/starter-spec.js';
import type { JobOptions } from './job-messages.js';
import type { CoverageGoal, PatternCount } from './pattern-search.js';
import { findPatternCount } from './pattern-search.js';

export interface WriteOrder {
  plan: Plan;
  scheme: SchemePlan;
  kinds: EmitKind[];
  root: string;
}

/** All that the server can ask of the job process. Input and output are plain data. */
export class Jobs {
  private readonly ids = new WeakMap<Circuit, string>();

  constructor(private readonly runner: Runner) {}

  check(plan: Plan, { signal }: JobOptions): Promise<Problem[]> {
    return this.runner.check(plan, { signal });
  }

  async circuit(cut: CutPlan): Promise<CircuitSummary> {
    return summaryOf((await this.runner.circuit(cut)).circuit);
  }

  /** Leaves out the circuit if its id is among those `known`. */
  async outline(
    { subject, known }: { subject: Subject; known: string[] },
    { signal, onProgress }: JobOptions,
  ): Promise<{ id: string; circuit?: CircuitSummary; outline: Outline }> {
    const watch = { signal, onProgress: (progress: DesignProgress) => onProgress?.(progress) };
    const { circuit } = await this.runner.design(subject, watch);
    const id = this.ids.get(circuit) ?? randomUUID();
    this.ids.set(circuit, id);
    const outline = await this.runner.outline(subject, watch);
    return { id, circuit: known.includes(id) ? undefined : summaryOf(circuit), outline };
  }

  async grade(
    subject: Subject,
    { signal, onProgress }: JobOptions,
  ): Promise<{ grading: Grading; undetected: UndetectedFaults }> {
    const design = await this.runner.design(subject, { signal });
    function report({ fraction, detected, total }: GradingProgress): void {
      onProgress?.({ fraction, coverage: coveragePercent(detected, total) });
    }
    const grading = await this.runner.grade(subject, { signal, onProgress: report });
    return { grading, undetected: undetectedFaults(design, grading) };
  }

  async measurePower(
    { subject, precision }: { subject: Subject; precision: Precision },
    { signal, onProgress }: JobOptions,
  ): Promise<Activity> {
    const watch = { signal, onProgress: (fraction: number) => onProgress?.({ fraction }) };
    const activity = await this.runner.measurePower(subject, watch, precision);
    return { ...activity, shift: upToPeak(activity.shift), capture: upToPeak(activity.capture) };
  }

  classify(
    { subject, diligence }: { subject: Subject; diligence: Diligence },
    options: JobOptions,
  ): Promise<Classification | undefined> {
    return this.runner.classify(subject, diligence, options);
  }

  findPatternCount({ subject, goal }: { subject: Subject; goal: CoverageGoal }): Promise<PatternCount | undefined> {
    return findPatternCount(this.runner, subject, goal);
  }

  async explore(order: ExploreOrder, { signal, onProgress }: JobOptions): Promise<FrontView> {
    // Loaded here, so that the process starts without the parser.
    const { explore } = await import('../host/explore.js');
    function report(found: Exploration): void {
      onProgress?.({ fraction: found.fraction, front: viewOf(found, order.scheme, true) });
    }
    const found = await explore(order, this.runner, { signal, onProgress: report });
    const view = viewOf(found, order.scheme, false);
    return { ...view, warnings: [...view.warnings, ...found.problems.map(({ message }) => message)] };
  }

  write({ plan, scheme, kinds, root }: WriteOrder, { signal }: JobOptions): Promise<Written> {
    return this.runner.write(scheme, kinds, root, signal, plan, 'sampled');
  }

  /** A first spec for a netlist, and where it belongs. */
  async starterSpec(netlist: string): Promise<{ file: string; text: string }> {
    const at = startOfFile(netlist);
    const cut: CutPlan = { name: 'cut', at, netlist: { path: netlist, at }, clocks: [], resets: [] };
    const file = starterPathOf(netlist);
    return { file, text: starterSpec(file, cut, (await this.runner.circuit(cut)).circuit) };
  }
}

/** The histogram of a large circuit has millions of weights, and most lie above the peak. */
function upToPeak(phase: PhaseActivity): PhaseActivity {
  return { ...phase, histogram: phase.histogram.subarray(0, (phase.peak?.weight ?? 0) + 1) };
}
