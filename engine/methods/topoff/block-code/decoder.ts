import { X } from '../../../atpg/cube.js';
import type { Decoder, DecoderSite, StreamSource } from '../../../hardware/decoder.js';
import { countSteps, gatherSlices, readStream } from '../../../hardware/decoder.js';
import { and, bit, concat, constant, mux, not, or, slice, ZERO } from '../../../hardware/expression.js';
import { PartialLogic } from '../../../hardware/partial-logic.js';
import { indexBits, range } from '../../../math/bits.js';
import type { BlockCode } from './matching.js';

export interface CodedStream {
  code: BlockCode;
  bits: number[];
  source: StreamSource;
}

/** A step for each bit of a codeword, down the code's tree, and then a step for each position of its vector. */
export function buildBlockDecoder(site: DecoderSite, { code, bits, source }: CodedStream, channels: number): Decoder {
  const { block, restart, step } = site;
  const vectors = code.vectors.filter((_, index) => code.codewords[index] !== '');
  const codewords = code.codewords.filter((codeword) => codeword !== '');
  const width = Math.max(1, indexBits(codewords.length));

  const emitting = block.register('emitting', 1);
  const node = block.register('node', width, { comment: 'A node of the tree or, while emitting, a matching vector.' });
  const position = countSteps(site, 'position', vectors[0].length, emitting);
  const symbol = vectorLogic(vectors, position.count.width, width).build(
    block,
    'symbol',
    block.wire('symbol_index', concat([position.count, node])),
  );
  const [isSent, fixed] = [bit(symbol, 0), bit(symbol, 1)];
  const input = readStream(site, source, { width: 1, words: bits.map(BigInt) }, or(not(emitting), isSent));
  const branch = treeLogic(codewords, width).build(block, 'branch', block.wire('branch_index', concat([input, node])));

  const reading = and(step, not(emitting));
  const starts = block.wire('codeword_starts', or(restart, and(step, emitting, position.last)));
  block.update(emitting, { when: starts, value: ZERO }, { when: reading, value: bit(branch, 0) });
  block.update(node, { when: starts, value: constant(width, 0) }, { when: reading, value: slice(branch, 1, width) });
  return gatherSlices(site, channels, block.wire('decoded_bit', mux(isSent, input, fixed)), emitting);
}

/** From a position and a vector above it: whether the bit is sent, and its value if it is not. */
function vectorLogic(vectors: Uint8Array[], positionBits: number, width: number): PartialLogic {
  const rows = vectors.flatMap((vector, index) => [...vector.keys()].map((at) => (index << positionBits) | at));
  const symbols = vectors.flatMap((vector) => [...vector]);
  const logic = new PartialLogic(positionBits + width, rows);
  logic.addOutput((row) => Number(symbols[row] === X));
  logic.addOutput((row) => symbols[row]);
  return logic;
}

/** From a bit and a node above it: whether that ends a codeword, and then its vector or else the next node. */
function treeLogic(codewords: string[], width: number): PartialLogic {
  const inner = [
    ...new Set(codewords.flatMap((codeword) => range(codeword.length).map((end) => codeword.slice(0, end)))),
  ];
  const branches = inner.flatMap((prefix) => [`${prefix}0`, `${prefix}1`]);
  const targets = branches.map((path) =>
    codewords.includes(path) ? 2 * codewords.indexOf(path) + 1 : 2 * inner.indexOf(path),
  );
  const logic = new PartialLogic(1 + width, range(branches.length));
  for (const output of range(1 + width)) {
    logic.addOutput((row) => (targets[row] < 0 ? X : (targets[row] >> output) & 1));
  }
  return logic;
}
