import { hexDigits } from '../math/bits.js';
import type { Activity, PhaseActivity } from '../power/activity.js';
import { averageWeight, peakOf, percentOfFull } from '../power/activity.js';
import type { Results } from './results.js';

/** A figure of a scheme, under the one name that `require`, hovers, tables and JSON use for it. */
export interface Metric {
  /** `%`, or the empty string for a plain number. */
  unit: '%' | '';
  help: string;
  /** The part of the results that holds it. */
  needs: keyof Results;
  /** Undefined until that part is there, and where the scheme has no such figure. */
  read(results: Results): number | undefined;
  /** For a power figure, the clocks that it covers. */
  phases?: (activity: Activity) => PhaseActivity[];
}

const allClocks = (activity: Activity): PhaseActivity[] => [activity.shift, activity.capture];
const shiftClocks = (activity: Activity): PhaseActivity[] => [activity.shift];
const captureClocks = (activity: Activity): PhaseActivity[] => [activity.capture];

export const METRICS = {
  coverage: {
    unit: '%',
    help: 'Faults seen at an output or scan cell, over all faults.',
    needs: 'grading',
    read: ({ grading }) => grading && coveragePercent(grading.detected, grading.total),
  },
  'power.peak': powerMetric('peak', 'clock of the test', allClocks),
  'power.average': powerMetric('average', 'clock of the test', allClocks),
  'shift.peak': powerMetric('peak', 'shift clock', shiftClocks),
  'shift.average': powerMetric('average', 'shift clock', shiftClocks),
  'capture.peak': powerMetric('peak', 'launch or capture clock', captureClocks),
  'capture.average': powerMetric('average', 'launch or capture clock', captureClocks),
  toggles: {
    unit: '',
    help: "Transitions on the CUT's inputs and flip-flop outputs over the whole test.",
    needs: 'activity',
    read: ({ activity }) => activity?.toggles,
  },
  cycles: { unit: '', help: 'Clocks from start to done.', needs: 'outline', read: ({ outline }) => outline.cycles },
  area: {
    unit: '',
    help: 'Test hardware in gate equivalents, scan multiplexers and wrapper cells included.',
    needs: 'outline',
    read: ({ outline }) => outline.area,
  },
  storage: {
    unit: '',
    help: 'Bits of stored test data.',
    needs: 'outline',
    read: ({ outline }) => outline.storage,
  },
} satisfies Record<string, Metric>;

export type MetricName = keyof typeof METRICS;

export function metric(name: MetricName): Metric {
  return METRICS[name];
}

export function isMetricName(name: string): name is MetricName {
  return Object.hasOwn(METRICS, name);
}

export function coveragePercent(detected: number, total: number): number {
  return total === 0 ? 100 : (100 * detected) / total;
}

/** Rounds to two decimals, but never up to 100%: that figure is kept for when nothing is missing. */
export function roundPercent(percent: number): number {
  const rounded = Math.round(percent * 100) / 100;
  return rounded === 100 && percent < 100 ? 99.99 : rounded;
}

/** A figure as people read it: `98.63%`, `130,012`. */
export function formatMetric(name: MetricName, value: number): string {
  return metric(name).unit === '%' ? `${roundPercent(value).toFixed(2)}%` : formatCount(value);
}

export function formatCount(value: number): string {
  return value.toLocaleString('en-US', { maximumFractionDigits: 1 });
}

export function formatSignature(signature: bigint, width: number): string {
  return `0x${hexDigits(signature, width)}`;
}

function powerMetric(kind: 'peak' | 'average', clocks: string, phases: Required<Metric>['phases']): Metric {
  const subject = kind === 'peak' ? 'the busiest' : 'the average';
  return {
    unit: '%',
    help: `Weighted switching activity on ${subject} ${clocks}, in percent of every net toggling.`,
    needs: 'activity',
    phases,
    read({ activity }) {
      if (!activity) {
        return undefined;
      }
      const weight = kind === 'peak' ? peakOf(phases(activity))?.weight : averageWeight(phases(activity));
      return weight === undefined ? undefined : percentOfFull(activity, weight);
    },
  };
}
