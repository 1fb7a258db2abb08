import { formatMetric } from '../../engine/flow/metrics.js';
import type { Outline } from '../../engine/flow/results.js';
import { indexBits } from '../../engine/math/bits.js';
import { smallCover } from '../../engine/methods/topoff/expander/cover.js';
import { linearExpansion } from '../../engine/methods/topoff/expander/networks.js';
import { UNHURRIED } from '../../engine/sim/pace.js';
import type { Outcome } from './page.js';
import { figureOf, markdownTable, runSpec } from './page.js';

export const CHAINS = 32;
const CIRCUITS = ['s1423', 's5378', 's9234', 's13207', 's15850', 's38417', 's38584'];

export const CALLS = [
  'reseeding()',
  'folding_seeds()',
  'folding_seeds(seeds: plain)',
  'seed_search()',
  'binary_machine()',
  'bit_flipping()',
  'block_code()',
  'nine_code(huffman: true)',
  'nine_code()',
  'sparse_code()',
  'expander(r: 4)',
  'expander(r: 4, code: linear)',
];

interface Row {
  call: string;
  outline: Outline;
  testCoverage: number;
  /** Testable faults. */
  missed: number;
}

/** Every top-off method on the larger ISCAS'89 circuits. */
export async function topoff(): Promise<string[]> {
  const runs = new Map<string, Row[]>();
  for (const circuit of CIRCUITS) {
    runs.set(circuit, await runCircuit(circuit));
  }
  const all = [...runs.values()];
  return [
    '# Top-off methods compared',
    `Full scan with ${CHAINS} chains, the default LFSR, 10,000 random patterns, collapsed stuck-at faults, and each ` +
      "method's defaults. Coverage is graded on the bits that the decoder's gates put out. Care bits are those of the " +
      'cubes that a method encodes. Decoder area is in gate equivalents, its ROM included. [Top-off](../topoff.md) ' +
      'describes the methods.',
    '## Over all circuits',
    'Bits, area and cycles are summed. Added cycles are those beyond the random patterns alone.',
    markdownTable(
      [
        'Method',
        'Testable faults missed',
        'Stored bits',
        'Bits per care bit',
        'Most on one circuit',
        'Decoder area',
        'Added cycles',
      ],
      CALLS.map((_, index) => summaryOf(all.map((rows) => [rows[0], rows[index + 1]]))),
    ),
    logicCompared(runs),
    ...[...runs].flatMap(([circuit, rows]) => [
      `## ${circuit}`,
      markdownTable(
        [
          'Method',
          'Test coverage',
          'Missed',
          'Patterns',
          'Care bits',
          'Stored bits',
          'Bits per care bit',
          'Decoder area',
          'Cycles',
        ],
        rows.map(lineOf),
      ),
    ]),
    ...(await expanderWidths()),
  ];
}

async function runCircuit(circuit: string): Promise<Row[]> {
  const outcomes = await runSpec(
    `cut c from "iscas89/${circuit}.bench"
    scan s for c { count ${CHAINS} }
    bist random { scan s }
    ${CALLS.map((call, index) => `bist m${index} extends random { topoff ${call} }`).join('\n')}`,
    'thorough',
  );
  return Object.values(outcomes).map((outcome, index) => ({
    call: index === 0 ? 'none' : `\`${CALLS[index - 1]}\``,
    outline: outcome.outline,
    testCoverage: figureOf(outcome, 'test_coverage'),
    missed: testableMissed(outcome),
  }));
}

function logicCompared(runs: Map<string, Row[]>): string {
  const areaIn = (rows: Row[], call: string): number => decoderArea(rows[1 + CALLS.indexOf(call)].outline);
  const larger = [...runs].filter(([, rows]) => areaIn(rows, 'binary_machine()') > areaIn(rows, 'bit_flipping()'));
  return (
    "`binary_machine` keeps what the cubes have in common, which `bit_flipping` loses by adding the generator's bits, " +
    'but it pays for a data register. So it is the larger of the two where there are few care bits: on ' +
    `${larger.map(([circuit]) => circuit).join(' and ') || 'none of these circuits'}.`
  );
}

export function testableMissed({ grading, classification }: Outcome): number {
  return grading.total - grading.detected - (classification?.redundant ?? 0);
}

function lineOf({ call, outline, testCoverage, missed }: Row): (string | number)[] {
  const { patterns = 0, careBits = 0 } = outline.topoff ?? {};
  const stored = [careBits, outline.storage, ratio(outline.storage / careBits)];
  return [
    call,
    formatMetric('test_coverage', testCoverage),
    missed,
    patterns,
    ...stored,
    decoderArea(outline),
    outline.cycles,
  ];
}

function summaryOf(pairs: [Row, Row][]): (string | number)[] {
  const sum = (figure: (row: Row, random: Row) => number): number =>
    pairs.reduce((total, [random, row]) => total + figure(row, random), 0);
  const bits = sum(({ outline }) => outline.storage);
  const ratios = pairs.map(([, { outline }]) => (outline.topoff ? outline.storage / outline.topoff.careBits : 0));
  return [
    pairs[0][1].call,
    sum(({ missed }) => missed),
    bits,
    ratio(bits / sum(({ outline }) => outline.topoff?.careBits ?? 0)),
    ratio(Math.max(...ratios)),
    sum(({ outline }) => decoderArea(outline)),
    sum(({ outline }, random) => outline.cycles - random.outline.cycles),
  ];
}

/** With the gates that change the channels over to it. */
function decoderArea({ blocks }: Outline): number {
  return Math.round(
    blocks.reduce((sum, { name, area }) => (name === 'decoder' || name === 'topoff' ? sum + area : sum), 0),
  );
}

function ratio(value: number): string {
  return value > 0 ? value.toFixed(2) : '–';
}

/** Table 2 of Schmidt and Fišer: for each number of outputs, the cubes in a cover at r = 2, 3 and so on. */
const PUBLISHED_COVERS: Record<number, number[]> = {
  10: [10, 21, 52, 118, 215],
  16: [12, 27, 69, 165, 365],
  20: [12, 30, 74, 194, 443],
  24: [14, 34, 84, 211, 513],
  28: [14, 35, 92, 231, 569],
  30: [14, 37, 97, 244, 596],
  32: [14, 37, 98, 248],
};

async function expanderWidths(): Promise<string[]> {
  const sized = (cubes: number): string => `${indexBits(cubes)} (${cubes})`;
  const rows: string[][] = [];
  for (const [outputs, published] of Object.entries(PUBLISHED_COVERS)) {
    const cells = [outputs, '', '', '', '', ''];
    for (const [index, cubes] of published.entries()) {
      const cover = await smallCover(Number(outputs), index + 2, UNHURRIED);
      cells[index + 1] =
        `${sized(cubes)} / ${sized(cover.length)} / ${linearExpansion(Number(outputs), index + 2)?.inputs ?? '–'}`;
    }
    rows.push(cells);
  }
  return [
    '## Expander widths',
    "Each cell holds the inputs that an expander needs: in Schmidt and Fišer's table 2, then ours, then ours with " +
      "`code: linear`. The cover's cubes stand in brackets. A dash is a linear expander of over 16 inputs, which is not built.",
    markdownTable(['Chains', ...[2, 3, 4, 5, 6].map((r) => `r = ${r}`)], rows),
  ];
}
