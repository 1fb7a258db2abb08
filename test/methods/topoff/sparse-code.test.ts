import assert from 'node:assert/strict';
import { range } from '../../../engine/math/bits.js';
import { countCareBits } from '../../../engine/methods/topoff/cubes.js';
import { HashStream, SparseEncoder } from '../../../engine/methods/topoff/sparse-code/code.js';
import { buildSparseDecoder } from '../../../engine/methods/topoff/sparse-code/decoder.js';
import { contains, cube, randomCube, text } from '../../support/cubes.js';
import { decode } from '../../support/decoders.js';

function roundTrip(data: Uint8Array, header: number, segment: number) {
  const bits = new SparseEncoder(data, header).encode(segment);
  const { bits: decoded } = decode(
    (site) => buildSparseDecoder(site, { header, segment, bits, source: 'rom' }, 1),
    data.length,
  );
  return { bits, decoded };
}

describe('the sparse code', () => {
  it('hashes, codes and decodes the golden vector', () => {
    const stream = new HashStream(14);
    assert.deepEqual(
      range(4).map(() => [stream.hash, stream.step()][0]),
      [0x0998n, 0x1330n, 0x2661n, 0x0cc3n],
    );
    const { bits, decoded } = roundTrip(cube('1*0**1*0*1**0**1'), 4, 16);
    assert.deepEqual([text(bits), text(decoded)], ['11100111011', '1100010001010011']);
  });

  it('sends a segment that no table fits behind the escape, and goes on', () => {
    const data = cube(`${text(randomCube(20, 1))}1XXX0XXXXXXXXXXX1XXX`);
    const { bits, decoded } = roundTrip(data, 3, 20);
    assert.deepEqual(bits.slice(0, 23), [1, 1, 1, ...data.subarray(0, 20)]);
    assert.ok(contains(decoded, data) && bits.length < 40);
  });

  it('takes 1.06 bits for each care bit of random data with a header of 8', () => {
    const data = randomCube(2 ** 17, 1 / 8);
    const ratio = new SparseEncoder(data, 8).encode(128 * 8).length / countCareBits([data]);
    assert.ok(Math.abs(ratio - 1.06) <= 0.01, `${ratio}`);
  });
});
