import { listSome } from '../circuit/problem.js';
import { formatCount } from '../circuit/wording.js';
import type { Activity, PhaseActivity } from '../power/activity.js';
import { peakOf } from '../power/activity.js';
import type { Droop } from '../power/droop.js';
import { formatMetric, metric, samplingOf } from './metrics.js';
import type { Comparison, RequirementPlan } from './plan.js';
import type { Results } from './results.js';

export interface Verdict {
  met: boolean;
  /** Undefined where the scheme has no such figure; the requirement is then not met. */
  value?: number;
  /** In the metric's unit, with `of` worked out. */
  limit?: number;
  /** Present where it rests on a sample of the clocks, so that the exact figures may overturn it. */
  unproved?: true;
  /** One or two sentences that give the value, and for power where and how often it passes the limit. */
  message: string;
}

/**
 * Holds a scheme's results against one `require` line, on unrounded figures. `reference` holds the results of the
 * scheme after `of`. Undefined until the results that the line needs are there.
 */
export function judge(requirement: RequirementPlan, results: Results, reference?: Results): Verdict | undefined {
  const { needs, read, wants } = metric(requirement.metric);
  if (!results[needs] || (requirement.of && !reference?.[needs])) {
    return undefined;
  }
  const value = read(results);
  const limit = limitOf(requirement, reference);
  if (value === undefined || limit === undefined) {
    const scheme = value === undefined ? 'This scheme' : `Scheme '${requirement.of?.name}'`;
    if (wants) {
      return { met: false, value, message: `${scheme} has no ${requirement.metric}, which needs ${wants}.` };
    }
    const lack = describeLack(requirement.metric, value === undefined ? results : reference);
    return { met: false, value, message: `${scheme} has ${lack}.` };
  }
  const met = compare(value, requirement.comparison, limit);
  const sampling = samplingOf(requirement.metric, results);
  const hasSampledLimit = requirement.of && reference && samplingOf(requirement.metric, reference);
  // A clock of the sample that passes a fixed limit does so in the whole test too.
  const isSettled = !hasSampledLimit && sampling === 'lower bound' && met === requirement.comparison.startsWith('>');
  const unproved = (sampling ?? hasSampledLimit) !== undefined && !isSettled;
  const sentence = describeValue(requirement, value, limit, met);
  const sentences = [sampling || unproved ? `On a sample of the clocks, ${sentence}` : sentence];
  if (!met && results.activity) {
    sentences.push(...describePower(requirement, results.activity, limit));
  }
  if (!met && results.activity?.droop) {
    sentences.push(...describeDroop(requirement, results.activity.droop));
  }
  if (unproved) {
    sentences.push(
      sampling === 'lower bound' && met
        ? 'The true peak may be higher, so that is not proved.'
        : 'That is an estimate.',
    );
  }
  return { met, value, limit, ...(unproved && { unproved }), message: sentences.join(' ') };
}

export function verdictMark({ met, unproved }: Pick<Verdict, 'met' | 'unproved'>): string {
  if (unproved) {
    return '?';
  }
  return met ? '✓' : '✗';
}

export function compare(value: number, comparison: Comparison, limit: number): boolean {
  switch (comparison) {
    case '<':
      return value < limit;
    case '<=':
      return value <= limit;
    case '>':
      return value > limit;
    case '>=':
      return value >= limit;
  }
}

function limitOf(requirement: RequirementPlan, reference?: Results): number | undefined {
  if (!requirement.of) {
    return requirement.limit;
  }
  const whole = reference && metric(requirement.metric).read(reference);
  return whole === undefined ? undefined : whole * (requirement.limit / 100);
}

const WORDS: Record<Comparison, string> = { '<': 'below', '<=': 'at most', '>': 'above', '>=': 'at least' };

function describeValue(requirement: RequirementPlan, value: number, limit: number, met: boolean): string {
  const { metric: name, comparison, of } = requirement;
  const { unit, estimate } = metric(name);
  const wanted = estimate ? `${Number(limit.toPrecision(6))} ${unit}`.trim() : formatMetric(name, limit);
  const rounded = formatMetric(name, value);
  // Rounding must not make a miss look like a hit.
  const shown =
    !met && rounded === formatMetric(name, limit) && value !== limit
      ? `${value.toFixed(5)}${unit}${estimate ? ` (${estimate})` : ''}`
      : rounded;
  const origin = of ? ` (${requirement.limit}% of ${of.name})` : '';
  return `${name} is ${shown}${met ? ', which is' : ' but must be'} ${WORDS[comparison]} ${wanted}${origin}.`;
}

function describePower(requirement: RequirementPlan, activity: Activity, limit: number): string[] {
  const clocks = metric(requirement.metric).clocks?.(activity);
  const peak = clocks && peakOf(clocks.phases);
  if (!peak || requirement.comparison.startsWith('>')) {
    return [];
  }
  const { phases, figureOf } = clocks;
  const passes = (weight: number): boolean => !compare(figureOf(weight), requirement.comparison, limit);
  const over = formatCount(countClocks(phases, passes));
  const all = formatCount(countClocks(phases, () => true));
  const where = `pattern ${formatCount(peak.pattern)}, clock ${formatCount(peak.clock)}`;
  const sampled = activity.sampledClocks === undefined ? '' : 'sampled ';
  return [`The ${sampled}peak is at ${where}; ${over} of ${all} ${sampled}clocks pass the limit.`];
}

function describeDroop({ metric: name }: RequirementPlan, { worstPattern, riskyPatterns }: Droop): string[] {
  if (name === 'droop') {
    return [`The worst is at pattern ${formatCount(worstPattern)}.`];
  }
  return name === 'risky' && riskyPatterns.length > 0
    ? [`Risky patterns: ${listSome(riskyPatterns.map(String))}.`]
    : [];
}

function countClocks(phases: PhaseActivity[], counts: (weight: number) => boolean): number {
  let total = 0;
  for (const { histogram, peak } of phases) {
    for (let weight = peak?.weight ?? -1; weight >= 0; weight--) {
      total += histogram[weight] > 0 && counts(weight) ? histogram[weight] : 0;
    }
  }
  return total;
}

function describeLack(name: RequirementPlan['metric'], results: Results | undefined): string {
  if (name === 'entropy' || name === 'decoder_area') {
    return `no ${name}: it stores no sequence with huffman or comma`;
  }
  if (metric(name).needs === 'outline') {
    return `no ${name}: its CUT has no library cells`;
  }
  return results?.grading?.total === 0 ? `no ${name}: its CUT has no netlist` : `no clock that ${name} covers`;
}
