import type { MetricName } from '../../engine/flow/metrics.js';
import { formatFigure, formatMetric, metric } from '../../engine/flow/metrics.js';
import type { Activity } from '../../engine/power/activity.js';
import type { LiveScheme } from '../live/live-scheme.js';
import type { Run } from '../live/run.js';
import { STAGE_NAMES } from '../live/run.js';

/** A scheme's newest figure for a metric, as people read it. */
export function figureOf(scheme: LiveScheme, name: MetricName): { text: string; old: boolean } | undefined {
  const { needs, read } = metric(name);
  const findings = scheme.latest(needs);
  const value = findings && read(findings.results);
  return findings && value !== undefined
    ? { text: formatFigure(name, value, findings.results), old: findings.old }
    : undefined;
}

/** For counts that are no metrics. */
export function markSampled(text: string, activity: Activity | undefined): string {
  return activity?.sampledClocks === undefined ? text : `${text} (sampled)`;
}

export function markOld(text: string, old: boolean): string {
  return old ? `${text} (old)` : text;
}

/** `faults 34%, coverage so far 91.20%` */
export function describeProgress({ stage, progress }: Run): string {
  if (!progress) {
    return STAGE_NAMES[stage];
  }
  const task = progress.task && stage === 'outline' ? `: ${progress.task}` : '';
  const coverage =
    progress.coverage === undefined ? '' : `, coverage so far ${formatMetric('coverage', progress.coverage)}`;
  return `${STAGE_NAMES[stage]}${task} ${Math.floor(100 * progress.fraction)}%${coverage}`;
}
