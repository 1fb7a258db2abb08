import type { MetricName } from '../../engine/flow/metrics.js';
import type { Outcome } from './page.js';
import { figureOf, runSpec } from './page.js';

export interface Setting {
  circuit: string;
  width: number;
  patterns: number;
  /** The items of the scan block `s`. Without them the test is per clock. */
  scan?: string;
}

/** Runs the plain LFSR `g` as scheme `plain`, and beside it a scheme with each of the given items. */
export function compare(
  { circuit, width, patterns, scan }: Setting,
  variants: Record<string, string>,
): Promise<Record<string, Outcome>> {
  return runSpec(`
    cut c from "${circuit.startsWith('c') ? 'iscas85' : 'iscas89'}/${circuit}.bench"
    lfsr g { width ${width} }
    scan s for c { ${scan ?? ''} }
    scan ordered for c { ${scan ?? ''} order two_phase() }
    bist plain { cut c ${scan ? 'scan s' : ''} generator g patterns ${patterns} }
    ${Object.entries(variants)
      .map(([name, items]) => `bist ${name} extends plain { ${items} }`)
      .join('\n')}`);
}

/** In percent of the plain scheme's figure. */
export function saving(plain: Outcome, other: Outcome, name: MetricName): number {
  return 100 * (1 - figureOf(other, name) / figureOf(plain, name));
}

/** The paper's figure beside ours. */
export function beside(paper: number | undefined, ours: number, digits = 1): string {
  return `${paper ?? '–'} / ${ours.toFixed(digits)}`;
}

export function coverageBeside(paper: number | undefined, outcome: Outcome): string {
  return beside(paper, figureOf(outcome, 'coverage'), 2);
}
