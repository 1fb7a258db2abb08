import { beside, compare, coverageBeside, saving } from './comparison.js';
import { markdownTable } from './page.js';

export async function scanExperiments(): Promise<string[]> {
  return [...(await bitSwapping()), ...(await rotation()), ...(await multiOutput())];
}

const SWAPPING = [
  { circuit: 's298', width: 19, patterns: 700, coverage: 100, swap: 31, average: 46, peak: 38 },
  { circuit: 's344', width: 26, patterns: 200, coverage: 100, swap: 36, average: 51, peak: 49 },
  { circuit: 's526', width: 24, patterns: 8000, coverage: 99.09, swap: 35, average: 47, peak: 39 },
  { circuit: 's641', width: 32, patterns: 3000, coverage: 97.51, swap: 42, average: 57, peak: 45 },
  { circuit: 's953', width: 30, patterns: 6000, coverage: 97.45, swap: 27, average: 51, peak: 33 },
  { circuit: 's1196', width: 30, patterns: 2000, coverage: 95.48, swap: 47, average: 60, peak: 43 },
  { circuit: 's1423', width: 35, patterns: 2000, coverage: 97.77, swap: 41, average: 50, peak: 28 },
  { circuit: 's5378', width: 40, patterns: 40_000, coverage: 98.44, swap: 19, average: 45, peak: 39 },
];

async function bitSwapping(): Promise<string[]> {
  const rows: (string | number)[][] = [];
  for (const paper of SWAPPING) {
    const { plain, swap, reordered } = await compare(
      { ...paper, scan: 'count 1' },
      { swap: 'generator bit_swap(g)', reordered: 'generator bit_swap(g) scan ordered' },
    );
    rows.push([
      paper.circuit,
      paper.patterns,
      coverageBeside(paper.coverage, swap),
      beside(paper.swap, saving(plain, swap, 'shift.average')),
      beside(paper.average, saving(plain, reordered, 'power.average')),
      beside(paper.peak, saving(plain, reordered, 'power.peak')),
    ]);
  }
  return [
    '## `bit_swap` for one chain, and `two_phase`',
    'Abu-Issa, tables 4.7 and 6.3.',
    markdownTable(
      ['Circuit', 'Patterns', 'Coverage', 'Shift saving', 'Average saving, ordered', 'Peak saving, ordered'],
      rows,
    ),
    "Our chain holds the ports' wrapper cells too, where the thesis drives the inputs from elsewhere. So the stream's four " +
      'holes cost more coverage here, and ordering, which moves only flip-flops, has less of the chain to gain on. ' +
      'The shift saving of the thesis counts the load alone, and ours the unload too. Its peak savings do not appear: ' +
      'the peak of thousands of patterns is a rare load that a calmer generator still gives now and then.',
  ];
}

const ROTATION = [
  { circuit: 's349', width: 24, patterns: 1000, coverage: 99.27, third: 26, fourth: 31 },
  { circuit: 's444', width: 24, patterns: 3000, coverage: 95.81, third: 26, fourth: 28 },
  { circuit: 's953', width: 22, patterns: 5000, coverage: 97.28, third: 25, fourth: 29 },
  { circuit: 's1423', width: 30, patterns: 2000, coverage: 97.42, third: 35, fourth: 39 },
  { circuit: 's5378', width: 40, patterns: 36_000, coverage: 98.27, third: 21, fourth: 25 },
];

async function rotation(): Promise<string[]> {
  const rows: (string | number)[][] = [];
  for (const paper of ROTATION) {
    const { plain, third, fourth } = await compare(
      { ...paper, scan: 'count 1' },
      { third: 'generator rotational(g, degree: 3)', fourth: 'generator rotational(g, degree: 4)' },
    );
    const savings = [
      beside(paper.third, saving(plain, third, 'shift.average')),
      beside(paper.fourth, saving(plain, fourth, 'shift.average')),
    ];
    rows.push([paper.circuit, paper.patterns, coverageBeside(paper.coverage, third), ...savings]);
  }
  return [
    '## `rotational`',
    'Abu-Issa, table 5.3, one chain. Degree 4 needs 21 cells, so s349 and s444 have 24 where the thesis has fewer.',
    markdownTable(
      ['Circuit', 'Patterns', 'Coverage, degree 3', 'Shift saving, degree 3', 'Shift saving, degree 4'],
      rows,
    ),
    'The savings differ with the share of the shift activity that comes from responses, which the thesis leaves out.',
  ];
}

const MULTI_OUTPUT = [
  { circuit: 's641', width: 32, patterns: 256, select: 5, plain: 81.86, steered: 97.41 },
  { circuit: 's820', width: 32, patterns: 1024, select: 5, plain: 92.94, steered: 99.65 },
  { circuit: 's953', width: 32, patterns: 1024, select: 5, plain: 88.97, steered: 99.26 },
  { circuit: 's1196', width: 32, patterns: 1024, select: 5, plain: 88, steered: 99.52 },
  { circuit: 's1423', width: 64, patterns: 512, select: 4, plain: 96.6, steered: 99.53 },
  { circuit: 's5378', width: 64, patterns: 2048, select: 6, plain: 83.53, steered: 99.78 },
  { circuit: 's9234', width: 32, patterns: 8192, select: 6, plain: 75.08, steered: 95.75 },
  { circuit: 's13207', width: 32, patterns: 4096, select: 6, plain: 68.71, steered: 98.31 },
];

async function multiOutput(): Promise<string[]> {
  const rows: (string | number)[][] = [];
  for (const paper of MULTI_OUTPUT) {
    const { plain, steered } = await compare(
      { ...paper, scan: 'count 1' },
      { steered: `generator multi_output(g, select: ${paper.select})` },
    );
    rows.push([
      paper.circuit,
      paper.patterns,
      coverageBeside(paper.plain, plain),
      coverageBeside(paper.steered, steered),
    ]);
  }
  return [
    '## `multi_output`',
    'Abu-Issa, table 7.12, one chain.',
    markdownTable(['Circuit', 'Patterns', 'Coverage, plain', 'Coverage, multi-output'], rows),
    'The thesis leaves redundant faults out of the total and we keep them in, which costs s1423 and s5378 about one ' +
      'point, s13207 1.5 and s9234 6.5. On the large circuits its gains go beyond what we reach from 16 outputs.',
  ];
}
