import { formatMetric } from '../../engine/flow/metrics.js';
import type { Outcome } from './page.js';
import { figureOf, markdownTable, runSpec } from './page.js';
import { CHAINS, testableMissed } from './topoff.js';

const CIRCUITS = ['s9234', 's15850', 's38417'];
const POINTS = 20;

/** What a few test points do for the circuits that resist random patterns most. */
export async function testPoints(): Promise<string[]> {
  const rows: (string | number)[][] = [];
  for (const circuit of CIRCUITS) {
    const { plain, pointed } = await runSpec(
      `cut c from "iscas89/${circuit}.bench"
      scan s for c { count ${CHAINS} }
      bist plain { scan s patterns 32_768 }
      bist pointed extends plain { testpoints cop(count: ${POINTS}) }`,
      'thorough',
    );
    const points = pointed.design.circuit.testPoints?.points ?? [];
    const controls = points.filter(({ forces }) => forces !== undefined).length;
    const both = (figure: (outcome: Outcome) => string | number): string => `${figure(plain)} / ${figure(pointed)}`;
    rows.push([
      circuit,
      controls,
      points.length - controls,
      both((outcome) => formatMetric('coverage', figureOf(outcome, 'coverage'))),
      both((outcome) => formatMetric('test_coverage', figureOf(outcome, 'test_coverage'))),
      both(testableMissed),
      Math.round(pointed.outline.area - plain.outline.area),
    ]);
  }
  return [
    '# Test points',
    `Full scan with ${CHAINS} chains, the default LFSR, 32,768 patterns and collapsed stuck-at faults. Each pair of ` +
      `figures is without and with \`testpoints cop(count: ${POINTS})\`. Area is in gate equivalents. ` +
      '[Test points](../test-points.md) describes the method.',
    markdownTable(
      ['Circuit', 'Control', 'Observe', 'Coverage', 'Test coverage', 'Testable faults missed', 'Added area'],
      rows,
    ),
  ];
}
