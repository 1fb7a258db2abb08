import type { Cube } from '../../../atpg/cube.js';
import { refuse } from '../../../circuit/problem.js';
import type { Call } from '../../declaration.js';
import type { TopoffMethod } from '../../method.js';
import { joinCubes } from '../cubes.js';
import { DEMAND_PARAMETERS, STREAM_PARAMETER, streamSourceOf, TOPOFF_MODES } from '../parameters.js';
import type { Encoding, TopoffSite } from '../site.js';
import { buildBlockDecoder } from './decoder.js';
import { evolveCode } from './evolution.js';
import type { BlockCode } from './matching.js';
import { blocksOf, Covering, encodeBlocks, nineCodeFor } from './matching.js';

export const blockCode: TopoffMethod = {
  name: 'block_code',
  slot: 'topoff',
  summary: 'A Huffman code over matching vectors that an evolutionary search finds for these cubes.',
  help:
    'The cubes are cut into blocks. Each block is sent as the codeword of a template that matches it, and then its ' +
    'bits where the template leaves them open. The templates are logic in the decoder, so they count in area and not ' +
    'in storage. The decoder takes a clock for each bit of a codeword and of a block, and the test waits for it.',
  citation: 'I. Polian, A. Czutro, B. Becker, "Evolutionary Optimization in Code-Based Test Compression", DATE 2005.',
  example: 'block_code()',
  parameters: [
    { name: 'length', type: 'integer', min: 2, max: 32, default: 12, help: 'The bits in a block.' },
    { name: 'vectors', type: 'integer', min: 2, max: 256, default: 64, help: 'The most matching vectors.' },
    {
      name: 'evaluations',
      type: 'integer',
      min: 10,
      max: 10_000_000,
      default: 30_000,
      fixed: true,
      help: 'The most codes that the search tries.',
    },
    STREAM_PARAMETER,
    ...DEMAND_PARAMETERS,
  ],
  modes: TOPOFF_MODES,
  encode(call, site) {
    const options = { vectors: call.arguments.vectors as number, evaluations: call.arguments.evaluations as number };
    return encode(call, site, (blocks) => evolveCode(blocks, options, site.pace));
  },
};

export const nineCode: TopoffMethod = {
  name: 'nine_code',
  slot: 'topoff',
  summary: '9C: a block code of nine fixed matching vectors.',
  help:
    'The cubes are cut into blocks, and each half of a block is sent as all zeros, as all ones, or bit by bit. The ' +
    'nine codewords are fixed, or a Huffman code for these cubes. The decoder is that of block_code, for which this ' +
    'is the baseline, and the test waits for it.',
  citation:
    'M. Tehranipour, M. Nourani, K. Chakrabarty, "Nine-Coded Compression Technique with Application to Reduced ' +
    'Pin-Count Testing and Flexible On-Chip Decompression", DATE 2004.',
  example: 'nine_code(huffman: true)',
  parameters: [
    { name: 'length', type: 'integer', min: 2, max: 32, default: 8, help: 'The bits in a block, an even number.' },
    { name: 'huffman', type: 'boolean', default: false, help: 'Fit the codewords to these cubes.' },
    STREAM_PARAMETER,
    ...DEMAND_PARAMETERS,
  ],
  modes: TOPOFF_MODES,
  quick: true,
  encode(call, site) {
    const length = call.arguments.length as number;
    if (length % 2 === 1) {
      refuse(call.at, `9C cuts a block in halves, so its length must be even. Write ${length - 1} or ${length + 1}.`);
    }
    const fixed = nineCodeFor(length);
    return encode(call, site, (blocks) =>
      call.arguments.huffman ? new Covering(blocks).huffmanCode(fixed.vectors) : fixed,
    );
  },
};

async function encode(
  call: Call,
  site: TopoffSite,
  chooseCode: (blocks: Cube[]) => BlockCode | Promise<BlockCode>,
): Promise<Encoding | undefined> {
  const cubes = await (await site.demand()).compacted();
  if (cubes.length === 0) {
    return undefined;
  }
  const blocks = blocksOf(joinCubes(cubes), call.arguments.length as number);
  const code = await chooseCode(blocks);
  const stream = { code, bits: encodeBlocks(blocks, code), source: streamSourceOf(call) };
  return { cubes, build: (decoder) => buildBlockDecoder(decoder, stream, site.shape.channels) };
}
