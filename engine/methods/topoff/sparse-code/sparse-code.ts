import type { Pace } from '../../../sim/pace.js';
import type { TopoffMethod } from '../../method.js';
import { joinCubes } from '../cubes.js';
import { DEMAND_PARAMETERS, STREAM_PARAMETER, streamSourceOf, TOPOFF_MODES } from '../parameters.js';
import { SparseEncoder } from './code.js';
import { buildSparseDecoder } from './decoder.js';

export const sparseCode: TopoffMethod = {
  name: 'sparse_code',
  slot: 'topoff',
  summary: 'A code of little more than one bit for each care bit, with a decoder that does not grow with the test.',
  help:
    'The cubes are read as a partial function of the position, which is hashed into a small table. That much is ' +
    "Andreev's, whose paper stops before the code. The rest is Bistro's: each bit is the parity of the table bits " +
    'that its hash selects, and linear algebra finds the shortest table for each segment. The decoder is serial, and ' +
    'the test waits for it.',
  citation: 'A. E. Andreev, "The optimal sequence compression", preliminary version, 2005.',
  example: 'sparse_code(header: 5)',
  parameters: [
    {
      name: 'header',
      type: 'integer',
      min: 3,
      max: 10,
      default: 7,
      help: "The bits that give a table's length. One more shortens the code, and doubles the decoder.",
    },
    STREAM_PARAMETER,
    ...DEMAND_PARAMETERS,
  ],
  modes: TOPOFF_MODES,

  async encode(call, { demand, shape, pace }) {
    const cubes = await (await demand()).compacted();
    if (cubes.length === 0) {
      return undefined;
    }
    const header = call.arguments.header as number;
    const shortest = await shortestCode(new SparseEncoder(joinCubes(cubes), header), pace);
    const stream = { ...shortest, header, source: streamSourceOf(call) };
    return { cubes, build: (site) => buildSparseDecoder(site, stream, shape.channels) };
  },
};

/** Care bits come in clusters, so the length of a segment is found by trial and not from their mean density. */
async function shortestCode(encoder: SparseEncoder, pace: Pace): Promise<{ segment: number; bits: number[] }> {
  const segments = encoder.segmentsToTry();
  const codes = [];
  for (const segment of segments) {
    pace.report('Solving tables', codes.length / segments.length);
    await pace.breathe();
    codes.push({ segment, bits: encoder.encode(segment) });
  }
  return codes.reduce((best, code) => (code.bits.length < best.bits.length ? code : best));
}
