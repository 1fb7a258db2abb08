import { counted, formatCount } from '../../engine/circuit/wording.js';
import type { ModelOutline } from '../../engine/methods/sequence-models/model-outline.js';
import { formatPercent } from './chart.js';
import { element, note, section, svg } from './dom.js';
import { drawGraph, drawText } from './graph.js';

const DRAW = 'draw';

/** The states of a learned generator, and the chance of each step between them. */
export function modelDiagram({ states, edges, randomPatterns }: ModelOutline): HTMLElement {
  const labels = new Map(edges.some(({ from }) => from === undefined) ? [[DRAW, ['each clock']]] : []);
  states.forEach((pattern, state) => {
    const stays = edges.filter(({ from, to }) => from === state && to === state);
    labels.set(`${state}`, [pattern, ...stays.map(({ probability }) => `stays ${formatPercent(100 * probability)}`)]);
  });

  const arrows = edges
    .filter(({ from, to }) => from !== to)
    .map(({ from, to, probability }) => ({
      from: `${from ?? DRAW}`,
      to: `${to}`,
      lines: [formatPercent(100 * probability)],
    }));
  const spacing = { nodesep: 24, ranksep: 30 };
  const picture = drawGraph(labels, arrows, { title: 'Learned model', cornerRadius: 12, spacing });
  const legend = `It takes over after ${counted(randomPatterns, 'random pattern')}. An input at * or # is random.`;
  return section('Learned model', [], picture, note(legend));
}

const PLOT = { width: 520, height: 220, left: 70, right: 60, top: 30, bottom: 40 };

/** A point for each size of model that was tried. */
export function modelTradeOff({ candidates, states }: ModelOutline): HTMLElement {
  const x = scale(
    candidates.map(({ area }) => area),
    PLOT.left + 40,
    PLOT.width - PLOT.right,
  );
  const y = scale(
    candidates.map(({ coverage }) => coverage),
    PLOT.height - PLOT.bottom - 12,
    PLOT.top,
  );
  const floor = PLOT.height - PLOT.bottom;
  const picture = svg(
    'svg',
    {
      class: 'diagram',
      viewBox: `0 0 ${PLOT.width} ${PLOT.height}`,
      width: PLOT.width,
      role: 'img',
      'aria-label': 'Coverage against area',
    },
    svg('path', { class: 'wire', d: `M${PLOT.left},0 V${floor} H${PLOT.width}` }),
    ...y.ends.map((value) => drawText([formatPercent(value)], { x: PLOT.left / 2, y: y.at(value) }, 'signal')),
    ...x.ends.map((value) => drawText([formatCount(value)], { x: x.at(value), y: floor + 12 }, 'signal')),
    drawText(['gate equivalents of selecting and mapping logic'], { x: PLOT.width / 2, y: floor + 30 }, 'signal'),
    ...candidates.map(({ states: count, area, coverage }) => {
      const isBuilt = count === states.length;
      return svg(
        'g',
        {},
        svg('title', {}, `${count} states: ${formatPercent(coverage)}, ${formatCount(area)} gate equivalents`),
        svg('circle', {
          cx: x.at(area),
          cy: y.at(coverage),
          r: isBuilt ? 6 : 4,
          fill: `var(--series-${isBuilt ? 0 : 1})`,
        }),
        drawText(
          [isBuilt ? `${count} states, built` : `${count}`],
          { x: x.at(area), y: y.at(coverage) - 15 },
          'signal',
        ),
      );
    }),
  );
  return section('Coverage against area', [], element('div', { className: 'scroller' }, picture));
}

function scale(values: number[], from: number, to: number): { ends: number[]; at(value: number): number } {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const share = (value: number): number => (most > least ? (value - least) / (most - least) : 0.5);
  return { ends: [...new Set([least, most])], at: (value) => from + (to - from) * share(value) };
}
