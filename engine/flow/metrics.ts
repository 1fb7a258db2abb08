import { formatCount } from '../circuit/wording.js';
import { hexDigits } from '../math/bits.js';
import type { Activity, PhaseActivity, Phases } from '../power/activity.js';
import { averageWeight, peakOf, percentOfFull } from '../power/activity.js';
import type { Results } from './results.js';
import { STREAM_METRICS } from './stream-metrics.js';
import { SUPPLY_METRICS } from './supply-metrics.js';

/** A figure of a scheme, under the one name that `require`, hovers, tables and JSON use for it. */
export interface Metric {
  /** The empty string for a plain number. */
  unit: '%' | 'mW' | 'mV' | 'ps' | '';
  /** Only a scheme with a library or a supply has it, so others do not list it. */
  optional?: boolean;
  /** What a scheme must have for it: `a supply`. */
  wants?: string;
  /** Follows the figure wherever it is shown, if that is no exact count. */
  estimate?: string;
  /** Left out of the short views. */
  detail?: boolean;
  help: string;
  /** The part of the results that holds it. */
  needs: keyof Results;
  /** Undefined until that part is there, and where the scheme has no such figure. */
  read(results: Results): number | undefined;
  /** For a power figure, the clocks that it covers. */
  clocks?: (activity: Activity) => WeighedClocks | undefined;
}

export interface WeighedClocks {
  phases: PhaseActivity[];
  /** A clock's weight in the metric's unit. */
  figureOf(weight: number): number;
}

const allClocks = (activity: Phases): PhaseActivity[] => [activity.shift, activity.capture];
const shiftClocks = (activity: Phases): PhaseActivity[] => [activity.shift];
const captureClocks = (activity: Phases): PhaseActivity[] => [activity.capture];

const SUBJECTS = { peak: 'the busiest', average: 'the average' };

export const METRICS = {
  coverage: {
    unit: '%',
    help: 'Faults seen at an output or scan cell, over all faults.',
    needs: 'grading',
    read: ({ grading }) => (grading?.total ? coveragePercent(grading.detected, grading.total) : undefined),
  },
  test_coverage: {
    unit: '%',
    help: 'Coverage, leaving out the faults that are proved to have no test.',
    needs: 'classification',
    read: ({ grading, classification }) =>
      grading?.total && classification
        ? coveragePercent(grading.detected, grading.total - classification.redundant)
        : undefined,
  },
  masked: {
    unit: '',
    help: 'Detected faults that leave the signature unchanged. Worked out only when required or asked for.',
    needs: 'grading',
    read: ({ grading }) => grading?.masked?.length,
  },
  'power.peak': powerMetric('peak', 'clock of the test', allClocks),
  'power.average': powerMetric('average', 'clock of the test', allClocks),
  'shift.peak': powerMetric('peak', 'shift clock', shiftClocks),
  'shift.average': powerMetric('average', 'shift clock', shiftClocks),
  'capture.peak': powerMetric('peak', 'launch or capture clock', captureClocks),
  'capture.average': powerMetric('average', 'launch or capture clock', captureClocks),
  'power.peak_mw': milliwattMetric('peak', 'clock of the test', allClocks),
  'power.average_mw': milliwattMetric('average', 'clock of the test', allClocks),
  'shift.peak_mw': milliwattMetric('peak', 'shift clock', shiftClocks),
  'shift.average_mw': milliwattMetric('average', 'shift clock', shiftClocks),
  'capture.peak_mw': milliwattMetric('peak', 'launch or capture clock', captureClocks),
  'capture.average_mw': milliwattMetric('average', 'launch or capture clock', captureClocks),
  toggles: {
    unit: '',
    help: "Transitions on the CUT's inputs and flip-flop outputs over the whole test.",
    needs: 'activity',
    read: ({ activity }) => (activity?.fullWeight ? activity.toggles : undefined),
  },
  cycles: { unit: '', help: 'Clocks from start to done.', needs: 'outline', read: ({ outline }) => outline.cycles },
  area: {
    unit: '',
    help: 'Test hardware in gate equivalents, scan multiplexers and wrapper cells included.',
    needs: 'outline',
    read: ({ outline }) => outline.area,
  },
  library_area: {
    unit: '',
    optional: true,
    help: "An estimate of the test hardware in the library's units: `area` times its smallest two-input NAND.",
    needs: 'outline',
    read: ({ outline }) => outline.libraryArea,
  },
  cut_area: {
    unit: '',
    optional: true,
    help: "The CUT's own library cells, in the library's units.",
    needs: 'outline',
    read: ({ outline }) => outline.cutArea,
  },
  storage: {
    unit: '',
    help: 'Bits of stored test data, in ROMs or on the tester.',
    needs: 'outline',
    read: ({ outline }) => outline.storage,
  },
  entropy: {
    unit: '',
    optional: true,
    help: 'Of a coded sequence, in bits for each vector: no prefix code can store it in fewer.',
    needs: 'outline',
    read: ({ outline }) => outline.topoff?.entropy,
  },
  decoder_area: {
    unit: '',
    optional: true,
    help: "The part of `area` that is a coded sequence's decoder, with its dictionary and address counter but not its ROM.",
    needs: 'outline',
    read: ({ outline }) => outline.topoff?.decoderArea,
  },
  ...STREAM_METRICS,
  ...SUPPLY_METRICS,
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
  const { unit, estimate } = metric(name);
  if (estimate) {
    const figure =
      Math.abs(value) < 100
        ? value.toLocaleString('en-US', { maximumSignificantDigits: 3 })
        : formatCount(Math.round(value));
    return `${figure}${unit && ` ${unit}`} (${estimate})`;
  }
  if (name === 'entropy') {
    return value.toFixed(3);
  }
  return unit === '%' ? `${roundPercent(value).toFixed(2)}%` : formatCount(value);
}

/** Heads a column or an axis of bare numbers, so that an estimate says so there too: `droop mV (IR estimate)`. */
export function metricHeading(name: MetricName): string {
  const { unit, estimate } = metric(name);
  return estimate ? `${name}${unit && ` ${unit}`} (${estimate})` : name;
}

/** How a figure stands to the true one, where it comes from a sample of the clocks. */
export function samplingOf(name: MetricName, { activity }: Results): 'lower bound' | 'estimate' | undefined {
  if (activity?.sampledClocks === undefined || metric(name).needs !== 'activity' || name in SUPPLY_METRICS) {
    return undefined;
  }
  return name.includes('.peak') ? 'lower bound' : 'estimate';
}

/** As `formatMetric`, but a figure of sampled `results` says so: `≥ 41.20% (sampled)`. */
export function formatFigure(name: MetricName, value: number, results: Results): string {
  const sampling = samplingOf(name, results);
  const text = formatMetric(name, value);
  return sampling ? `${sampling === 'lower bound' ? '≥ ' : ''}${text} (sampled)` : text;
}

/** `Power is sampled: 34,816 of 5,010,500 clocks.` */
export function describeSample({ sampledClocks, shift, capture }: Activity): string | undefined {
  const all = formatCount(shift.clocks + capture.clocks);
  return sampledClocks === undefined
    ? undefined
    : `Power is sampled: ${formatCount(sampledClocks)} of ${all} clocks. Peaks are lower bounds, and the rest are estimates.`;
}

export function formatSignature(signature: bigint, width: number): string {
  return `0x${hexDigits(signature, width)}`;
}

type Statistic = 'peak' | 'average';
type PhasesOf = (activity: Phases) => PhaseActivity[];

function powerMetric(kind: Statistic, clock: string, phases: PhasesOf): Metric {
  return {
    unit: '%',
    help: `Weighted switching activity on ${SUBJECTS[kind]} ${clock}, in percent of every net toggling.`,
    ...overClocks(kind, (activity) => ({
      phases: phases(activity),
      figureOf: (weight) => percentOfFull(activity, weight),
    })),
  };
}

function milliwattMetric(kind: Statistic, clock: string, phases: PhasesOf): Metric {
  return {
    unit: 'mW',
    optional: true,
    wants: 'a supply with a frequency, and a library that gives the capacitance of pins',
    estimate: 'estimated',
    help: `An estimate of the power that charges cell pins on ${SUBJECTS[kind]} ${clock}. It needs a library and a supply.`,
    ...overClocks(
      kind,
      ({ dissipation }) =>
        dissipation && { phases: phases(dissipation), figureOf: (weight) => weight * dissipation.milliwatts },
    ),
  };
}

function overClocks(kind: Statistic, clocks: Required<Metric>['clocks']): Pick<Metric, 'needs' | 'clocks' | 'read'> {
  return {
    needs: 'activity',
    clocks,
    read({ activity }) {
      // A core with no netlist has no nets to weigh.
      const weighed = activity?.fullWeight ? clocks(activity) : undefined;
      const weight = weighed && (kind === 'peak' ? peakOf(weighed.phases)?.weight : averageWeight(weighed.phases));
      return weight === undefined ? undefined : weighed?.figureOf(weight);
    },
  };
}
