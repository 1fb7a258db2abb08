import path from 'node:path';
import type { ReportedScheme } from '../../engine/emit/report.js';
import { buildReport } from '../../engine/emit/report.js';
import type { Report } from '../../engine/emit/report-data.js';
import { summaryOf } from '../../engine/flow/circuit-summary.js';
import type { Findings } from '../../engine/flow/findings.js';
import { undetectedFaults } from '../../engine/flow/findings.js';
import type { Plan, SchemePlan } from '../../engine/flow/plan.js';
import { judge } from '../../engine/flow/requirements.js';
import type { Design } from '../../engine/flow/design.js';
import type { CompleteResults } from '../../engine/flow/results.js';
import { portablePath } from './portable-path.js';

export type Simulate = (
  subject: Pick<SchemePlan, 'at' | 'test'>,
) => Promise<{ design: Design; results: CompleteResults }>;

/** The report that `owner` emits, on all schemes of its plan. Its links are relative, so it can move with the netlist. */
export async function specReport(owner: SchemePlan, plan: Plan | undefined, simulate: Simulate): Promise<Report> {
  const folder = path.join(owner.emit.folder, owner.name);
  const schemes: ReportedScheme[] = [];
  for (const scheme of plan?.schemes ?? [owner]) {
    const { design, results } = await simulate(scheme);
    const findings: Findings = {
      circuit: summaryOf(design.circuit),
      results,
      undetected: undetectedFaults(design, results.grading),
    };
    const requirements: ReportedScheme['requirements'] = [];
    for (const requirement of scheme.requirements) {
      const reference = requirement.of && (await simulate(requirement.of));
      requirements.push({ requirement, verdict: judge(requirement, results, reference?.results) });
    }
    schemes.push({ name: scheme.name, findings, requirements });
  }
  return buildReport(path.basename(owner.at.file), schemes, (file) => portablePath(folder, file));
}
