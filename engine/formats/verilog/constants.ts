import { refuse, type Place } from '../../circuit/problem.js';
import { literalOf, valueOf } from './literals.js';
import { MOST_BUS_BITS, type Expression, type Literal } from './syntax.js';

export type ParameterValues = ReadonlyMap<string, Literal>;

/** The value of an expression of numbers and parameters, or nothing where it reads a net. */
export function constantOf(expression: Expression, parameters: ParameterValues, at: Place): Literal | undefined {
  const of = (inner: Expression): Literal | undefined => constantOf(inner, parameters, at);
  switch (expression.kind) {
    case 'literal':
      return expression;
    case 'name':
      return parameters.get(expression.name);
    case 'select':
      return undefined;
    case 'concatenation':
      return concatenate(expression.parts.map(of), expression.times ? of(expression.times) : ONE, at);
    case 'unary': {
      const operand = of(expression.operand);
      return operand && unary(expression.operator, operand);
    }
    case 'binary':
      return expression.operands
        .map(of)
        .reduce((left, right) => left && right && binary(expression.operator, left, right));
    case 'conditional': {
      const condition = of(expression.condition);
      return condition && of(valueOf(condition, false) === 0n ? expression.otherwise : expression.then);
    }
  }
}

const ONE = literalOf(1n, 1, false);

function truth(holds: boolean): Literal {
  return literalOf(holds ? 1n : 0n, 1, false);
}

function concatenate(parts: (Literal | undefined)[], times: Literal | undefined, at: Place): Literal | undefined {
  if (!times || parts.includes(undefined)) {
    return undefined;
  }
  const count = Number(valueOf(times, false));
  checkWidth(parts.reduce((sum, part) => sum + (part?.bits.length ?? 0), 0) * count, at);
  const bits = parts.map((part) => part?.bits).join('');
  return count === 0 ? undefined : { kind: 'literal', bits: bits.repeat(count), signed: false };
}

export function checkWidth(width: number, at: Place): number {
  if (!(width <= MOST_BUS_BITS)) {
    refuse(at, `A bus of ${width} bits is wider than the limit of ${MOST_BUS_BITS}. Check its bounds, or split it.`);
  }
  return width;
}

function unary(operator: string, operand: Literal): Literal | undefined {
  const { bits, signed } = operand;
  const value = valueOf(operand, signed);
  switch (operator) {
    case '+':
      return operand;
    case '-':
      return { ...literalOf(-value, bits.length, signed), text: operand.text && `-${operand.text}` };
    case '~':
      return literalOf(~value, bits.length, signed);
    case '!':
      return truth(value === 0n);
    case '$clog2':
      return literalOf(BigInt(value <= 1n ? 0 : (value - 1n).toString(2).length), 32, true);
    default:
      return undefined;
  }
}

const MOST_SHIFT = 4096n;

/** An operation gives nothing where its result is unknown or absurdly large. */
const ARITHMETIC: Record<string, (a: bigint, b: bigint) => bigint | undefined> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0n ? undefined : a / b),
  '%': (a, b) => (b === 0n ? undefined : a % b),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '**': (a, b) => (b < 0n || b > MOST_SHIFT || a > 2n ** 64n ? undefined : a ** b),
  '<<': (a, b) => (b < 0n || b > MOST_SHIFT ? undefined : a << b),
  '>>': (a, b) => (a < 0n || b < 0n ? undefined : a >> b),
};

const COMPARISONS: Record<string, (a: bigint, b: bigint) => boolean> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '&&': (a, b) => a !== 0n && b !== 0n,
  '||': (a, b) => a !== 0n || b !== 0n,
};

function binary(operator: string, left: Literal, right: Literal): Literal | undefined {
  const isShift = ['<<', '>>', '**'].includes(operator);
  const signed = left.signed && (isShift || right.signed);
  const [a, b] = [valueOf(left, signed), valueOf(right, signed && right.signed)];
  if (operator in COMPARISONS) {
    return truth(COMPARISONS[operator](a, b));
  }
  const value = operator in ARITHMETIC ? ARITHMETIC[operator](a, b) : undefined;
  const width = Math.max(left.bits.length, isShift ? 0 : right.bits.length);
  // What overflows depends on the width of the surroundings, which synthesis knows and this does not.
  const fits = value !== undefined && value === (signed ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value));
  return fits ? literalOf(value, width, signed) : undefined;
}
