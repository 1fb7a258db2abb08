import { range } from './bits.js';
import { degreeOf, divide, gcd, Residues, X } from './polynomial.js';
import { Random } from './random.js';

/** The irreducible factors of a polynomial over GF(2), smallest first, each as often as it divides. */
export function factorize(polynomial: bigint): bigint[] {
  const factors: bigint[] = [];
  const residues = new Residues(polynomial);
  let rest = polynomial;
  let frobenius = X;
  // x^(2^d) + x is the product of the irreducible polynomials whose degree divides d.
  for (let degree = 1; 2 * degree <= degreeOf(rest); degree++) {
    frobenius = residues.square(frobenius);
    for (let product = gcd(rest, frobenius ^ X); product !== 1n; product = gcd(rest, product)) {
      factors.push(...splitEqualDegrees(product, degree));
      rest = divide(rest, product).quotient;
    }
  }
  if (rest !== 1n) {
    factors.push(rest);
  }
  return factors.sort((a, b) => Number(a - b));
}

/** Rabin's test. */
export function isIrreducible(polynomial: bigint): boolean {
  const residues = new Residues(polynomial);
  const { degree } = residues;
  const subfields: bigint[] = [];
  let frobenius = X;
  for (let round = 1; round < degree; round++) {
    frobenius = residues.square(frobenius);
    if (degree % round === 0) {
      subfields.push(frobenius ^ X);
    }
  }
  const splitsInField = degree >= 1 && residues.square(frobenius) === residues.reduce(X);
  return splitsInField && subfields.every((subfield) => gcd(polynomial, subfield) === 1n);
}

const SIEVE_DEGREE = 9;
let sieve: { degree: number; powersOfX: number[] }[] | undefined;

/** A quick way to refuse most sparse polynomials, given by their exponents: nine in ten have a small factor. */
export function hasSmallFactor(exponents: number[]): boolean {
  sieve ??= range(2 ** SIEVE_DEGREE)
    .map((index) => BigInt(2 * index + 1))
    .filter(isIrreducible)
    .map((factor) => ({ degree: degreeOf(factor), powersOfX: cycleOfX(new Residues(factor)) }));
  const ownDegree = Math.max(...exponents);
  return sieve.some(({ degree, powersOfX }) => {
    const remainder = exponents.reduce((sum, exponent) => sum ^ powersOfX[exponent % powersOfX.length], 0);
    return remainder === 0 && degree < ownDegree;
  });
}

function cycleOfX(residues: Residues): number[] {
  const powers = [1];
  for (let power = residues.timesX(1n); power !== 1n; power = residues.timesX(power)) {
    powers.push(Number(power));
  }
  return powers;
}

/** Cantor and Zassenhaus: the trace of a random residue is 0 modulo about half of the factors. */
function splitEqualDegrees(product: bigint, degree: number, random = new Random(degree)): bigint[] {
  if (degreeOf(product) === degree) {
    return [product];
  }
  const residues = new Residues(product);
  for (;;) {
    const part = gcd(product, trace(residues, random.bits(residues.degree), degree));
    if (part !== 1n && part !== product) {
      const otherPart = divide(product, part).quotient;
      return [part, otherPart].flatMap((each) => splitEqualDegrees(each, degree, random));
    }
  }
}

function trace(residues: Residues, residue: bigint, degree: number): bigint {
  let sum = 0n;
  let conjugate = residue;
  for (let round = 0; round < degree; round++) {
    sum ^= conjugate;
    conjugate = residues.square(conjugate);
  }
  return sum;
}
