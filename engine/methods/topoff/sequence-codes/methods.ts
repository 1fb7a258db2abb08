import { refuse } from '../../../circuit/problem.js';
import { formatCount } from '../../../circuit/wording.js';
import type { Vector } from '../../../sim/sequential/sequence.js';
import type { Call, Parameter } from '../../declaration.js';
import type { TestSite } from '../../generator-site.js';
import type { CodedSequence, SequenceMethod } from '../../method.js';
import { buildDecoder, plainDecoder, readBits, readRuns, smallestDecoder } from './decoder.js';
import { fillForCoding } from './fill.js';
import type { CodeKind, PrefixCode } from './prefix-code.js';
import { codedBits, entropyOf, prefixCodeOf, streamOf } from './prefix-code.js';
import type { RunLengthCode } from './run-length.js';
import { runLengthCode, runsOf, TOKEN_BITS } from './run-length.js';

const CITATION =
  'V. Iyengar, K. Chakrabarty and B. T. Murray, "Deterministic Built-in Pattern Generation for Sequential Circuits", ' +
  'Journal of Electronic Testing, 1999.';

const FLOW =
  'The sequence comes from sequential test generation for the faults that the random patterns leave, or from a file. ' +
  'The decoder reads a bit of the ROM on each clock, and the CUT and the MISR advance only on a decoded vector, so the ' +
  'vectors do not come at speed. Several CUTs can share the decoder, and a core with no netlist needs only its responses.';

const PARAMETERS: Parameter[] = [
  {
    name: 'run_length',
    type: 'boolean',
    default: false,
    help: 'Store the coded bits as runs of up to 8, in 3 bits each.',
  },
  {
    name: 'sequences',
    type: 'file',
    optional: true,
    help: 'Your own test, a row of inputs for each clock, in place of test generation.',
  },
  {
    name: 'reencode',
    type: 'boolean',
    default: true,
    help: "Anneal the codes of the decoder's states, and keep them if it gets smaller.",
  },
];

export const huffman: SequenceMethod = {
  name: 'huffman',
  slot: 'topoff',
  summary: 'An exact test sequence for a circuit without scan, Huffman-coded in ROM.',
  help: `A circuit with few inputs needs the same vectors again and again, and the commonest get the shortest codewords. ${FLOW}`,
  citation: CITATION,
  example: 'huffman(run_length: true)',
  parameters: PARAMETERS,
  modes: ['non-scan'],
  code: (call, cubes, site) => code('huffman', call, cubes, site),
};

export const comma: SequenceMethod = {
  name: 'comma',
  slot: 'topoff',
  summary: 'An exact test sequence for a circuit without scan, comma-coded in ROM.',
  help: `The vector of rank i is i − 1 ones and a zero, so the decoder is a counter and a table. It suits counts that fall steeply. ${FLOW}`,
  citation: CITATION,
  example: 'comma()',
  parameters: PARAMETERS,
  modes: ['non-scan'],
  code: (call, cubes, site) => code('comma', call, cubes, site),
};

const MOST_VECTORS = 4096;
const MOST_BITS = 2 ** 20;
const MOST_REENCODED = 64;

async function code(kind: CodeKind, call: Call, cubes: Vector[], site: TestSite): Promise<CodedSequence> {
  const vectors = fillForCoding(cubes);
  const prefixCode = prefixCodeOf(vectors, kind);
  checkSize(call, prefixCode, site);
  const stream = streamOf(prefixCode);
  const runs = call.arguments.run_length ? shorterRuns(call, stream, site) : undefined;
  const reencodes = call.arguments.reencode && prefixCode.vectors.length <= MOST_REENCODED;
  const logic = reencodes ? await smallestDecoder(prefixCode, kind, site.pace) : plainDecoder(prefixCode, kind);
  return {
    vectors,
    distinct: prefixCode.vectors.length,
    entropy: entropyOf(prefixCode),
    build: (place) => buildDecoder(place, logic, runs ? readRuns(place, runs) : readBits(place, stream)),
  };
}

function checkSize(call: Call, prefixCode: PrefixCode, { problems }: TestSite): void {
  const { vectors, ranks } = prefixCode;
  const [bits, raw] = [codedBits(prefixCode), ranks.length * vectors[0].length];
  const [distinct, all, coded] = [vectors.length, ranks.length, bits].map(formatCount);
  const cause = `${distinct} of the ${all} vectors are distinct, and ${call.method} codes them in ${coded} bits`;
  const wayOut = call.method === 'comma' ? 'Use huffman(), or' : 'Use';
  if (vectors.length > MOST_VECTORS || bits > MOST_BITS) {
    refuse(call.at, `${cause}: too much for a decoder and its ROM. ${wayOut} a shorter sequence.`);
  }
  if (bits > raw || (2 * vectors.length > ranks.length && vectors.length > MOST_REENCODED)) {
    const loss =
      bits > raw
        ? `, more than the ${formatCount(raw)} that they take uncoded`
        : ', so most of the test stands in the decoder';
    problems.push({
      severity: 'warning',
      message: `${cause}${loss}. ${wayOut} more random patterns first.`,
      at: call.at,
    });
  }
}

function shorterRuns(call: Call, stream: string, { problems }: TestSite): RunLengthCode | undefined {
  const runs = runLengthCode(runsOf(stream));
  const bits = TOKEN_BITS * runs.tokens.length;
  if (bits < stream.length) {
    return runs;
  }
  const message = `Runs would take ${bits} bits in place of ${stream.length}, so the run-length layer is left out.`;
  problems.push({ severity: 'info', message, at: call.at });
  return undefined;
}
