import assert from 'node:assert/strict';
import fc from 'fast-check';
import { range } from '../../../engine/math/bits.js';
import { canonicalCode, huffmanLengths } from '../../../engine/math/huffman.js';
import { Random } from '../../../engine/math/random.js';
import { buildBlockDecoder } from '../../../engine/methods/topoff/block-code/decoder.js';
import { evolveCode, prune } from '../../../engine/methods/topoff/block-code/evolution.js';
import { blocksOf, Covering, encodeBlocks, nineCodeFor } from '../../../engine/methods/topoff/block-code/matching.js';
import { UNHURRIED } from '../../../engine/sim/pace.js';
import { cube, randomCube, text } from '../../support/cubes.js';
import { decode } from '../../support/decoders.js';

const EXAMPLE = blocksOf(cube('1111'.repeat(5) + '1110'.repeat(3) + '0000'.repeat(2)), 4);

describe('block codes', () => {
  it("takes 20 bits for the paper's example, and 18 without one of its vectors", () => {
    const covering = new Covering(EXAMPLE);
    const vectors = ['111U', '1110', '0000'].map(cube);
    assert.deepEqual(covering.huffmanCode(vectors).codewords, ['0', '10', '11']);
    assert.equal(covering.bits(vectors), 20);
    assert.deepEqual(prune([cube('UUUU'), ...vectors], covering).map(text), ['xxxx', '111x', '0000']);
    assert.equal(covering.bits(['111U', '0000'].map(cube)), 18);
  });

  it('finds the 15 bits that the example can be coded in', async () => {
    const code = await evolveCode(EXAMPLE, { vectors: 4, evaluations: 30_000 }, UNHURRIED);
    assert.equal(encodeBlocks(EXAMPLE, code).length, 15);
  });

  it('codes blocks in 9C as its table says', () => {
    const coded = { 111100: '11010100', 111011: '11010011', 111000: '11001', 110100: '1111110100', 110000: '11101110' };
    for (const [block, bits] of Object.entries(coded)) {
      assert.equal(text(encodeBlocks([cube(block)], nineCodeFor(6))), bits);
    }
    const all = range(64).map((value) => cube(value.toString(2).padStart(6, '0')));
    assert.equal(encodeBlocks(all, nineCodeFor(6)).length, 565);
    assert.equal(new Covering(all).bits(nineCodeFor(6).vectors), 426);
  });

  it('decodes in a step for each bit of a codeword and of a block', () => {
    const code = nineCodeFor(6);
    const bits = encodeBlocks(['111100', 'XX0XXX', '110100'].map(cube), code);
    const decoded = decode((site) => buildBlockDecoder(site, { code, bits, source: 'rom' }, 9), 2);
    assert.deepEqual([text(decoded.bits), decoded.steps], ['111100000000110100', 5 + 1 + 4 + 18]);
  });

  it('counts the bits that the plain encoder writes', () => {
    const property = fc.property(fc.nat(), (seed) => {
      const random = new Random(seed);
      const blocks = blocksOf(randomCube(1 + random.below(700), 0.4, random), 5);
      const vectors = [...range(random.below(9)).map(() => randomCube(5, 0.7, random)), cube('UUUUU')];
      const covering = new Covering(blocks);
      assert.equal(covering.bits(vectors), encodeBlocks(blocks, covering.huffmanCode(vectors)).length);
    });
    fc.assert(property, { seed: 1 });
  });

  it('evolves a code well ahead of 9C with Huffman on random data', async () => {
    const data = randomCube(12_000, 0.3);
    const rate = (bits: number) => 100 - (100 * bits) / data.length;
    const nine = rate(new Covering(blocksOf(data, 8)).bits(nineCodeFor(8).vectors));
    const code = await evolveCode(blocksOf(data, 12), { vectors: 64, evaluations: 10_000 }, UNHURRIED);
    assert.ok(rate(encodeBlocks(blocksOf(data, 12), code).length) > nine + 15);
  });
});

describe('Huffman codes', () => {
  it('are free of prefixes, and as short as joining the two lightest makes them', () => {
    const property = fc.property(fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 2 }), (counts) => {
      const codewords = canonicalCode(huffmanLengths(counts));
      assert.ok(
        codewords.every((word, index) => codewords.every((other, at) => at === index || !other.startsWith(word))),
      );
      let least = 0;
      for (const nodes = [...counts]; nodes.length > 1; least += nodes.at(-1)!) {
        nodes.push(nodes.sort((a, b) => b - a).pop()! + nodes.pop()!);
      }
      assert.equal(
        counts.reduce((sum, count, index) => sum + count * codewords[index].length, 0),
        least,
      );
    });
    fc.assert(property, { seed: 1 });
    assert.deepEqual(canonicalCode(huffmanLengths([0, 7, 0])), ['', '0', '']);
  });
});
