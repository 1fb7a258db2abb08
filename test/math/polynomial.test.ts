import assert from 'node:assert/strict';
import { createHash, checkPrimeSync } from 'node:crypto';
import fc from 'fast-check';
import { allOnes, range } from '../../engine/math/bits.js';
import { factorize, isIrreducible } from '../../engine/math/factorize.js';
import { stepper } from '../../engine/math/lfsr.js';
import { mersenneFactors } from '../../engine/math/mersenne.js';
import {
  degreeOf,
  divide,
  formatPolynomial,
  multiply,
  polynomialOf,
  Residues,
  tapsOf,
} from '../../engine/math/polynomial.js';
import { choosePolynomial, primitivity } from '../../engine/math/primitive.js';

function hasDivisor(polynomial) {
  for (let divisor = 2n; 2 * degreeOf(divisor) <= degreeOf(polynomial); divisor++) {
    if (divide(polynomial, divisor).remainder === 0n) {
      return true;
    }
  }
  return false;
}

function runsThroughEveryState(polynomial) {
  const next = stepper({ polynomial, form: 'internal', seed: 1n });
  let period = 1n;
  for (let state = next(1n); state !== 1n; state = next(state)) {
    period++;
  }
  return period === allOnes(degreeOf(polynomial));
}

describe('polynomials', () => {
  it('are written highest term first', () => {
    assert.equal(formatPolynomial(polynomialOf([32, 22, 2, 1])), 'x^32 + x^22 + x^2 + x + 1');
    assert.deepEqual(tapsOf(0b10011n), [4, 1]);
  });

  it('split into irreducible factors that multiply back', () => {
    const property = fc.property(fc.bigInt(2n, 1n << 22n), (polynomial) => {
      const factors = factorize(polynomial);
      assert.equal(factors.reduce(multiply), polynomial);
      assert.ok(!factors.some(hasDivisor));
      assert.equal(isIrreducible(polynomial), factors.length === 1);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('reduce by folding as by long division', () => {
    const property = fc.property(fc.bigInt(0n, 1n << 200n), (value) => {
      const modulus = polynomialOf([64, 11, 2, 1]);
      assert.equal(new Residues(modulus).reduce(value), divide(value, modulus).remainder);
    });
    fc.assert(property, { seed: 2 });
  });

  it('are primitive exactly when their register runs through every state', () => {
    for (let polynomial = 5n; polynomial < 1n << 11n; polynomial += 2n) {
      assert.equal(primitivity(polynomial) === 'primitive', runsThroughEveryState(polynomial), `${polynomial}`);
    }
  });

  it('of the form x^n + x + 1 are primitive at the published degrees', () => {
    const degrees = range(257).filter((n) => n >= 2 && primitivity(polynomialOf([n, 1])) === 'primitive');
    assert.deepEqual(degrees, [2, 3, 4, 6, 7, 15, 22, 60, 63, 127, 153]);
  });

  it('are unproved past the known factors, unless 2^n − 1 is prime', () => {
    assert.equal(primitivity(polynomialOf([532, 1])), 'unproved');
    assert.equal(primitivity(polynomialOf([521, 32])), 'primitive');
    assert.equal(primitivity(polynomialOf([300, 1])), 'not primitive');
  });

  it('are proved with every prime factor of 2^n − 1, up to 256', () => {
    for (let n = 2; n <= 256; n++) {
      const { primes, complete } = mersenneFactors(n);
      let rest = allOnes(n);
      for (const prime of primes) {
        assert.ok(checkPrimeSync(prime) && rest % prime === 0n, `${prime} in 2^${n} − 1`);
        while (rest % prime === 0n) {
          rest /= prime;
        }
      }
      assert.ok(complete && rest === 1n);
    }
  });

  it('are chosen primitive for every width up to 256, and always the same', () => {
    const chosen = range(255).map((index) => choosePolynomial(index + 2));
    chosen.forEach((polynomial, index) => {
      assert.equal(degreeOf(polynomial), index + 2);
      assert.equal(primitivity(polynomial), 'primitive');
    });
    assert.equal(createHash('sha256').update(chosen.join()).digest('hex').slice(0, 16), '1ca68dbb5c98b9b3');
  });
});
