import type { MarkupContent } from 'vscode-languageserver';
import { counted, formatCount } from '../../engine/circuit/wording.js';
import type { MetricName } from '../../engine/flow/metrics.js';
import { describeSample, formatSignature, metric, METRICS } from '../../engine/flow/metrics.js';
import type { ChainActivity } from '../../engine/power/activity.js';
import { peakOf } from '../../engine/power/activity.js';
import type { LiveScheme } from '../live/live-scheme.js';
import { figureOf, markOld, markSampled } from './figures.js';
import { generatorTransitions } from './hover-register.js';
import { codeBlock, literal, markdown, table } from './markdown.js';

/** Every metric of a scheme, with the faults behind the coverage and the place of each peak. */
export function schemeHelp(name: string, scheme: LiveScheme | undefined): MarkupContent {
  const head = codeBlock(`bist ${name}`);
  const findings = scheme?.latest('outline');
  if (!scheme || !findings) {
    return markdown(head, 'No results here yet.');
  }
  const { outline, grading } = findings.results;
  const facts = [
    outline.mode,
    counted(outline.patterns, 'pattern'),
    ...(outline.topoff ? [`${formatCount(outline.topoff.patterns)} of them top-off`] : []),
    outline.chains.length > 0 &&
      `${counted(outline.chains.length, 'chain')}, ${counted(outline.shifts, 'shift')} a pattern`,
    grading && `signature ${formatSignature(grading.signature, outline.signatureWidth)}`,
  ];
  // A hover is cut off after a few lines, and the lens does not show the toggles.
  const names = new Set<MetricName>(['coverage', 'toggles', ...(Object.keys(METRICS) as MetricName[])]);
  const rows = [...names].flatMap((metricName) => {
    const figure = !metric(metricName).detail && figureOf(scheme, metricName);
    return figure ? [[metricName, markOld(figure.text, figure.old), remarkOn(scheme, metricName)]] : [];
  });
  const summary = markOld(facts.filter(Boolean).join(', '), findings.old);
  const activity = scheme.latest('activity')?.results.activity;
  const sample = activity && describeSample(activity);
  return markdown(head, literal(summary), sample, generatorTransitions([scheme]), table(rows, [2]));
}

function remarkOn(scheme: LiveScheme, name: MetricName): string {
  const { needs, clocks } = metric(name);
  const { grading, activity, classification } = scheme.latest(needs)?.results ?? {};
  const peak = activity && name.includes('.peak') ? peakOf(clocks?.(activity)?.phases ?? []) : undefined;
  if (peak) {
    return `pattern ${formatCount(peak.pattern)}, clock ${formatCount(peak.clock)}`;
  }
  if (name === 'coverage' && grading) {
    return `${formatCount(grading.detected)} of ${formatCount(grading.total)} faults`;
  }
  if (name === 'test_coverage' && classification) {
    return `${formatCount(classification.redundant)} redundant, ${formatCount(classification.aborted)} aborted`;
  }
  const units: Partial<Record<MetricName, string>> = {
    toggles: 'transitions in the CUT',
    area: 'gate equivalents',
    storage: 'bits',
  };
  return units[name] ?? '';
}

const MOST_CHAINS = 64;

const COLUMNS: [string, keyof ChainActivity][] = [
  ['scan-in', 'scanIn'],
  ['scan-out', 'scanOut'],
  ['weighted in', 'weightedIn'],
  ['weighted out', 'weightedOut'],
];

/** The transitions on the chains of a scan block, or on the one named `chain`, under each scheme that uses them. */
export function chainHelp(scan: string, chain: string | undefined, users: LiveScheme[]): MarkupContent {
  const tables = users.flatMap((scheme) => chainTable(scheme, chain));
  const head = codeBlock(chain === undefined ? `scan ${scan}` : `chain ${chain}`);
  return markdown(head, ...(tables.length > 0 ? tables : ['Transitions are counted once a scheme uses these chains.']));
}

function chainTable(scheme: LiveScheme, only: string | undefined): string[] {
  const findings = scheme.latest('activity') ?? scheme.latest('outline');
  if (!findings) {
    return [];
  }
  const { outline, activity } = findings.results;
  const columns = activity ? COLUMNS : [];
  const chains = outline.chains
    .map(({ name, length }, index) => ({
      name,
      counts: [length, ...columns.map(([, key]) => activity?.chains[index][key] ?? 0)],
    }))
    .filter(({ name }) => (only ?? name) === name);
  const rows = chains.slice(0, MOST_CHAINS);
  if (chains.length > 1) {
    const counts = chains[0].counts.map((_, column) => chains.reduce((sum, each) => sum + each.counts[column], 0));
    rows.unshift({ name: `all ${chains.length}`, counts });
  }
  const cells = rows.map(({ name, counts }) => [name, ...counts.map(formatCount)]);
  return [
    `Transitions under **${literal(markOld(markSampled(scheme.plan.name, activity), findings.old))}**:`,
    table([['chain', 'length', ...columns.map(([title]) => title)], ...cells]),
  ];
}
