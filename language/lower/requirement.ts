import type { MetricName } from '../../engine/flow/metrics.js';
import { isMetricName, metric, METRICS } from '../../engine/flow/metrics.js';
import type { RequirementPlan } from '../../engine/flow/plan.js';
import { UNITS } from '../../engine/supply/constants.js';
import type { RequireItem } from '../generated/ast.js';
import { placeOf } from '../places.js';
import { changeTo, either, unknownWord } from '../spelling.js';
import type { Lowering } from './lowering.js';
import { lowerDecimal } from './numbers.js';
import { lowerMeasured } from './supply.js';
import { lowerTest } from './test.js';

export function lowerRequirement(item: RequireItem, lowering: Lowering): RequirementPlan | undefined {
  const of = lowerReference(item, lowering);
  if (!isMetricName(item.metric)) {
    const known = Object.keys(METRICS);
    const cause = `No metric is named '${item.metric}'.`;
    lowering.report(unknownWord(placeOf(item, 'metric'), item.metric, known, cause, `Write ${either(known)}.`));
    return undefined;
  }
  const name = item.milliwatts ? inMilliwatts(item, item.metric, lowering) : item.metric;
  checkUnit(item, name, lowering);
  return {
    text: requirementText(item),
    at: placeOf(item),
    metric: name,
    comparison: item.comparison,
    limit: lowerLimit(item, name, lowering),
    of,
  };
}

/** The line without its keyword, single-spaced. */
export function requirementText(item: RequireItem): string {
  const limit = `${item.limit?.text}${item.percent ? '%' : ''}`;
  const reference = item.reference && `of ${item.reference.$refText}`;
  const words = [item.metric, item.comparison, limit, item.milliwatts && 'mW', item.unit, reference];
  return words.filter(Boolean).join(' ');
}

/** In the metric's own unit, or in percent of another scheme's figure. */
function lowerLimit(item: RequireItem, name: MetricName, lowering: Lowering): number {
  const { unit } = metric(name);
  if ((unit === 'mV' || unit === 'ps') && !item.percent && !item.milliwatts) {
    return lowerMeasured(item.limit, item.unit, unit, name, lowering) / UNITS[unit].size;
  }
  if (item.unit) {
    lowering.error(placeOf(item, 'unit'), `${name} is not measured in ${item.unit}. Remove the unit.`);
  }
  return lowerDecimal(item.limit, lowering);
}

function lowerReference(item: RequireItem, lowering: Lowering): RequirementPlan['of'] {
  const scheme = item.reference && lowering.resolve(item, item.reference, 'Scheme');
  if (!scheme) {
    return undefined;
  }
  const at = placeOf(item, 'reference');
  if (scheme === item.$container) {
    lowering.error(at, `This compares '${scheme.name}' with itself. Name another scheme.`);
  }
  const test = lowerTest(scheme, lowering);
  return test && { name: scheme.name, at, test: item.metric === 'masked' ? { ...test, findsMasked: true } : test };
}

/** `power.peak <= 12 mW` is a limit on `power.peak_mw`. */
function inMilliwatts(item: RequireItem, name: MetricName, lowering: Lowering): MetricName {
  const estimate = metric(name).unit === 'mW' ? name : `${name}_mw`;
  if (isMetricName(estimate)) {
    return estimate;
  }
  lowering.error(placeOf(item, 'milliwatts'), `${name} is no power, so it is not measured in mW. Remove the unit.`);
  return name;
}

function checkUnit(item: RequireItem, name: MetricName, lowering: Lowering): void {
  const inPercent = metric(name).unit === '%';
  if (inPercent && !item.percent && !item.milliwatts) {
    const mended = `${item.limit.text}%`;
    lowering.error(placeOf(item.limit), `${name} is measured in percent. Write ${mended}.`, changeTo(mended));
  } else if (!inPercent && item.percent && !item.reference) {
    const message = `${name} is not a percentage. Remove the %, or compare with a scheme: ${item.limit.text}% of NAME.`;
    lowering.error(placeOf(item, 'percent'), message);
  }
}
