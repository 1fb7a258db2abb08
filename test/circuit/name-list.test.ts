import assert from 'node:assert/strict';
import fc from 'fast-check';
import { indexOfName, nameAt, packNames, searchNames } from '../../engine/circuit/name-list.js';

describe('a list of packed names', () => {
  it('answers as an array does', () => {
    const text = (minLength) => fc.string({ unit: fc.constantFrom(...'aAb.[$\\'), minLength, maxLength: 3 });
    fc.assert(
      fc.property(fc.array(text(1)), text(0), (names, part) => {
        const list = packNames(names);
        const holders = [...names.keys()].filter((index) => names[index].toLowerCase().includes(part.toLowerCase()));
        assert.deepEqual(
          names.map((_, index) => nameAt(list, index)),
          names,
        );
        assert.equal(indexOfName(list, part) ?? -1, names.indexOf(part));
        assert.deepEqual([...searchNames(list, part)], holders);
      }),
      { numRuns: 1000 },
    );
  });
});
