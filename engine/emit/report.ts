import { nameAt } from '../circuit/name-list.js';
import { formatCount } from '../circuit/wording.js';
import type { CircuitSummary } from '../flow/circuit-summary.js';
import type { Findings } from '../flow/findings.js';
import { undetectedLabels } from '../flow/findings.js';
import type { MetricName } from '../flow/metrics.js';
import { coveragePercent, describeSample, formatFigure, formatSignature, metric, METRICS } from '../flow/metrics.js';
import type { RequirementPlan } from '../flow/plan.js';
import type { Verdict } from '../flow/requirements.js';
import type { Grading, Results } from '../flow/results.js';
import { range } from '../math/bits.js';
import { sumOf } from '../math/lists.js';
import type { Activity, PhaseActivity } from '../power/activity.js';
import { peakOf } from '../power/activity.js';
import { pack } from './packed-numbers.js';
import type { Figure, HotNet, Limit, PowerReport, Report, SchemeReport, SequenceReport, Site } from './report-data.js';
import { supplyReport } from './supply-report.js';

export interface ReportedScheme {
  name: string;
  note?: string;
  findings: Findings;
  requirements: { requirement: RequirementPlan; verdict?: Verdict }[];
}

const HOTTEST_NETS = 5000;
const HISTOGRAM_BINS = 80;

/** What the report shows of these schemes. `linkTo` gives the way from the report to a netlist. */
export function buildReport(title: string, schemes: ReportedScheme[], linkTo: (file: string) => string): Report {
  const files = [...new Set(schemes.flatMap(({ findings }) => findings.circuit.files))];
  return { title, files: files.map(linkTo), schemes: schemes.map((scheme) => reportScheme(scheme, files)) };
}

function reportScheme({ name, note, findings, requirements }: ReportedScheme, files: string[]): SchemeReport {
  const { circuit, results, undetected } = findings;
  const { outline, grading, activity } = results;
  function siteOf(net: number, label: string): Site {
    return { name: label, file: files.indexOf(circuit.files[circuit.fileOf[net]]), line: circuit.lineOf[net] };
  }
  return {
    name,
    note,
    sample: activity && describeSample(activity),
    figures: figuresOf(results),
    requirements: requirements.map(({ requirement, verdict }) => ({
      text: requirement.text,
      met: verdict?.met,
      unproved: verdict?.unproved,
      message: verdict?.message,
    })),
    curve: grading?.total ? curveOf(grading, outline.patterns, requirements) : undefined,
    power: activity?.fullWeight ? powerOf(activity, requirements) : undefined,
    supply: activity?.droop && supplyReport(activity.droop),
    sequence: outline.extras?.sequence && sequenceOf(outline.extras.sequence),
    blocks: outline.blocks,
    links: outline.links,
    model: outline.model,
    undetected:
      undetected &&
      undetectedLabels(undetected, results)
        .map((fault, index) => siteOf(undetected.sites[index], fault))
        .sort((a, b) => a.file - b.file || a.line - b.line),
    undetectedCount: undetected?.nets.length,
    hottest: activity && hottestNets(circuit, activity, siteOf),
  };
}

function sequenceOf({ victim, activity, quietFrames, random }: SequenceReport): SequenceReport {
  return { victim, activity, quietFrames, random };
}

function figuresOf(results: Results): Figure[] {
  const { outline, grading, classification } = results;
  const count = (name: string, value: number): Figure => ({ name, text: formatCount(value), value });
  const word = (name: string, text: string): Figure => ({ name, text, value: text });
  const metrics = (Object.keys(METRICS) as MetricName[]).flatMap((name) => {
    const value = metric(name).read(results);
    return value === undefined ? [] : [{ name, text: formatFigure(name, value, results), value }];
  });
  const faults = grading ? [count('faults', grading.total), count('undetected', grading.total - grading.detected)] : [];
  const classes = classification
    ? [count('redundant', classification.redundant), count('aborted', classification.aborted)]
    : [];
  const signature = grading ? [word('signature', formatSignature(grading.signature, outline.signatureWidth))] : [];
  return [
    word('mode', outline.mode),
    count('patterns', outline.patterns),
    ...faults,
    ...classes,
    ...metrics,
    ...signature,
  ];
}

function curveOf(
  { curve, total, detected }: Grading,
  patterns: number,
  requirements: ReportedScheme['requirements'],
): SchemeReport['curve'] {
  const points = curve.at(-1)?.patterns === patterns ? curve : [...curve, { patterns, detected }];
  return {
    patterns: points.map((point) => point.patterns),
    coverage: points.map((point) => coveragePercent(point.detected, total)),
    limits: limitsOn(requirements, (name) => name === 'coverage'),
  };
}

function powerOf(activity: Activity, requirements: ReportedScheme['requirements']): PowerReport {
  const { fullWeight, shift, capture } = activity;
  const limits = limitsOn(requirements, (name) => metric(name).clocks !== undefined && metric(name).unit === '%');
  const highest = Math.max(
    peakOf([shift, capture])?.weight ?? 0,
    ...limits.map(({ percent }) => (Math.min(percent, 100) * fullWeight) / 100),
  );
  // Every bin holds equally many weights, or the histogram would show a ripple that is not there.
  const binWeight = Math.max(1, Math.ceil(highest / HISTOGRAM_BINS));
  const bins = Math.floor(highest / binWeight) + 3;
  return {
    fullWeight,
    limits,
    ...(activity.sampledClocks === undefined && tracesOf(activity)),
    histogram: {
      binPercent: (100 * binWeight) / fullWeight,
      shift: binned(shift, binWeight, bins),
      capture: binned(capture, binWeight, bins),
    },
  };
}

function tracesOf({ patternTrace, clockTrace, shift, capture }: Activity): Pick<PowerReport, 'byPattern' | 'byClock'> {
  return {
    byPattern: {
      patternsPerBucket: patternTrace.patternsPerBucket,
      peak: Array.from(patternTrace.peak),
      average: Array.from(patternTrace.average, (weight) => Math.round(100 * weight) / 100),
    },
    byClock: {
      firstClock: clockTrace.firstClock,
      clocks: shift.clocks + capture.clocks,
      weights: pack(clockTrace.weights),
    },
  };
}

function limitsOn(requirements: ReportedScheme['requirements'], concerns: (name: MetricName) => boolean): Limit[] {
  return requirements.flatMap(({ requirement, verdict }) =>
    concerns(requirement.metric) && verdict?.limit !== undefined
      ? [{ label: requirement.text, percent: verdict.limit }]
      : [],
  );
}

function binned({ histogram }: PhaseActivity, binWeight: number, bins: number): number[] {
  return range(bins).map((bin) => sumOf(histogram.subarray(bin * binWeight, (bin + 1) * binWeight)));
}

function hottestNets(
  circuit: CircuitSummary,
  activity: Activity,
  siteOf: (net: number, name: string) => Site,
): HotNet[] {
  const { netToggles, shift, capture } = activity;
  const { loads, internal, names } = circuit;
  const weightOf = (net: number): number => (internal[net] ? 0 : netToggles[net] * (1 + loads[net]));
  return heaviest(netToggles.length, weightOf).map((net) => ({
    ...siteOf(net, nameAt(names, net)),
    toggles: netToggles[net],
    loads: loads[net],
    share: (100 * weightOf(net)) / (shift.weight + capture.weight),
  }));
}

/** The heaviest first, and of equal ones the earliest. A short list is cut back whenever it has doubled. */
function heaviest(nets: number, weightOf: (net: number) => number): number[] {
  const cutBack = (list: number[]): number[] => list.sort((a, b) => weightOf(b) - weightOf(a)).slice(0, HOTTEST_NETS);
  let list: number[] = [];
  let lightest = 0;
  for (let net = 0; net < nets; net++) {
    if (weightOf(net) > lightest && list.push(net) === 2 * HOTTEST_NETS) {
      list = cutBack(list);
      lightest = weightOf(list[HOTTEST_NETS - 1]);
    }
  }
  return cutBack(list);
}
