import { metric, type MetricName } from '../../engine/flow/metrics.js';
import type { Results } from '../../engine/flow/results.js';

export function figureOf(results: Results, name: MetricName) {
  return metric(name).read(results)!;
}
