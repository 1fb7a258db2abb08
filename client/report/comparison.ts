import uPlot from 'uplot';
import type { Report, SchemeReport } from '../../engine/emit/report-data.js';
import type { MetricName } from '../../engine/flow/metrics.js';
import { metricHeading, METRICS, roundPercent } from '../../engine/flow/metrics.js';
import { chart, formatPercent } from './chart.js';
import type { Cell } from './csv.js';
import type { Child } from './dom.js';
import { colour, element, note, section, table } from './dom.js';
import { csvButton } from './host.js';

/** A column of figures and verdicts for each scheme. */
export function sideBySide({ schemes }: Report): HTMLElement {
  const figures = distinct(schemes.flatMap((scheme) => scheme.figures.map((figure) => figure.name)));
  const requirements = distinct(schemes.flatMap((scheme) => scheme.requirements.map((line) => line.text)));
  const rows = [
    ...figures.map((name) => [name, ...schemes.map((scheme) => figureOf(scheme, name)?.text ?? '–')]),
    ...requirements.map((text) => [`require ${text}`, ...schemes.map((scheme) => verdictCell(scheme, text))]),
  ];
  const csv = (): Cell[][] => [
    ['scheme', ...figures.map(headingOf), ...requirements, 'note'],
    ...schemes.map((scheme) => [
      scheme.name,
      ...figures.map((name) => figureOf(scheme, name)?.value),
      ...requirements.map((text) => verdictWord(scheme, text)),
      [scheme.note, scheme.sample].filter(Boolean).join('. ') || undefined,
    ]),
  ];
  return section('Schemes', [csvButton('schemes', csv)], table(['', ...schemes.map(schemeLabel)], rows));
}

/** The coverage curves of all schemes, on a logarithmic axis, where the first patterns do not hide the last. */
export function coverageCurves({ schemes }: Report): HTMLElement {
  const graded = schemes.flatMap(({ name, curve }, index) => (curve ? [{ name, index, ...curve }] : []));
  if (graded.length === 0) {
    return section('Fault coverage', [], note('No scheme has been graded yet.'));
  }
  const patterns = distinct(graded.flatMap((curve) => curve.patterns)).sort((a, b) => a - b);
  const lines = graded.map((curve) => ({
    label: curve.name,
    stroke: colour(curve.index),
    // Schemes with one generator share a curve, so a dot marks where each ends.
    width: 2,
    points: { show: true, size: 9, fill: colour(curve.index), filter: [patterns.indexOf(curve.patterns.at(-1) ?? 0)] },
    paths: uPlot.paths.stepped?.({ align: 1 }),
    data: sample(curve, patterns),
  }));
  const csv = (): Cell[][] => [
    ['patterns', ...lines.map((line) => line.label)],
    ...patterns.map((count, row) => [count, ...lines.map((line) => line.data[row] ?? undefined)]),
  ];
  const limits = [...new Map(graded.flatMap((curve) => curve.limits).map((limit) => [limit.label, limit])).values()];
  const highestLimit = Math.max(0, ...limits.map((limit) => limit.percent));
  const curves = chart({
    height: 380,
    limits,
    key: 'coverage',
    x: { label: 'patterns', values: patterns, kind: 'logarithmic count' },
    y: {
      label: 'coverage',
      format: (value) => formatPercent(roundPercent(value)),
      range: (_, min, max) => coverageRange(min, Math.max(max, highestLimit)),
    },
    // The longest tests are drawn first, so that they hide no shorter one.
    lines: lines.toSorted((a, b) => lengthOf(b.data) - lengthOf(a.data)),
  });
  return section('Fault coverage', [csvButton('coverage', csv)], curves);
}

function lengthOf(data: (number | null)[]): number {
  return data.findLastIndex((value) => value !== null);
}

function coverageRange(min: number, max: number): uPlot.Range.MinMax {
  const margin = Math.max(0.05 * (max - min), 0.1);
  return [Math.max(0, min - margin), Math.min(100, max + margin)];
}

/** A curve's height at each of `patterns`; null past the end of its test. */
function sample(curve: Required<SchemeReport>['curve'], patterns: number[]): (number | null)[] {
  let next = 0;
  return patterns.map((count) => {
    if (next === curve.patterns.length) {
      return null;
    }
    next += curve.patterns[next] === count ? 1 : 0;
    return curve.coverage[next - 1] ?? 0;
  });
}

export function schemeLabel(scheme: SchemeReport, index: number): HTMLElement {
  const swatch = element('span', { className: 'swatch' });
  swatch.style.background = colour(index);
  return element('span', {}, swatch, scheme.name, scheme.note && element('small', {}, ` (${scheme.note})`));
}

function headingOf(figure: string): string {
  return figure in METRICS ? metricHeading(figure as MetricName) : figure;
}

function figureOf(scheme: SchemeReport, name: string): SchemeReport['figures'][number] | undefined {
  return scheme.figures.find((figure) => figure.name === name);
}

function verdictWord(scheme: SchemeReport, text: string): string | undefined {
  const line = scheme.requirements.find((each) => each.text === text);
  if (line?.met === undefined) {
    return undefined;
  }
  return `${line.met ? 'met' : 'not met'}${line.unproved ? ' in a sample' : ''}`;
}

function verdictCell(scheme: SchemeReport, text: string): Child {
  const line = scheme.requirements.find((each) => each.text === text);
  if (line?.met === undefined) {
    return '–';
  }
  if (line.unproved) {
    return element('span', { title: line.message }, `? ${verdictWord(scheme, text)}`);
  }
  return element(
    'span',
    { className: line.met ? 'good' : 'bad', title: line.message },
    line.met ? '✓ met' : '✗ not met',
  );
}

function distinct<T>(values: T[]): T[] {
  return [...new Set(values)];
}
