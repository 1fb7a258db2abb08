import { droopExperiments } from './generators-droop.js';
import { perClockExperiments } from './generators-per-clock.js';
import { scanExperiments } from './generators-scan.js';

/** The experiments of the papers on low-power generators. */
export async function generators(): Promise<string[]> {
  return [
    '# Low-power generators against their papers',
    "Where a cell holds two figures, the first is the paper's and the second is ours. Savings are in percent of a plain " +
      "LFSR's figure at the same pattern count. No paper gives its seeds, taps or cell order, so only sizes and trends " +
      "compare. We use the default polynomial and seed, the netlist's order and zero-delay switching, and tune nothing.",
    ...(await perClockExperiments()),
    ...(await scanExperiments()),
    ...(await droopExperiments()),
  ];
}
