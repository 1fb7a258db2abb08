import { beside, compare, coverageBeside } from './comparison.js';
import type { Outcome } from './page.js';
import { figureOf, markdownTable } from './page.js';

export async function droopExperiments(): Promise<string[]> {
  return [...(await substitution()), ...(await highReduction())];
}

const SUBSTITUTION = [
  { circuit: 's9234.1', plain: 148, substituted: 76, coverage: 85.01 },
  { circuit: 's13207.1', plain: 385, substituted: 195, coverage: 96.47 },
  { circuit: 's15850.1', plain: 344, substituted: 174, coverage: 95.67 },
  { circuit: 's38417', plain: 895, substituted: 449, coverage: 94.52 },
  { circuit: 's38584.1', plain: 799, substituted: 402, coverage: 95.15 },
];

async function substitution(): Promise<string[]> {
  const rows: string[][] = [];
  const mostCells = ({ activity }: Outcome): number => activity.stream?.distance.peak ?? NaN;
  for (const paper of SUBSTITUTION) {
    const setting = { ...paper, width: 20, patterns: 10_000, scan: 'length 25' };
    const { plain, substituted } = await compare(setting, { substituted: 'generator substitute(g)' });
    const ratio = (name: 'distance.peak' | 'distance.average'): number =>
      figureOf(substituted, name) / figureOf(plain, name);
    rows.push([
      paper.circuit,
      beside(paper.plain, mostCells(plain), 0),
      beside(paper.substituted, mostCells(substituted), 0),
      beside(Number((paper.substituted / paper.plain).toFixed(2)), ratio('distance.peak'), 2),
      ratio('distance.average').toFixed(3),
      coverageBeside(paper.coverage, substituted),
    ]);
  }
  return [
    '## `substitute`',
    'Omaña and others, 2013, table II: a 20-cell LFSR, chains of 25 cells, 10,000 patterns. Distances are in cells.',
    markdownTable(
      ['Circuit', 'Largest distance, plain', 'Largest, substituted', 'Their ratio', 'Our ratio of means', 'Coverage'],
      rows,
    ),
    "The mean halves. Our largest distances lie above the paper's: the wrapper cells of the outputs add to our " +
      'chains, and every bit of a load is the XOR of a few of some 45 successive LFSR bits, so a lopsided ' +
      'stretch of the sequence tilts a whole load. With independent bits the largest distance would fall by less ' +
      'than half, as the tail of a binomial does.',
  ];
}

const HIGH_REDUCTION = [
  { circuit: 's13207.1', patterns: 30_464, peaks: [55.4, 30, 16, 11.6, 9, 7.3] },
  { circuit: 's15850.1', patterns: 38_112, peaks: [58.8, 30.8, 16.2, 11.8, 9, 7.4] },
  { circuit: 's38417', patterns: 39_104, peaks: [53.8, 28.5, 14.8, 12, 9.3, 6.7] },
  { circuit: 's38584.1', patterns: 32_800, peaks: [54.6, 28.5, 15, 11.7, 9.4, 7.2] },
];

async function highReduction(): Promise<string[]> {
  const repeats = [1, 2, 3, 4].map((repeat) => [`hra${repeat}`, `generator hra(g, repeat: ${repeat})`] as const);
  const peaks: string[][] = [];
  const coverages: string[][] = [];
  for (const paper of HIGH_REDUCTION) {
    const variants = { lca: 'generator lca(g)', ...Object.fromEntries(repeats) };
    const outcomes = Object.values(await compare({ ...paper, width: 32, scan: 'length 25' }, variants));
    peaks.push([
      paper.circuit,
      ...outcomes.map((outcome, index) => beside(paper.peaks[index], figureOf(outcome, 'launch.peak'))),
    ]);
    coverages.push([paper.circuit, ...outcomes.map((outcome) => figureOf(outcome, 'coverage').toFixed(2))]);
  }
  const header = ['Circuit', 'Plain', 'lca', ...repeats.map((_, index) => `hra, repeat ${index + 1}`)];
  return [
    '## `lca` and `hra`',
    "Omaña and others, 2015, table I: `launch.peak` in percent, with chains of 25 cells and the paper's pattern counts for its plain LFSR.",
    markdownTable(header, peaks),
    "The paper's peaks are close to its plain peak times the ratio of the means, but peaks shrink less than means do. " +
      'It also finds that a few more patterns restore coverage. Ours at equal counts, below, shows the ceiling of `hra`: ' +
      'the cells of a group are always equal.',
    markdownTable(header, coverages),
  ];
}
