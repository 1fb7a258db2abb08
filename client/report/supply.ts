import { listSome } from '../../engine/circuit/problem.js';
import { counted, formatCount } from '../../engine/circuit/wording.js';
import type { SequenceReport } from '../../engine/emit/report-data.js';
import type { SupplyReport } from '../../engine/emit/supply-report.js';
import { metricHeading } from '../../engine/flow/metrics.js';
import { chart, formatPercent } from './chart.js';
import type { Cell } from './csv.js';
import { colour, element, note, section, svg } from './dom.js';
import { csvButton } from './host.js';

const MAP_SIDE = 220;
const CSV_COLUMNS = ['droop', 'delay', 'slack', 'risky'] as const;

export function supplySections(scheme: string, supply: SupplyReport): HTMLElement[] {
  return [heatMaps(supply), droopByPattern(scheme, supply), ...(supply.slacks ? [slackByPattern(scheme, supply)] : [])];
}

export function sequenceActivity(
  scheme: string,
  { victim, activity, quietFrames, random }: SequenceReport,
): HTMLElement {
  const plot = chart({
    key: `${scheme}-droop-sequence`,
    x: { label: 'frame', values: activity.map((_, index) => index + 2), kind: 'count' },
    y: { label: 'nets that toggle', format: formatPercent },
    lines: [{ label: 'activity', stroke: colour(0), width: 2, data: activity }],
    limits: [{ label: 'random inputs', percent: random }],
  });
  const legend = `The quiet phase ends with frame ${quietFrames}, and ${victim} switches in the last.`;
  return section('Droop sequence', [], plot, note(legend));
}

/** All tiers share one scale, so that they can be compared. */
function heatMaps({ columns, rows, tiers, assumed }: SupplyReport): HTMLElement {
  const all = tiers.flatMap(({ map }) => map).sort((a, b) => a - b);
  const [least, most] = [all[0], all[all.length - 1]];
  function node(millivolts: number, index: number): SVGElement {
    const heat = most > least ? (millivolts - least) / (most - least) : 0;
    const fill = `hsl(${50 - 50 * heat} 95% ${88 - 53 * heat}%)`;
    const box = { x: index % columns, y: rows - 1 - Math.floor(index / columns), width: 1, height: 1, fill };
    return svg('rect', box, svg('title', {}, formatMillivolts(millivolts)));
  }
  const frame = { viewBox: `0 0 ${columns} ${rows}`, width: MAP_SIDE, height: MAP_SIDE, preserveAspectRatio: 'none' };
  const maps = tiers.map(({ name, map }) =>
    element(
      'figure',
      {},
      svg('svg', { ...frame, role: 'img', 'aria-label': `Droop on the ${name} tier` }, ...map.map(node)),
      element('figcaption', {}, `${name} tier, up to ${formatMillivolts(Math.max(...map))}`),
    ),
  );
  return section(
    'Worst droop (IR estimate)',
    [],
    element('div', { className: 'heat-maps' }, ...maps),
    note(`From ${formatMillivolts(least)} in pale yellow to ${formatMillivolts(most)} in dark red.`),
    note(`It rests on: ${assumed.join(', ')}.`),
  );
}

function droopByPattern(scheme: string, supply: SupplyReport): HTMLElement {
  const { droops, delays, slacks, risky, riskyPatterns } = supply;
  const key = `${scheme}-droop-per-pattern`;
  function csv(): Cell[][] {
    const marked = new Set(riskyPatterns);
    const rows = droops.map((droop, index) => [
      index + 1,
      droop,
      delays?.[index],
      slacks?.[index],
      Number(marked.has(index + 1)),
    ]);
    return [['pattern', ...CSV_COLUMNS.map(metricHeading)], ...rows];
  }
  const plot = chart({
    key,
    x: { label: 'pattern', values: droops.map((_, index) => index + 1), kind: 'count' },
    y: { label: 'droop', format: formatMillivolts },
    lines: [{ label: 'droop', stroke: colour(1), width: 1, data: droops }],
  });
  const verb = risky === 1 ? 'risks' : 'risk';
  const listed = `${counted(risky, 'pattern')} ${verb} yield loss: ${listSome(riskyPatterns.map(String), 30)}.`;
  return section(
    'Droop per pattern (IR estimate)',
    [csvButton(key, csv)],
    plot,
    note(risky > 0 ? listed : 'No pattern risks yield loss.'),
  );
}

function slackByPattern(scheme: string, { delays = [], slacks = [] }: SupplyReport): HTMLElement {
  const plot = chart({
    key: `${scheme}-slack-per-pattern`,
    x: { label: 'pattern', values: slacks.map((_, index) => index + 1), kind: 'count' },
    y: {
      label: 'time',
      format: (time) => `${formatCount(time)} ps`,
      range: (_, least, most) => [Math.min(0, least), most],
    },
    lines: [
      { label: 'sensitised delay', stroke: colour(0), width: 1, data: delays },
      { label: 'slack under droop', stroke: colour(1), width: 1, data: slacks },
    ],
  });
  return section('Delay and slack per pattern (IR estimate)', [], plot);
}

function formatMillivolts(millivolts: number): string {
  return `${Number(millivolts.toPrecision(3))} mV`;
}
