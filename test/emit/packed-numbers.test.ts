import assert from 'node:assert/strict';
import fc from 'fast-check';
import { pack, unpack } from '../../engine/emit/packed-numbers.js';

describe('packed numbers', () => {
  it('come back as they were, whatever their size', () => {
    const lists = fc.integer({ min: 1, max: 32 }).chain((bits) => fc.uint32Array({ max: 2 ** bits - 1 }));
    const property = fc.property(lists, (values) => assert.deepEqual(unpack(pack(values)), [...values]));
    fc.assert(property, { seed: 1 });
  });
});
