import type { Outcome, Page } from './page.js';
import { figureOf, markdownTable, runSpec } from './page.js';

/** The paper's random and biased lengths, its number of states, and its coverage with an HMMP and an IMP. */
const PUBLISHED: [string, number, number, number, number, number][] = [
  ['s298', 1000, 1000, 3, 89.9, 89.3],
  ['s344', 1000, 1000, 3, 97.6, 97.6],
  ['s382', 1000, 5000, 4, 94.5, 89.8],
  ['s386', 1000, 2000, 3, 89.6, 87.0],
  ['s420.1', 5000, 1000, 3, 74.3, 73.1],
  ['s444', 1000, 5000, 4, 93.4, 88.6],
  ['s526', 1000, 5000, 5, 85.5, 83.8],
  ['s526n', 1000, 5000, 4, 84.5, 84.8],
  ['s641', 2000, 2000, 3, 88.1, 88.0],
  ['s713', 2000, 1000, 4, 83.9, 83.9],
  ['s820', 1000, 28000, 6, 84.0, 72.1],
  ['s832', 1000, 28000, 6, 82.3, 72.0],
  ['s1196', 10000, 1000, 6, 98.2, 98.0],
  ['s1238', 5000, 1000, 6, 93.7, 93.5],
  ['s1423', 2000, 5000, 6, 89.2, 77.3],
  ['s1488', 1000, 10000, 7, 97.2, 96.8],
  ['s1494', 1000, 10000, 7, 96.8, 93.6],
  ['s5378', 1000, 5000, 4, 69.6, 72.2],
  ['s13207.1', 1000, 1000, 4, 37.6, 37.3],
];

export const sequenceModels: Page = async () => {
  const rows: (string | number)[][] = [];
  for (const [name, random, biased, states, paperHmmp, paperImp] of PUBLISHED) {
    const { plain, markov, independent } = await runSpec(`
      cut c from "iscas89/${name}.bench"
      lfsr g { width 32 }
      bist plain { cut c generator g faults stuck_at(collapse: false) patterns ${random + biased} }
      bist markov extends plain { generator hmmp(g, states: ${states}, random: ${random}) }
      bist independent extends plain { generator imp(g, states: ${states}, random: ${random}) }`);
    const models = [...cells(markov, paperHmmp), ...cells(independent, paperImp)];
    rows.push([
      name,
      plain.grading.total,
      random + biased,
      states,
      coverageOf(plain),
      figureOf(plain, 'area'),
      ...models,
    ]);
  }
  const header = [
    'Circuit',
    'Faults',
    'Patterns',
    'States',
    'LFSR',
    'Area',
    'HMMP',
    'Paper',
    'Area',
    'IMP',
    'Paper',
    'Area',
  ];
  return [
    '# Learned sequence generators',
    'Coverage in percent of the uncollapsed stuck-at faults, without scan and from reset, graded on the bits that the ' +
      'hardware applies. The lengths of both phases and the number of states are those of Table 2 in Bréhélin et al., ' +
      '"Hidden Markov and Independence Models with Patterns for Sequential BIST", and so are the columns headed Paper. ' +
      'The LFSR alone gets as many patterns as both phases together. Area is all test hardware in gate equivalents: ' +
      "controller, LFSR, phase shifter, MISR, clear and the model's logic.",
    markdownTable(header, rows),
  ];
};

function cells(outcome: Outcome, published: number): (string | number)[] {
  return [coverageOf(outcome), published.toFixed(1), figureOf(outcome, 'area')];
}

function coverageOf(outcome: Outcome): string {
  return figureOf(outcome, 'coverage').toFixed(1);
}
