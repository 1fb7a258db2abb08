import { allOnes, range } from './bits.js';
import { LAST_FACTORED, NEW_PRIMES } from './mersenne-table.js';

export interface MersenneFactors {
  /** Each once. */
  primes: bigint[];
  /** False where 2^n − 1 has further prime factors, which are not known here. */
  complete: boolean;
}

/** The prime factors of 2^n − 1, which a proof of primitivity needs. */
export function mersenneFactors(n: number): MersenneFactors {
  if (n > LAST_FACTORED && isMersennePrime(n)) {
    return { primes: [allOnes(n)], complete: true };
  }
  const divisors = range(Math.min(n - 1, LAST_FACTORED) + 1).filter((divisor) => divisor > 1 && n % divisor === 0);
  const inherited = divisors.flatMap((divisor) => mersenneFactors(divisor).primes);
  const listed = (NEW_PRIMES[n] ?? '').split(' ').filter(Boolean).map(BigInt);
  const primes = [...new Set([...inherited, ...listed])];
  if (n > LAST_FACTORED) {
    return { primes, complete: false };
  }
  const largest = primes.reduce(divideOut, allOnes(n));
  return { primes: largest === 1n ? primes : [...primes, largest], complete: true };
}

function divideOut(value: bigint, prime: bigint): bigint {
  let rest = value;
  while (rest % prime === 0n) {
    rest /= prime;
  }
  return rest;
}

/** The Lucas–Lehmer test. */
function isMersennePrime(n: number): boolean {
  const candidate = allOnes(n);
  let term = 4n;
  for (let round = 2; round < n; round++) {
    term = (term * term - 2n) % candidate;
  }
  return term === 0n;
}
