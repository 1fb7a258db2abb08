import uPlot from 'uplot';
import { formatCount } from '../../engine/circuit/wording.js';
import { unpack } from '../../engine/emit/packed-numbers.js';
import type { PowerReport } from '../../engine/emit/report-data.js';
import type { ChartSpec } from './chart.js';
import { chart, formatPercent } from './chart.js';
import type { Cell } from './csv.js';
import { colour, note, section } from './dom.js';
import { csvButton } from './host.js';

const ACTIVITY = { label: 'switching activity', format: formatPercent };

export function powerByPattern(scheme: string, power: PowerReport): HTMLElement | undefined {
  if (!power.byPattern) {
    return undefined;
  }
  const { patternsPerBucket, peak, average } = power.byPattern;
  const spec: ChartSpec = {
    key: `${scheme}-power-per-pattern`,
    x: { label: 'pattern', values: peak.map((_, bucket) => bucket * patternsPerBucket + 1), kind: 'count' },
    y: ACTIVITY,
    lines: [
      { label: 'peak', stroke: colour(1), width: 1, data: inPercent(peak, power) },
      { label: 'average', stroke: colour(0), width: 1, data: inPercent(average, power) },
    ],
    limits: power.limits,
  };
  const remark = patternsPerBucket > 1 && `Each point stands for ${formatCount(patternsPerBucket)} patterns.`;
  return chartSection('Power per pattern', spec, remark);
}

export function powerByClock(scheme: string, power: PowerReport): HTMLElement | undefined {
  if (!power.byClock) {
    return undefined;
  }
  const { firstClock, clocks } = power.byClock;
  const weights = unpack(power.byClock.weights);
  const spec: ChartSpec = {
    key: `${scheme}-power-per-clock`,
    x: { label: 'clock', values: weights.map((_, index) => firstClock + index), kind: 'count' },
    y: ACTIVITY,
    lines: [{ label: 'activity', stroke: colour(0), width: 1, data: inPercent(weights, power) }],
    limits: power.limits,
  };
  const shown = `The first ${formatCount(weights.length)} of ${formatCount(clocks)} clocks are drawn.`;
  return chartSection('Power per clock', spec, weights.length < clocks && `${shown} The figures cover them all.`);
}

export function powerHistogram(scheme: string, power: PowerReport): HTMLElement {
  const { binPercent, shift, capture } = power.histogram;
  // There are far more shift clocks than captures, so each phase is drawn in shares of its own clocks.
  const lines = Object.entries({ shift, capture }).flatMap(([label, counts], index) => {
    const clocks = counts.reduce((sum, count) => sum + count, 0);
    const style = { stroke: colour(index), fill: `${colour(index)}55`, points: { show: false } };
    const paths = uPlot.paths.stepped?.({ align: 1 });
    return clocks === 0 ? [] : [{ label, ...style, paths, data: counts.map((count) => (100 * count) / clocks) }];
  });
  const spec: ChartSpec = {
    key: `${scheme}-power-histogram`,
    x: { label: ACTIVITY.label, values: shift.map((_, bin) => bin * binPercent), kind: 'percent' },
    y: { label: "share of the phase's clocks", format: formatPercent },
    lines,
    limits: power.limits,
  };
  return chartSection('Power histogram', spec, !power.byClock && 'Of the sampled clocks.');
}

function chartSection(title: string, spec: ChartSpec, remark: string | false): HTMLElement {
  const csv = (): Cell[][] => [
    [spec.x.label, ...spec.lines.map((line) => `${String(line.label)} %`)],
    ...spec.x.values.map((x, row) => [x, ...spec.lines.map((line) => line.data[row] ?? undefined)]),
  ];
  return section(title, [csvButton(spec.key, csv)], chart(spec), remark && note(remark));
}

function inPercent(weights: number[], { fullWeight }: PowerReport): number[] {
  return weights.map((weight) => (100 * weight) / fullWeight);
}
