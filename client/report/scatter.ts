import type { FrontPoint, FrontView } from '../../engine/explore/view.js';
import type { MetricName } from '../../engine/flow/metrics.js';
import { formatMetric, metric, metricHeading } from '../../engine/flow/metrics.js';
import { svg } from './dom.js';

export interface Axes {
  x: MetricName;
  y: MetricName;
}

interface Scale {
  ticks: number[];
  place(value: number): number;
}

const [WIDTH, HEIGHT] = [640, 360];
const [LEFT, RIGHT, TOP, BOTTOM] = [84, WIDTH - 32, 20, HEIGHT - 44];
const TICKS = 6;

/** The front over two metrics, with their limits. It is drawn in SVG so that each point can be a button. */
export function scatter(front: FrontView, axes: Axes, choose: (point: FrontPoint) => void): SVGElement {
  const points = front.points.filter(({ figures }) => figures[axes.x] !== undefined && figures[axes.y] !== undefined);
  const limitsOn = (name: MetricName): FrontView['limits'] => front.limits.filter((limit) => limit.metric === name);
  const valuesOf = (name: MetricName): number[] => [
    ...points.map(({ figures }) => figures[name] ?? 0),
    ...limitsOn(name).map(({ limit }) => limit),
  ];
  const x = scaleOf(valuesOf(axes.x), LEFT, RIGHT);
  const y = scaleOf(valuesOf(axes.y), BOTTOM, TOP);
  const upright = (value: number, kind: string): SVGElement =>
    svg('line', { class: kind, x1: x.place(value), x2: x.place(value), y1: TOP, y2: BOTTOM });
  const level = (value: number, kind: string): SVGElement =>
    svg('line', { class: kind, x1: LEFT, x2: RIGHT, y1: y.place(value), y2: y.place(value) });

  // The best are drawn last, so that nothing hides them.
  const dots = points.toReversed().map((point) => {
    const centre = { cx: x.place(point.figures[axes.x] ?? 0), cy: y.place(point.figures[axes.y] ?? 0) };
    return dot(point, centre, front, () => choose(point));
  });
  return svg(
    'svg',
    { class: 'scatter', viewBox: `0 0 ${WIDTH} ${HEIGHT}` },
    ...x.ticks.flatMap((tick) => [upright(tick, 'rule'), label(tickText(tick, axes.x), x.place(tick), BOTTOM + 16)]),
    ...y.ticks.flatMap((tick) => [
      level(tick, 'rule'),
      label(tickText(tick, axes.y), LEFT - 8, y.place(tick) + 4, 'end'),
    ]),
    label(metricHeading(axes.x), (LEFT + RIGHT) / 2, HEIGHT - 6),
    svg('g', { transform: `translate(12 ${(TOP + BOTTOM) / 2}) rotate(-90)` }, label(metricHeading(axes.y), 0, 0)),
    ...limitsOn(axes.x).flatMap(({ limit, text }) => {
      const side = x.place(limit) < WIDTH / 2 ? 'start' : 'end';
      return [upright(limit, 'limit'), label(text, x.place(limit), TOP - 6, side, 'limit')];
    }),
    ...limitsOn(axes.y).flatMap(({ limit, text }) => [
      level(limit, 'limit'),
      label(text, RIGHT - 4, y.place(limit) - 6, 'end', 'limit'),
    ]),
    ...dots,
  );
}

function dot(point: FrontPoint, centre: Record<string, number>, front: FrontView, choose: () => void): SVGElement {
  const { name, summary, figures, misses } = point;
  const lines = front.metrics.flatMap((each) => {
    const value = figures[each];
    return value === undefined ? [] : [`${each} ${formatMetric(each, value)}`];
  });
  const help = [`${name}: ${summary}`, ...lines, ...misses.map(({ text }) => `✗ ${text}`)].join('\n');
  const kind = `${misses.length === 0 ? 'met' : 'unmet'} ${name === front.chosen ? 'chosen' : ''}`;
  const button = { id: `point-${name}`, class: kind, role: 'button', tabindex: 0, 'aria-label': help };
  const circle = svg('circle', { ...centre, r: 6, ...button }, svg('title', {}, help));
  circle.addEventListener('click', choose);
  circle.addEventListener('keydown', ({ key }) => {
    if (key === 'Enter') {
      choose();
    }
  });
  return circle;
}

function label(text: string, x: number, y: number, anchor = 'middle', kind = ''): SVGElement {
  return svg('text', { x, y, 'text-anchor': anchor, class: kind }, text);
}

function tickText(tick: number, name: MetricName): string {
  return `${tick.toLocaleString('en-US', { maximumFractionDigits: 4 })}${metric(name).unit}`;
}

/** From a round number below the values to one above them. */
function scaleOf(values: number[], start: number, end: number): Scale {
  const [least, most] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 1];
  const rough = (most - least || Math.abs(most) / 10 || 1) / TICKS;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((digit) => digit * power >= rough) ?? 10);
  const last = Math.ceil(most / step);
  const first = Math.min(Math.floor(least / step), last - 1);
  return {
    ticks: Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step),
    place: (value) => start + ((end - start) * (value / step - first)) / (last - first),
  };
}
