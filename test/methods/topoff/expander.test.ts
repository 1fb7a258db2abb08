import assert from 'node:assert/strict';
import { range } from '../../../engine/math/bits.js';
import { countRequirements, greedyCover, smallCover } from '../../../engine/methods/topoff/expander/cover.js';
import type { Expansion } from '../../../engine/methods/topoff/expander/networks.js';
import { linearExpansion, nonlinearExpansion } from '../../../engine/methods/topoff/expander/networks.js';
import { UNHURRIED } from '../../../engine/sim/pace.js';
import { text } from '../../support/cubes.js';

function subsetsOf(count: number, size: number): number[][] {
  return size === 0 ? [[]] : range(count).flatMap((last) => subsetsOf(last, size - 1).map((rest) => [...rest, last]));
}

function assertMeetsAll({ inputs, valueOf }: Expansion, outputs: number, strength: number) {
  for (const subset of subsetsOf(outputs, strength)) {
    const seen = new Set(range(2 ** inputs).map((input) => subset.map((output) => valueOf(output, input)).join('')));
    assert.equal(seen.size, 2 ** strength);
  }
}

describe('expanders', () => {
  it('cover four outputs in lexicographic order as worked out by hand', async () => {
    assert.equal(countRequirements(4, 2), 24);
    const cover = await greedyCover(4, 2, range(6), UNHURRIED);
    assert.equal(cover.map(text).join(' '), '0000 0111 1000 1111 x011 x100 xx01 xx10');
    assert.equal((await greedyCover(16, 3, range(560), UNHURRIED)).length, 60);
  });

  // Outputs, strength, and the cubes and inputs of Schmidt and Fišer's table 2.
  for (const [outputs, strength, cubes, inputs] of [
    [10, 2, 10, 4],
    [10, 4, 52, 6],
    [16, 3, 27, 5],
    [16, 4, 69, 7],
    [10, 5, 118, 7],
  ]) {
    it(`give any ${strength} of ${outputs} outputs any values from ${inputs} inputs`, async () => {
      assert.ok((await smallCover(outputs, strength, UNHURRIED)).length <= cubes);
      const expansion = await nonlinearExpansion(outputs, strength, UNHURRIED);
      assert.equal(expansion.inputs, inputs);
      assertMeetsAll(expansion, outputs, strength);
    });
  }

  it('are as narrow with XOR gates as the known linear codes', () => {
    for (const [outputs, strength, inputs] of [
      [8, 3, 4],
      [16, 3, 5],
      [8, 4, 6],
      [10, 4, 7],
      [15, 4, 8],
      [9, 5, 7],
    ]) {
      const expansion = linearExpansion(outputs, strength)!;
      assert.equal(expansion.inputs, inputs);
      assertMeetsAll(expansion, outputs, strength);
    }
  });

  it('fall back on XOR gates where the cover saves no input', async () => {
    assert.equal((await nonlinearExpansion(4, 3, UNHURRIED)).inputs, 3);
  });
});
