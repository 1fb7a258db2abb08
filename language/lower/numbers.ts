import { formatCount } from '../../engine/circuit/wording.js';
import type { Numeral } from '../generated/ast.js';
import { placeOf } from '../places.js';
import type { Lowering } from './lowering.js';

const WHOLE = /^(\d+|0x[\da-f]+|0b[01]+)$/i;
const FRACTION = /^\d+\.\d+$/;

/** A whole number from `min` to `max`. `subject` starts the message about any other. */
export function lowerInteger(node: Numeral, subject: string, min: number, max: number, lowering: Lowering): number {
  const digits = digitsOf(node);
  const value = WHOLE.test(digits) ? Number(digits) : NaN;
  if (value >= min && value <= max) {
    return value;
  }
  const range = `a whole number from ${formatCount(min)} to ${formatCount(max)}`;
  const advice = /[a-z]/i.test(digits) && Number.isNaN(value) ? ' Write it out in digits, as in 10_000.' : '';
  lowering.error(placeOf(node), `${subject} takes ${range}, not ${node.text}.${advice}`);
  return min;
}

/** A bit pattern of any width. */
export function lowerBits(node: Numeral, lowering: Lowering): bigint | undefined {
  const digits = digitsOf(node);
  if (WHOLE.test(digits)) {
    return BigInt(digits);
  }
  lowering.error(placeOf(node), `${node.text} is not a whole number. Write it like 44257, 0xACE1 or 0b1010.`);
  return undefined;
}

/** A figure that is not negative, with or without a fraction. */
export function lowerDecimal(node: Numeral, lowering: Lowering): number {
  const digits = digitsOf(node);
  if ((WHOLE.test(digits) || FRACTION.test(digits)) && Number.isFinite(Number(digits))) {
    return Number(digits);
  }
  lowering.error(placeOf(node), `This takes a number of 0 or more, such as 10_000 or 99.5, not ${node.text}.`);
  return 0;
}

function digitsOf(node: Numeral): string {
  return node.text.replaceAll('_', '');
}
