/** Polynomials over GF(2). Bit t of the bigint is the coefficient of x^t. */
import { allOnes, bitLength, onesOf, unit, vectorOf } from './bits.js';

export const X = 2n;

/** 1 + Σ x^t over the taps. */
export function polynomialOf(taps: readonly number[]): bigint {
  return vectorOf(taps) | 1n;
}

/** The exponents above 0, highest first. */
export function tapsOf(polynomial: bigint): number[] {
  return onesOf(polynomial & ~1n).reverse();
}

/** −1 for the zero polynomial. */
export function degreeOf(polynomial: bigint): number {
  return bitLength(polynomial) - 1;
}

/** `x^4 + x + 1`. */
export function formatPolynomial(polynomial: bigint): string {
  const terms = onesOf(polynomial).map((exponent) => ['1', 'x'][exponent] ?? `x^${exponent}`);
  return terms.reverse().join(' + ') || '0';
}

/** x^n · p(1/x): the same register with its taps counted from the other end. */
export function reciprocal(polynomial: bigint): bigint {
  const degree = degreeOf(polynomial);
  return vectorOf(onesOf(polynomial).map((exponent) => degree - exponent));
}

export function multiply(a: bigint, b: bigint): bigint {
  return timesTerms(a, onesOf(b));
}

export function divide(dividend: bigint, divisor: bigint): { quotient: bigint; remainder: bigint } {
  const degree = degreeOf(divisor);
  let quotient = 0n;
  let remainder = dividend;
  for (let excess = degreeOf(remainder) - degree; excess >= 0; excess = degreeOf(remainder) - degree) {
    quotient |= unit(excess);
    remainder ^= divisor << BigInt(excess);
  }
  return { quotient, remainder };
}

export function gcd(a: bigint, b: bigint): bigint {
  let [larger, smaller] = [a, b];
  while (smaller !== 0n) {
    [larger, smaller] = [smaller, divide(larger, smaller).remainder];
  }
  return larger;
}

/** Each hexadecimal digit with a zero put before each of its bits. */
const SPREAD_DIGITS = '00 01 04 05 10 11 14 15 40 41 44 45 50 51 54 55'.split(' ');

/** Arithmetic on the remainders modulo one polynomial. */
export class Residues {
  readonly degree: number;
  private readonly top: bigint;
  private readonly mask: bigint;
  private readonly lowTerms: number[];
  /** Folding the overflow back in whole beats long division where it takes few rounds of few terms. */
  private readonly folds: boolean;

  constructor(readonly modulus: bigint) {
    this.degree = degreeOf(modulus);
    this.top = unit(this.degree);
    this.mask = allOnes(this.degree);
    this.lowTerms = onesOf(modulus & this.mask);
    this.folds = this.lowTerms.length <= this.degree - (this.lowTerms.at(-1) ?? 0);
  }

  reduce(polynomial: bigint): bigint {
    if (!this.folds) {
      return divide(polynomial, this.modulus).remainder;
    }
    let rest = polynomial;
    while (rest >= this.top) {
      rest = (rest & this.mask) ^ timesTerms(rest >> BigInt(this.degree), this.lowTerms);
    }
    return rest;
  }

  timesX(residue: bigint): bigint {
    const shifted = residue << 1n;
    return shifted >= this.top ? shifted ^ this.modulus : shifted;
  }

  overX(residue: bigint): bigint {
    return (residue & 1n ? residue ^ this.modulus : residue) >> 1n;
  }

  multiply(a: bigint, b: bigint): bigint {
    return this.reduce(multiply(a, b));
  }

  /** Over GF(2) a square has the same coefficients at twice the exponents. */
  square(residue: bigint): bigint {
    let spread = '0x';
    for (const digit of residue.toString(16)) {
      spread += SPREAD_DIGITS[parseInt(digit, 16)];
    }
    return this.reduce(BigInt(spread));
  }

  /** A negative exponent needs a modulus with a constant term, as every LFSR's has. */
  powerOfX(exponent: bigint): bigint {
    const backwards = exponent < 0n;
    let power = this.reduce(1n);
    for (const digit of (backwards ? -exponent : exponent).toString(2)) {
      power = this.square(power);
      if (digit === '1') {
        power = backwards ? this.overX(power) : this.timesX(power);
      }
    }
    return power;
  }
}

function timesTerms(polynomial: bigint, exponents: number[]): bigint {
  let product = 0n;
  for (const exponent of exponents) {
    product ^= polynomial << BigInt(exponent);
  }
  return product;
}
