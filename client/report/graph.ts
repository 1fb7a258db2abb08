import type { EdgeLabel, GraphLabel, NodeLabel } from '@dagrejs/dagre';
import { Graph, layout } from '@dagrejs/dagre';
import { element, svg } from './dom.js';

/** In pixels. Text is not measured, since the diagram is laid out before it is on the page. */
const CHARACTER_WIDTH = 6.6;
const LINE_HEIGHT = 16;
const PADDING = 10;

/** A labelled arrow between two boxes, by their names. */
export interface Arrow {
  from: string;
  to: string;
  lines: string[];
}

interface GraphStyle {
  title: string;
  cornerRadius: number;
  spacing: Pick<GraphLabel, 'nodesep' | 'ranksep' | 'edgesep'>;
}

/** Boxes of text, each under its name, laid out from the top down with the arrows between them. */
export function drawGraph(boxes: Map<string, string[]>, arrows: Arrow[], style: GraphStyle): HTMLElement {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: 'TB', ...style.spacing, marginx: 8, marginy: 8 });
  for (const [name, lines] of boxes) {
    const { width, height } = sizeOf(lines);
    graph.setNode(name, { width: width + 2 * PADDING, height: height + PADDING });
  }
  for (const { from, to, lines } of arrows) {
    graph.setEdge(from, to, { ...sizeOf(lines), labelpos: 'c' });
  }
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  const picture = svg(
    'svg',
    { class: 'diagram', viewBox: `0 0 ${width} ${height}`, width, role: 'img', 'aria-label': style.title },
    arrowHead(),
    ...arrows.map(({ from, to }) => drawWire(graph.edge(from, to))),
    ...arrows.map(({ from, to, lines }) => drawText(lines, graph.edge(from, to), 'signal')),
    ...[...boxes].map(([name, lines]) => drawBox(lines, graph.node(name), style.cornerRadius)),
  );
  return element('div', { className: 'scroller' }, picture);
}

function sizeOf(lines: string[]): { width: number; height: number } {
  return { width: CHARACTER_WIDTH * Math.max(...lines.map((line) => line.length)), height: LINE_HEIGHT * lines.length };
}

function drawBox(lines: string[], box: NodeLabel, cornerRadius: number): SVGElement {
  const { x = 0, y = 0, width, height } = box;
  const frame = svg('rect', { x: x - width / 2, y: y - height / 2, width, height, rx: cornerRadius });
  return svg('g', { class: 'block' }, frame, drawText(lines, box, 'label'));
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
function drawWire({ points = [] }: EdgeLabel): SVGElement {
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

function arrowHead(): SVGElement {
  const marker = { id: 'arrow', viewBox: '0 0 8 8', refX: 8, refY: 4, markerWidth: 7, markerHeight: 7, orient: 'auto' };
  return svg('defs', {}, svg('marker', marker, svg('path', { d: 'M0,0 L8,4 L0,8 z' })));
}
