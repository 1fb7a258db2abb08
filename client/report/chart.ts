import uPlot from 'uplot';
import { formatCount } from '../../engine/circuit/wording.js';
import type { Limit } from '../../engine/emit/report-data.js';
import { element, themeColour } from './dom.js';

export interface ChartSpec {
  /** Tells the chart from the others, so that it keeps its zoom when the page is drawn anew. */
  key: string;
  x: { label: string; values: number[]; kind: 'count' | 'logarithmic count' | 'percent' };
  y: { label: string; format: (value: number) => string; range?: uPlot.Scale.Range };
  lines: (uPlot.Series & { data: (number | null | undefined)[] })[];
  height?: number;
  limits?: Limit[];
}

const HEIGHT = 260;
const FONT = '12px sans-serif';
/** Charts whose ticks are short then line up with each other. */
const LEAST_AXIS_WIDTH = 64;
/** The tick's mark, and a gap on either side of its text. */
const TICK_MARGIN = 20;
const zooms = new Map<string, { min: number; max: number }>();
let disposers: (() => void)[] = [];

/** A chart that fills the width it is given. Dragging zooms in, and a double click out. */
export function chart(spec: ChartSpec): HTMLElement {
  const holder = element('div', { className: 'chart' });
  const { height = HEIGHT } = spec;
  holder.style.minHeight = `${height}px`;
  const data = [spec.x.values, ...spec.lines.map((line) => line.data)] as uPlot.AlignedData;
  const plot = new uPlot(optionsOf(spec), data, holder);
  const zoom = zooms.get(spec.key);
  if (zoom && zoom.max <= (spec.x.values.at(-1) ?? 0)) {
    plot.setScale('x', zoom);
  }
  const observer = new ResizeObserver(() => plot.setSize({ width: holder.clientWidth, height }));
  observer.observe(holder);
  disposers.push(() => {
    observer.disconnect();
    plot.destroy();
  });
  return holder;
}

/** Frees the charts drawn so far. */
export function disposeCharts(): void {
  disposers.forEach((dispose) => dispose());
  disposers = [];
}

export function formatPercent(value: number): string {
  return `${Number(value.toFixed(2))}%`;
}

function optionsOf({ key, x, y, lines, limits = [], height = HEIGHT }: ChartSpec): uPlot.Options {
  const formatX = x.kind === 'percent' ? formatPercent : formatCount;
  const logarithmic = x.kind === 'logarithmic count';
  const limitScale = x.kind === 'percent' ? 'x' : 'y';
  const highestLimit = Math.max(0, ...limits.map((limit) => limit.percent));
  const fromZero: uPlot.Scale.Range = (_, __, max) => [
    0,
    1.1 * Math.max(max, limitScale === 'y' ? highestLimit : 0) || 1,
  ];
  return {
    width: 600,
    height,
    padding: [10, 28, 0, 0],
    scales: {
      x: { time: false, distr: logarithmic ? 3 : 1, range: (_, min, max) => [min, Math.max(max, min + 1)] },
      y: { range: y.range ?? fromZero },
    },
    axes: [
      {
        ...axis(x.label, formatX),
        size: 32,
        space: logarithmic ? 40 : 80,
        ...(x.kind === 'count' && { incrs: WHOLE_STEPS }),
      },
      { ...axis(y.label, y.format), size: widthOfTicks },
    ],
    series: [
      { label: x.label, value: legendValue(formatX) },
      ...lines.map((line) => ({ width: 1.5, value: legendValue(y.format), ...line })),
    ],
    cursor: { y: false },
    hooks: {
      draw: [(plot) => limits.forEach((limit, index) => drawLimit(plot, limit, index, limitScale))],
      setScale: [(plot) => rememberZoom(plot, key)],
    },
  };
}

/** Patterns and clocks are counted, so no tick falls between two. */
const WHOLE_STEPS = Array.from({ length: 12 }, (_, power) => [1, 2, 5].map((digit) => digit * 10 ** power)).flat();

function axis(label: string, format: (value: number) => string): uPlot.Axis {
  const line = { stroke: themeColour('line'), width: 1 };
  return {
    label,
    labelSize: 20,
    labelFont: FONT,
    font: FONT,
    stroke: themeColour('muted'),
    grid: line,
    ticks: line,
    values: (_, ticks: (number | null)[]) => ticks.map((tick) => (tick === null ? '' : format(tick))),
  };
}

/** Room for the widest tick of an upright axis, so that none runs into its label. There are no ticks at first. */
function widthOfTicks({ ctx }: uPlot, ticks: string[] | null): number {
  ctx.save();
  ctx.font = FONT;
  const widths = (ticks ?? []).map((tick) => ctx.measureText(tick).width + TICK_MARGIN);
  ctx.restore();
  return Math.ceil(Math.max(LEAST_AXIS_WIDTH, ...widths));
}

function legendValue(format: (value: number) => string): uPlot.Series.Value {
  return (_, value: number | null) => (value === null || value === undefined ? '–' : format(value));
}

function rememberZoom(plot: uPlot, key: string): void {
  const { min = 0, max = 0 } = plot.scales.x;
  const values = plot.data[0];
  if (min > values[0] || max < values[values.length - 1]) {
    zooms.set(key, { min, max });
  } else {
    zooms.delete(key);
  }
}

/** A dashed line across the axis that carries percentages. */
function drawLimit(plot: uPlot, limit: Limit, index: number, scale: 'x' | 'y'): void {
  const { ctx, bbox } = plot;
  const at = plot.valToPos(limit.percent, scale, true);
  const [start, length] = scale === 'x' ? [bbox.left, bbox.width] : [bbox.top, bbox.height];
  if (at < start || at > start + length) {
    return;
  }
  const unit = uPlot.pxRatio;
  ctx.save();
  ctx.beginPath();
  ctx.moveTo(scale === 'x' ? at : bbox.left, scale === 'x' ? bbox.top : at);
  ctx.lineTo(scale === 'x' ? at : bbox.left + bbox.width, scale === 'x' ? bbox.top + bbox.height : at);
  // A clear strip under the dashes keeps them visible across a dense trace.
  ctx.strokeStyle = themeColour('background');
  ctx.lineWidth = 3 * unit;
  ctx.stroke();
  ctx.strokeStyle = themeColour('bad');
  ctx.lineWidth = 1.5 * unit;
  ctx.setLineDash([6 * unit, 4 * unit]);
  ctx.stroke();
  // Labels are staggered, since limits often lie close together.
  ctx.font = `${12 * unit}px sans-serif`;
  const { width } = ctx.measureText(limit.label);
  const x =
    scale === 'x' ? Math.max(at - width - 6 * unit, bbox.left) : bbox.left + (index % 2) * 0.45 * bbox.width + 6 * unit;
  const y = scale === 'x' ? bbox.top + (index + 1) * 16 * unit : Math.max(at - 3 * unit, bbox.top + 4 * unit);
  drawLabel(ctx, limit.label, x, y);
  ctx.restore();
}

function drawLabel(ctx: CanvasRenderingContext2D, text: string, left: number, bottom: number): void {
  const unit = uPlot.pxRatio;
  ctx.textAlign = 'left';
  ctx.textBaseline = 'bottom';
  const width = ctx.measureText(text).width + 6 * unit;
  ctx.fillStyle = themeColour('background');
  // The trace shows through, since what passes the limit is what matters most.
  ctx.globalAlpha = 0.7;
  ctx.fillRect(left - 3 * unit, bottom - 14 * unit, width, 15 * unit);
  ctx.globalAlpha = 1;
  ctx.fillStyle = themeColour('bad');
  ctx.fillText(text, left, bottom);
}
