import { availableParallelism } from 'node:os';
import path from 'node:path';
import { InputError } from '../../engine/circuit/problem.js';
import type { Diligence } from '../../engine/flow/classification.js';
import type { Design } from '../../engine/flow/design.js';
import type { MetricName } from '../../engine/flow/metrics.js';
import { metric } from '../../engine/flow/metrics.js';
import type { CompleteResults } from '../../engine/flow/results.js';
import { loadSpec } from '../../language/load-spec.js';
import { SHARED } from '../../test/support/paths.js';
import { newRunner } from '../../test/support/runner.js';

/** Runs experiments, and gives the headings, paragraphs and tables of a Markdown page. */
export type Page = () => Promise<string[]>;

export interface Outcome extends CompleteResults {
  design: Design;
}

const runner = newRunner(availableParallelism());

/**
 * Simulates every scheme of a spec, as a user would. Its paths start at the folder of public benchmarks.
 * With a `diligence`, the missed faults are classified too.
 */
export async function runSpec(text: string, diligence?: Diligence): Promise<Record<string, Outcome>> {
  const { plan, problems } = await loadSpec(path.join(SHARED, 'benchmarks/experiment.bist'), () => text);
  if (!plan) {
    throw new InputError(problems);
  }
  const outcomes: Record<string, Outcome> = {};
  for (const scheme of plan.schemes) {
    console.error(`${path.basename(scheme.test.cut.netlist.path)}: ${scheme.name}`);
    outcomes[scheme.name] = {
      design: await runner.design(scheme),
      outline: await runner.outline(scheme),
      grading: await runner.grade(scheme),
      activity: await runner.measurePower(scheme),
      classification: diligence && (await runner.classify(scheme, diligence)),
    };
  }
  return outcomes;
}

export function figureOf(outcome: Outcome, name: MetricName): number {
  return metric(name).read(outcome) ?? NaN;
}

export function markdownTable(header: string[], rows: (string | number)[][]): string {
  const line = (cells: (string | number)[]): string =>
    `| ${cells.map((cell) => cell.toLocaleString('en-US')).join(' | ')} |`;
  return [header, header.map((_, column) => (column === 0 ? '---' : '--:')), ...rows].map(line).join('\n');
}
