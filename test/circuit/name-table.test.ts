import assert from 'node:assert/strict';
import fc from 'fast-check';
import { NameTable } from '../../engine/circuit/name-table.js';

describe('NameTable', () => {
  it('numbers names as a list that is searched does', () => {
    const name = fc.string({ unit: fc.constantFrom('a', 'b', '0', '1', 'é'), maxLength: 4 });
    fc.assert(
      fc.property(fc.array(name, { maxLength: 400, size: 'max' }), (names) => {
        const table = new NameTable();
        const list: string[] = [];
        for (const each of names) {
          assert.equal(table.find(each), list.indexOf(each));
          if (!list.includes(each)) {
            list.push(each);
          }
          assert.equal(table.intern(`(${each})`, 1, each.length + 1), list.indexOf(each));
        }
        assert.deepEqual(table.names, list);
      }),
    );
  });

  it('tells apart names whose hashes are equal', () => {
    const table = new NameTable();
    assert.deepEqual(
      ['costarring', 'liquid', 'costarring'].map((name) => table.intern(name)),
      [0, 1, 0],
    );
  });
});
