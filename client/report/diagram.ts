import type { EdgeLabel, GraphLabel, NodeLabel } from '@dagrejs/dagre';
import { Graph, layout } from '@dagrejs/dagre';
import { formatCount } from '../../engine/circuit/wording.js';
import type { SchemeReport } from '../../engine/emit/report-data.js';
import type { BlockLink, BlockOutline } from '../../engine/flow/results.js';
import { element, section, svg } from './dom.js';

/** In pixels. Text is not measured, since the diagram is laid out before it is on the page. */
const CHARACTER_WIDTH = 6.6;
const LINE_HEIGHT = 16;
const PADDING = 10;

/** The blocks of the generated hardware and the signals between them. */
export function blockDiagram({ blocks, links }: SchemeReport): HTMLElement {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: 'TB', nodesep: 30, ranksep: 26, edgesep: 16, marginx: 8, marginy: 8 });
  for (const block of blocks) {
    const { width, height } = sizeOf(linesOf(block));
    graph.setNode(block.name, { width: width + 2 * PADDING, height: height + PADDING });
  }
  const bundles = bundle(links.filter((link) => graph.hasNode(link.from) && graph.hasNode(link.to)));
  for (const { from, to, lines } of bundles) {
    graph.setEdge(from, to, { ...sizeOf(lines), labelpos: 'c' });
  }
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  const picture = svg(
    'svg',
    { class: 'diagram', viewBox: `0 0 ${width} ${height}`, width, role: 'img', 'aria-label': 'Block diagram' },
    arrowHead(),
    ...bundles.map(({ from, to }) => drawWire(graph.edge(from, to))),
    ...bundles.map(({ from, to, lines }) => drawText(lines, graph.edge(from, to), 'signal')),
    ...blocks.map((block) => drawBlock(block, graph.node(block.name))),
  );
  return section('Hardware', [], element('div', { className: 'scroller' }, picture));
}

/** One arrow for all the signals from one block to another. */
function bundle(links: BlockLink[]): { from: string; to: string; lines: string[] }[] {
  const bundles = new Map<string, { from: string; to: string; lines: string[] }>();
  for (const { from, to, signal, width } of links) {
    const key = JSON.stringify([from, to]);
    const lines = bundles.get(key)?.lines ?? [];
    bundles.set(key, { from, to, lines: [...lines, width > 1 ? `${signal} ×${formatCount(width)}` : signal] });
  }
  return [...bundles.values()];
}

function linesOf({ name, description, area }: BlockOutline): string[] {
  return [name, description, area > 0 ? `${formatCount(area)} gate equivalents` : ''].filter(Boolean);
}

export function sizeOf(lines: string[]): { width: number; height: number } {
  return { width: CHARACTER_WIDTH * Math.max(...lines.map((line) => line.length)), height: LINE_HEIGHT * lines.length };
}

function drawBlock(block: BlockOutline, box: NodeLabel): SVGElement {
  const { x = 0, y = 0, width, height } = box;
  const frame = svg('rect', { x: x - width / 2, y: y - height / 2, width, height, rx: 5 });
  return svg('g', { class: 'block' }, frame, drawText(linesOf(block), box, 'label'));
}

export function drawText(lines: string[], { x = 0, y = 0 }: { x?: number; y?: number }, style: string): SVGElement {
  const top = y - (LINE_HEIGHT * (lines.length - 1)) / 2;
  return svg(
    'text',
    { class: style },
    ...lines.map((line, row) => svg('tspan', { x, y: top + row * LINE_HEIGHT }, line)),
  );
}

/** Runs through the midpoints between the layout's points, which rounds the corners. */
export function drawWire({ points = [] }: EdgeLabel): SVGElement {
  const steps = points.map(({ x, y }, index) => {
    const next = points[index + 1];
    if (index === 0 || !next) {
      return `${index === 0 ? 'M' : 'L'}${x},${y}`;
    }
    const previous = points[index - 1];
    return `L${(previous.x + x) / 2},${(previous.y + y) / 2} Q${x},${y} ${(x + next.x) / 2},${(y + next.y) / 2}`;
  });
  return svg('path', { class: 'wire', d: steps.join(' '), 'marker-end': 'url(#arrow)' });
}

export function arrowHead(): SVGElement {
  const marker = { id: 'arrow', viewBox: '0 0 8 8', refX: 8, refY: 4, markerWidth: 7, markerHeight: 7, orient: 'auto' };
  return svg('defs', {}, svg('marker', marker, svg('path', { d: 'M0,0 L8,4 L0,8 z' })));
}
