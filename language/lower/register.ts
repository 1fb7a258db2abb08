import type { Fix, Place } from '../../engine/circuit/problem.js';
import { DEFAULT_WIDTH, defaultSeed } from '../../engine/math/lfsr.js';
import { factorize } from '../../engine/math/factorize.js';
import { degreeOf, formatPolynomial } from '../../engine/math/polynomial.js';
import { choosePolynomial, MAX_WIDTH, MIN_WIDTH, primitivity } from '../../engine/math/primitive.js';
import type { RegisterPlan } from '../../engine/methods/declaration.js';
import * as ast from '../generated/ast.js';
import { placeOf } from '../places.js';
import { changeTo } from '../spelling.js';
import type { Lowering } from './lowering.js';
import { lowerBits, lowerInteger } from './numbers.js';

export function lowerRegister(register: ast.Register, lowering: Lowering): RegisterPlan {
  const polynomial = settlePolynomial(register, lowering);
  return {
    name: register.name,
    at: placeOf(register, 'name'),
    polynomial: polynomial ?? choosePolynomial(DEFAULT_WIDTH),
    form: register.items.find(ast.isFormItem)?.value ?? 'external',
    seed: polynomial === undefined ? 1n : settleSeed(register, degreeOf(polynomial), lowering),
  };
}

/** `(x + 1)^2 (x^2 + x + 1)`, or undefined for a polynomial that has no factors. */
export function formatFactors(polynomial: bigint): string | undefined {
  const factors = factorize(polynomial);
  if (factors.length < 2) {
    return undefined;
  }
  const powers = [...new Set(factors)].map((factor) => {
    const times = factors.filter((other) => other === factor).length;
    return `(${formatPolynomial(factor)})${times > 1 ? `^${times}` : ''}`;
  });
  return powers.join(' ');
}

export function formatSeed(seed: bigint): string {
  return `0x${seed.toString(16).toUpperCase()}`;
}

function settlePolynomial(register: ast.Register, lowering: Lowering): bigint | undefined {
  const written = register.items.find(ast.isPolynomialItem)?.value;
  const widthNode = register.items.find(ast.isWidthItem)?.value;
  const width = widthNode && lowerInteger(widthNode, 'width', MIN_WIDTH, MAX_WIDTH, lowering);
  if (!written) {
    const chosen = choosePolynomial(width ?? DEFAULT_WIDTH);
    checkPrimitive(register, chosen, placeOf(widthNode ?? register), lowering);
    return chosen;
  }
  const polynomial = lowerPolynomial(written, lowering);
  if (polynomial === undefined) {
    return undefined;
  }
  const degree = degreeOf(polynomial);
  if (widthNode && width !== degree) {
    const message = `The polynomial has degree ${degree}, so the register has ${degree} cells. Keep one of the two items.`;
    lowering.error(placeOf(widthNode), message, changeTo(String(degree)));
  }
  checkPrimitive(register, polynomial, placeOf(written), lowering);
  return polynomial;
}

function lowerPolynomial(node: ast.Polynomial, lowering: Lowering): bigint | undefined {
  let polynomial = 0n;
  for (const term of node.terms) {
    if (term.constant && term.constant.text !== '1') {
      lowering.error(placeOf(term), `A term is x^N, x or 1, not ${term.constant.text}.`);
      return undefined;
    }
    const bit = 1n << BigInt(exponentOf(term, lowering));
    if (polynomial & bit) {
      lowering.error(placeOf(term), 'This term stands twice, and the two would cancel. Remove one.');
      return undefined;
    }
    polynomial |= bit;
  }
  if (degreeOf(polynomial) < MIN_WIDTH) {
    lowering.error(placeOf(node), `A register has at least ${MIN_WIDTH} cells. Raise the polynomial's degree.`);
    return undefined;
  }
  if (!(polynomial & 1n)) {
    const mended = formatPolynomial(polynomial | 1n);
    lowering.error(placeOf(node), "A feedback polynomial has the term 1. Add '+ 1'.", changeTo(mended));
    return undefined;
  }
  return polynomial;
}

function exponentOf(term: ast.Term, lowering: Lowering): number {
  if (term.exponent) {
    return lowerInteger(term.exponent, 'An exponent', 0, MAX_WIDTH, lowering);
  }
  return term.variable ? 1 : 0;
}

function checkPrimitive(register: ast.Register, polynomial: bigint, at: Place, lowering: Lowering): void {
  const verdict = primitivity(polynomial);
  const degree = degreeOf(polynomial);
  if (verdict === 'unproved') {
    const message =
      `${formatPolynomial(polynomial)} is irreducible, but it is unproved that it is primitive: ` +
      `not every prime factor of 2^${degree} - 1 is known to Bistro.`;
    lowering.report({ severity: 'info', at, message });
  } else if (verdict === 'not primitive') {
    const factors = formatFactors(polynomial);
    const cause = factors ? `it is ${factors}` : `it has no factors, but its order is less than 2^${degree} - 1`;
    const effect = ast.isLfsr(register)
      ? `The LFSR repeats before it has been through all 2^${degree} - 1 states.`
      : 'Errors cancel in the signature more easily.';
    const text = formatPolynomial(choosePolynomial(degree));
    const message = `This polynomial is not primitive: ${cause}. ${effect} Take ${text}.`;
    const fix: Fix = { kind: 'replace', title: `Take the primitive polynomial ${text}`, text };
    lowering.report({ severity: 'warning', at, message, fix });
  }
}

function settleSeed(register: ast.Register, width: number, lowering: Lowering): bigint {
  const standard = ast.isLfsr(register) ? defaultSeed(width) : 0n;
  const node = register.items.find(ast.isSeedItem)?.value;
  const seed = node && lowerBits(node, lowering);
  if (!node || seed === undefined) {
    return standard;
  }
  const fitting = BigInt.asUintN(width, seed);
  if (fitting !== seed) {
    const bits = seed.toString(2).length;
    const message = `This seed has ${bits} bits, but '${register.name}' has ${width} cells. Shorten the seed or widen the register.`;
    lowering.error(placeOf(node), message, takeSeed(fitting || standard));
  } else if (seed === 0n && ast.isLfsr(register)) {
    const message = 'An LFSR never leaves the all-zero state. Give it a seed with at least one 1.';
    lowering.error(placeOf(node), message, takeSeed(standard));
  }
  return fitting;
}

function takeSeed(seed: bigint): Fix {
  return { kind: 'replace', title: `Take the seed ${formatSeed(seed)}`, text: formatSeed(seed) };
}
