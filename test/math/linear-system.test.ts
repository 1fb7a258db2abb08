import assert from 'node:assert/strict';
import fc from 'fast-check';
import { bitLength, parity, range } from '../../engine/math/bits.js';
import { LinearSystem, rowOf } from '../../engine/math/linear-system.js';
import { Random } from '../../engine/math/random.js';

const UNKNOWNS = 6;

describe('LinearSystem', () => {
  it('takes just the equations that leave a solution, and finds the shortest', () => {
    const equation = fc.tuple(fc.bigInt(0n, 63n), fc.integer({ min: 0, max: 1 }));
    // The unknowns are spread over three words.
    const spread = (mask: bigint) =>
      range(UNKNOWNS).reduce((sum, bit) => sum | (((mask >> BigInt(bit)) & 1n) << BigInt(15 * bit)), 0n);
    const property = fc.property(fc.array(fc.array(equation, { maxLength: 3 })), (groups) => {
      const system = new LinearSystem(80);
      let solutions = range(2 ** UNKNOWNS).map(BigInt);
      for (const group of groups) {
        const left = solutions.filter((each) => group.every(([mask, value]) => parity(each & mask) === value));
        assert.equal(
          system.add(group.map(([mask, value]) => ({ row: rowOf(spread(mask), 80), value }))),
          left.length > 0,
        );
        solutions = left.length > 0 ? left : solutions;
      }
      assert.ok(solutions.map(spread).includes(system.solve()));
      assert.ok(solutions.map(spread).includes(system.solve(new Random(1)) & spread(63n)));
      assert.equal(bitLength(system.solve()), bitLength(spread(solutions[0])));
    });
    fc.assert(property, { seed: 1 });
  });
});
