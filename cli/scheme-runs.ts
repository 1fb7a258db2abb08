/** The outcome of `bistro run`, as JSON and as text. */
import path from 'node:path';
import { alignColumns, formatCount } from '../engine/circuit/wording.js';
import type { MetricName } from '../engine/flow/metrics.js';
import {
  describeSample,
  formatFigure,
  formatSignature,
  metric,
  METRICS,
  roundPercent,
} from '../engine/flow/metrics.js';
import type { RequirementPlan, SchemePlan } from '../engine/flow/plan.js';
import type { Verdict } from '../engine/flow/requirements.js';
import type { CompleteResults } from '../engine/flow/results.js';
import { portablePath } from '../server/host/portable-path.js';
import { faultsJson } from './fault-report.js';
import { roundSeconds, shownPath } from './output.js';

export interface SchemeRun {
  scheme: SchemePlan;
  results: CompleteResults;
  requirements: { requirement: RequirementPlan; verdict: Verdict }[];
  /** The names of the masked faults, where they were worked out. */
  masked?: string[];
  loadSeconds: number;
  /** Absolute. */
  files: string[];
}

/** Files are named from `folder`, with forward slashes. */
export function schemeJson(
  { scheme, results, requirements, masked, loadSeconds, files }: SchemeRun,
  folder: string,
): object {
  const { outline, grading, activity, classification } = results;
  const { topoff } = outline;
  return {
    name: scheme.name,
    mode: outline.mode,
    patterns: outline.patterns,
    ...(topoff && { topoff: { patterns: topoff.patterns, care_bits: topoff.careBits, stalls: topoff.stalls } }),
    signature: formatSignature(grading.signature, outline.signatureWidth),
    ...faultsJson(grading, classification),
    ...metricsJson(results),
    sampled_clocks: activity.sampledClocks,
    masked_faults: masked,
    ...(activity.droop && {
      ir_estimate: { assumed: activity.droop.assumed, risky_patterns: activity.droop.riskyPatterns },
    }),
    requirements: requirements.map(({ requirement, verdict }) => ({
      text: requirement.text,
      met: verdict.met,
      unproved: verdict.unproved,
    })),
    files: files.map((file) => portablePath(folder, file)),
    seconds: {
      load: roundSeconds(loadSeconds),
      faults: roundSeconds(grading.seconds),
      power: roundSeconds(activity.seconds),
    },
  };
}

type Figure = number | null;

/** Every metric under its own name, in which a dot opens an object. One that the scheme lacks is null, unless optional. */
function metricsJson(results: CompleteResults): object {
  const plain: Record<string, Figure> = {};
  const groups: Record<string, Record<string, Figure>> = {};
  for (const name of Object.keys(METRICS) as MetricName[]) {
    const value = metric(name).read(results);
    if (value === undefined && metric(name).optional) {
      continue;
    }
    const figure = value !== undefined && metric(name).unit === '%' ? roundPercent(value) : (value ?? null);
    const [group, member] = name.split('.');
    if (member) {
      groups[group] = { ...groups[group], [member]: figure };
    } else {
      plain[name] = figure;
    }
  }
  return { ...plain, ...groups };
}

const COLUMNS: MetricName[] = [
  'coverage',
  'test_coverage',
  'power.peak',
  'power.average',
  'power.peak_mw',
  'droop',
  'toggles',
  'cycles',
  'area',
];

export function schemesText(runs: SchemeRun[]): string[] {
  if (runs.length === 0) {
    return ["The spec has no scheme. Add one, such as 'bist plain { cut NAME }'."];
  }
  const columns = COLUMNS.filter(
    (name) => !metric(name).optional || runs.some(({ results }) => metric(name).read(results) !== undefined),
  );
  const rows = [['scheme', 'patterns', ...columns, 'signature', 'met'], ...runs.map((run) => schemeRow(run, columns))];
  const notes = [
    ...runs.flatMap(describeSampled),
    ...runs.flatMap(describeMasked),
    ...runs.flatMap(({ files }) => (files.length > 0 ? [describeFiles(files)] : [])),
  ];
  return [...alignColumns(rows), ...(notes.length > 0 ? ['', ...notes] : [])];
}

function schemeRow({ scheme, results, requirements }: SchemeRun, columns: MetricName[]): string[] {
  const figures = columns.map((name) => {
    const value = metric(name).read(results);
    return value === undefined ? '-' : formatFigure(name, value, results);
  });
  const { outline, grading } = results;
  const met = requirements.filter(({ verdict }) => verdict.met).length;
  const doubt = requirements.some(({ verdict }) => verdict.unproved) ? ' (sampled)' : '';
  return [
    scheme.name,
    formatCount(outline.patterns),
    ...figures,
    formatSignature(grading.signature, outline.signatureWidth),
    requirements.length > 0 ? `${met}/${requirements.length}${doubt}` : '-',
  ];
}

function describeSampled({ scheme, results }: SchemeRun): string[] {
  const sample = describeSample(results.activity);
  return sample ? [`${scheme.name}: ${sample}`] : [];
}

function describeMasked({ scheme, masked }: SchemeRun): string[] {
  return masked ? [`Masked in ${scheme.name}: ${masked.join(', ') || 'no fault'}`] : [];
}

function describeFiles(files: string[]): string {
  return `Wrote to ${shownPath(path.dirname(files[0]))}: ${files.map((file) => path.basename(file)).join(', ')}`;
}
