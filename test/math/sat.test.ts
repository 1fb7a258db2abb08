import assert from 'node:assert/strict';
import fc from 'fast-check';
import { range } from '../../engine/math/bits.js';
import { Formula } from '../../engine/math/sat/formula.js';
import { Solver } from '../../engine/math/sat/solver.js';

function solverFor(variables, clauses) {
  const formula = new Formula();
  range(variables).forEach(() => formula.addVariable());
  clauses.forEach((clause) => formula.addClause(clause));
  return new Solver(formula);
}

/** One more pigeon than holes, each in a hole of its own. */
function pigeons(holes) {
  const sits = (pigeon, hole) => 2 * (1 + pigeon * holes + hole);
  const clauses = range(holes + 1).flatMap((pigeon) => [
    range(holes).map((hole) => sits(pigeon, hole)),
    ...range(pigeon).flatMap((other) => range(holes).map((hole) => [sits(pigeon, hole) ^ 1, sits(other, hole) ^ 1])),
  ]);
  return solverFor(holes * (holes + 1), clauses);
}

describe('the SAT solver', () => {
  it('agrees with trying every assignment', () => {
    const variables = 10;
    const literal = fc.noBias(fc.nat(2 * variables + 1));
    const clause = fc.oneof(
      { arbitrary: fc.array(literal, { minLength: 3, maxLength: 4 }), weight: 60 },
      { arbitrary: fc.array(literal, { maxLength: 2 }), weight: 1 },
    );
    const answers = new Set();
    const property = fc.property(fc.array(clause, { minLength: 30, maxLength: 80, size: 'max' }), (clauses) => {
      const holds = (isTrue) => clauses.every((literals) => literals.some(isTrue));
      const isPossible = range(2 ** variables).some((bits) =>
        holds((each) => (((2 * bits) >> (each >> 1)) ^ each) & 1),
      );
      const solver = solverFor(variables, clauses);
      const answer = solver.solve(Infinity);
      answers.add(answer);
      assert.equal(answer, isPossible ? 'satisfiable' : 'unsatisfiable');
      assert.ok(!isPossible || holds((each) => solver.isTrue[each]));
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
    assert.equal(answers.size, 2);
  });

  it('gives up at its limit, and can go on from there', () => {
    const solver = pigeons(7);
    assert.deepEqual([solver.solve(100), solver.conflicts], ['unknown', 100]);
    assert.equal(solver.solve(Infinity), 'unsatisfiable');
  });
});
