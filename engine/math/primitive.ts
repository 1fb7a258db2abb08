import { allOnes } from './bits.js';
import { hasSmallFactor, isIrreducible } from './factorize.js';
import { mersenneFactors } from './mersenne.js';
import { degreeOf, polynomialOf, Residues } from './polynomial.js';
import { Random } from './random.js';

export const MIN_WIDTH = 2;
export const MAX_WIDTH = 1024;

/** `unproved`: irreducible and passing every test that the known factors of 2^n − 1 allow, but some are not known. */
export type Primitivity = 'primitive' | 'not primitive' | 'unproved';

const verdicts = new Map<bigint, Primitivity>();
const chosen = new Map<number, bigint>();

/** Whether an LFSR with this polynomial runs through all 2^n − 1 states. */
export function primitivity(polynomial: bigint): Primitivity {
  const verdict = verdicts.get(polynomial) ?? testPrimitivity(polynomial);
  verdicts.set(polynomial, verdict);
  return verdict;
}

/**
 * The polynomial that `width` stands for. Users' signatures depend on it, so it must never change.
 *
 * It has five terms with the taps spread out, since a trinomial ties triples of nearby bits together. One tap is at
 * C1, which the low-power generators need.
 */
export function choosePolynomial(width: number): bigint {
  const polynomial = chosen.get(width) ?? searchPolynomial(width);
  chosen.set(width, polynomial);
  return polynomial;
}

/** The least k for which an irreducible polynomial divides x^k + 1; undefined where that cannot be proved. */
export function orderOf(irreducible: bigint): bigint | undefined {
  const residues = new Residues(irreducible);
  const { primes, complete } = mersenneFactors(residues.degree);
  if (!complete) {
    return undefined;
  }
  let order = allOnes(residues.degree);
  for (const prime of primes) {
    while (order % prime === 0n && residues.powerOfX(order / prime) === 1n) {
      order /= prime;
    }
  }
  return order;
}

function testPrimitivity(polynomial: bigint): Primitivity {
  if (polynomial % 2n === 0n || !isIrreducible(polynomial)) {
    return 'not primitive';
  }
  const degree = degreeOf(polynomial);
  const residues = new Residues(polynomial);
  const { primes, complete } = mersenneFactors(degree);
  if (primes.some((prime) => residues.powerOfX(allOnes(degree) / prime) === 1n)) {
    return 'not primitive';
  }
  return complete ? 'primitive' : 'unproved';
}

/** Below this width there are too few five-term polynomials, and x^n + x + 1 is primitive. */
const FIRST_PENTANOMIAL = 5;
const PENTANOMIAL_TRIES_PER_CELL = 32;

function searchPolynomial(width: number): bigint {
  if (width < FIRST_PENTANOMIAL) {
    return polynomialOf([width, 1]);
  }
  const random = new Random(width);
  for (let attempt = 0; ; attempt++) {
    // Where no five-term polynomial turns up, seven terms are tried.
    const freeTaps = attempt < PENTANOMIAL_TRIES_PER_CELL * width ? 2 : 4;
    const taps = random.distinct(freeTaps, width - 2).map((tap) => tap + 2);
    if (!isSpread(taps, width) || hasSmallFactor([width, ...taps, 1, 0])) {
      continue;
    }
    const polynomial = polynomialOf([width, ...taps, 1]);
    if (testPrimitivity(polynomial) !== 'not primitive') {
      return polynomial;
    }
  }
}

function isSpread(taps: number[], width: number): boolean {
  const stops = [1, ...taps, width];
  return stops.slice(1).every((stop, index) => stop - stops[index] >= Math.floor(width / 12));
}
