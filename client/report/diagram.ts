import { formatCount } from '../../engine/circuit/wording.js';
import type { SchemeReport } from '../../engine/emit/report-data.js';
import type { BlockLink, BlockOutline } from '../../engine/flow/results.js';
import { section } from './dom.js';
import type { Arrow } from './graph.js';
import { drawGraph } from './graph.js';

/** The blocks of the generated hardware and the signals between them. */
export function blockDiagram({ blocks, links }: SchemeReport): HTMLElement {
  const boxes = new Map(blocks.map((block) => [block.name, linesOf(block)]));
  const arrows = bundle(links.filter(({ from, to }) => boxes.has(from) && boxes.has(to)));
  const spacing = { nodesep: 30, ranksep: 26, edgesep: 16 };
  return section('Hardware', [], drawGraph(boxes, arrows, { title: 'Block diagram', cornerRadius: 5, spacing }));
}

/** One arrow for all the signals from one block to another. */
function bundle(links: BlockLink[]): Arrow[] {
  const bundles = new Map<string, Arrow>();
  for (const { from, to, signal, width } of links) {
    const key = JSON.stringify([from, to]);
    const lines = bundles.get(key)?.lines ?? [];
    bundles.set(key, { from, to, lines: [...lines, width > 1 ? `${signal} ×${formatCount(width)}` : signal] });
  }
  return [...bundles.values()];
}

function linesOf({ name, description, area }: BlockOutline): string[] {
  return [name, description, area > 0 ? `adds ${formatCount(area)} gate equivalents` : ''].filter(Boolean);
}
