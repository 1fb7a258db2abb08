import { sumOf } from '../../engine/math/lists.js';
import { beside, compare, coverageBeside, saving } from './comparison.js';
import type { Outcome } from './page.js';
import { figureOf, markdownTable } from './page.js';

export async function perClockExperiments(): Promise<string[]> {
  return [...(await bitSwapping()), ...(await lowTransition()), ...(await folding())];
}

const SWAPPING = [
  { circuit: 'c432', width: 36, coverage: 99.24, swap: 21.5 },
  { circuit: 'c880', width: 60, coverage: 99.58, swap: 12.1, dual: 27, both: 37.5 },
  { circuit: 'c1355', width: 41, coverage: 99.49, swap: 21.6, dual: 14, both: 31.2 },
  { circuit: 'c1908', width: 33, coverage: 99.28, swap: 18.5, dual: 18, both: 29.7 },
  { circuit: 'c2670', width: 233, coverage: 84.53, swap: 22.5, dual: 24, both: 39 },
  { circuit: 'c3540', width: 50, coverage: 95.86, swap: 15.4, dual: 30, both: 40.1 },
  { circuit: 'c5315', width: 178, coverage: 98.88, swap: 17.6, dual: 19, both: 32 },
  { circuit: 'c6288', width: 32, coverage: 99.56, swap: 13.1, dual: 13, both: 20.6 },
  { circuit: 'c7552', width: 207, coverage: 93.48, swap: 15.7, dual: 14, both: 27.5 },
];

async function bitSwapping(): Promise<string[]> {
  const rows: string[][] = [];
  for (const paper of SWAPPING) {
    const { plain, swap, dual, both } = await compare(
      { ...paper, patterns: 5000 },
      { swap: 'generator bit_swap(g)', dual: 'generator dual_speed(g)', both: 'generator bit_swap(dual_speed(g))' },
    );
    const saved = ({ activity }: Outcome): number =>
      100 * (1 - sumOf(activity.netToggles) / sumOf(plain.activity.netToggles));
    const savings = [beside(paper.swap, saved(swap)), beside(paper.dual, saved(dual)), beside(paper.both, saved(both))];
    rows.push([paper.circuit, coverageBeside(paper.coverage, swap), ...savings]);
  }
  return [
    '## `bit_swap` and `dual_speed`, per clock',
    'Abu-Issa, tables 3.5 and 3.6: 5,000 patterns, a cell for each input, toggles of all nets unweighted.',
    markdownTable(['Circuit', 'Coverage, swapped', 'Saving, swapped', 'Saving, dual speed', 'Saving, both'], rows),
    'A quarter fewer input toggles save less than a quarter inside a circuit, the less the deeper it is, and mostly less than ' +
      'the thesis prints. It gives neither the clock ratio nor the split of its dual-speed LFSR. Ours, half the inputs at ' +
      'a quarter of the rate, is a stronger setting, so those two columns do not compare closely.',
  ];
}

const LOW_TRANSITION = [
  { circuit: 'c1908', width: 33, patterns: 863, average: 75.48, peak: 40.67 },
  { circuit: 'c2670', width: 233, patterns: 1988, average: 77.08, peak: 35.76 },
  { circuit: 'c3540', width: 50, patterns: 1052, average: 67.39, peak: 41.46 },
  { circuit: 'c5315', width: 178, patterns: 1111, average: 70.85, peak: 37.6 },
  { circuit: 's13207.1', width: 62, patterns: 78_832, scan: 'count 20', average: 58.89, peak: 41.15 },
  { circuit: 's15850.1', width: 77, patterns: 96_413, scan: 'count 20', average: 62.21, peak: 39.18 },
  { circuit: 's38417', width: 28, patterns: 116_208, scan: 'count 20', average: 55.25, peak: 44.61 },
  { circuit: 's38584.1', width: 38, patterns: 79_360, scan: 'count 20', average: 57.38, peak: 48.84 },
];

async function lowTransition(): Promise<string[]> {
  const rows: (string | number)[][] = [];
  for (const paper of LOW_TRANSITION) {
    const { plain, low } = await compare(paper, { low: 'generator low_transition(g)' });
    rows.push([
      paper.circuit,
      paper.patterns,
      beside(paper.average, saving(plain, low, 'power.average')),
      beside(paper.peak, saving(plain, low, 'power.peak')),
      ...[plain, low].map((outcome) => figureOf(outcome, 'coverage').toFixed(2)),
    ]);
  }
  return [
    '## `low_transition`',
    "Tehranipoor and others, tables I to III, at the paper's pattern counts. The sequential circuits have 20 chains.",
    markdownTable(
      ['Circuit', 'Patterns', 'Average saving', 'Peak saving', 'Our coverage, plain', 'Our coverage, LT'],
      rows,
    ),
    'The paper measures watts on resynthesised netlists with delays, so its plain LFSR pays for glitches too. In a scan ' +
      'test our peak includes the responses shifting out, which no generator calms. The paper finds coverage unchanged; ' +
      'we do not, least of all with scan, where runs shorter than three bits never load.',
  ];
}

const FOLDING = [
  { circuit: 'c880', inputs: 60, seeds: 38, coverage: 100, gated: 94.96 },
  { circuit: 'c1908', inputs: 33, seeds: 53, coverage: 99.49, gated: 77.29 },
  { circuit: 'c5315', inputs: 178, seeds: 63, coverage: 98.88, gated: 65.87 },
  { circuit: 'c6288', inputs: 32, seeds: 12, coverage: 99.56, gated: 39.14 },
];

async function folding(): Promise<string[]> {
  const rows: (string | number)[][] = [];
  for (const paper of FOLDING) {
    const patterns = paper.seeds * (paper.inputs + 1);
    const { plain, free, gated } = await compare(
      { ...paper, width: 32, patterns },
      { free: 'generator folding(g)', gated: 'generator folding(g, gated: true)' },
    );
    const savings = [
      saving(plain, free, 'power.average').toFixed(1),
      beside(paper.gated, saving(free, gated, 'power.average')),
    ];
    rows.push([paper.circuit, patterns, coverageBeside(paper.coverage, gated), ...savings]);
  }
  return [
    '## `folding`',
    'Liu and Pan, tables 4 to 8, with as many seeds as the paper. Its gating savings are recomputed from its own activity columns.',
    markdownTable(['Circuit', 'Patterns', 'Coverage', 'Our saving over the LFSR', 'Further saving by gating'], rows),
    "The paper's seeds are chosen to hold a complete test, and these are random, which explains the coverage. Its " +
      'activity figures contradict one another, so only the trend compares.',
  ];
}
