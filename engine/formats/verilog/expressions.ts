import { Driver } from '../../circuit/circuit.js';
import { checkWidth, constantOf } from './constants.js';
import type { Scope } from './scope.js';
import { needsSynthesis, type Expression, type Literal } from './syntax.js';
import { combine, HIGH_IMPEDANCE, mux, not, ONE, ZERO, type Value } from './values.js';

/** The lowest `width` bits of an expression, the least significant first, by Verilog's rules of width and sign. */
export function evaluate(scope: Scope, expression: Expression, width: number): Value[] {
  return bitsOf(scope, expression, width, shapeOf(scope, expression).signed);
}

/** Whether the expression is other than 0. */
export function truthOf(scope: Scope, expression: Expression): Value {
  return combine(Driver.Or, ownBits(scope, expression));
}

export interface Shape {
  width: number;
  signed: boolean;
}

const BIT: Shape = { width: 1, signed: false };

const BITWISE = new Map([
  ['&', Driver.And],
  ['|', Driver.Or],
  ['^', Driver.Xor],
  ['~^', Driver.Xor],
  ['^~', Driver.Xor],
]);

const LOGICAL = new Set(['&&', '||', '==', '!=', '===', '!==']);

/** The width and sign that an expression has by itself. */
export function shapeOf(scope: Scope, expression: Expression): Shape {
  const literal = asLiteral(scope, expression);
  if (literal) {
    return { width: literal.bits.length, signed: literal.signed };
  }
  switch (expression.kind) {
    case 'name':
      return scope.wire(expression.name);
    case 'select':
      return { width: scope.locate(expression).count, signed: false };
    case 'concatenation': {
      const once = expression.parts.reduce((sum, part) => sum + shapeOf(scope, part).width, 0);
      return { width: checkWidth(once * timesOf(scope, expression), scope.builder.at), signed: false };
    }
    case 'unary':
      return expression.operator === '~' ? shapeOf(scope, expression.operand) : BIT;
    case 'binary':
      return BITWISE.has(expression.operator) ? commonShape(scope, expression.operands) : BIT;
    case 'conditional':
      return commonShape(scope, [expression.then, expression.otherwise]);
    default:
      return BIT;
  }
}

function commonShape(scope: Scope, operands: Expression[]): Shape {
  return operands
    .map((operand) => shapeOf(scope, operand))
    .reduce((a, b) => ({ width: Math.max(a.width, b.width), signed: a.signed && b.signed }));
}

function timesOf(scope: Scope, { times }: Expression & { kind: 'concatenation' }): number {
  return times ? Math.max(0, scope.integer(times)) : 1;
}

/** A number, a parameter, or arithmetic, which is structural only where it is constant. */
function asLiteral(scope: Scope, expression: Expression): Literal | undefined {
  if (expression.kind === 'literal' || expression.kind === 'name') {
    return expression.kind === 'literal' ? expression : scope.parameters.get(expression.name);
  }
  if (expression.kind !== 'unary' && expression.kind !== 'binary') {
    return undefined;
  }
  const { operator } = expression;
  if (/^[~!&|^]+$/.test(operator) || LOGICAL.has(operator)) {
    return undefined;
  }
  const { at } = scope.builder;
  return constantOf(expression, scope.parameters, at) ?? needsSynthesis(at, `The operator ${operator}`);
}

function ownBits(scope: Scope, expression: Expression): Value[] {
  const { width, signed } = shapeOf(scope, expression);
  return bitsOf(scope, expression, width, signed);
}

function bitsOf(scope: Scope, expression: Expression, width: number, signed: boolean): Value[] {
  const operand = (inner: Expression): Value[] => bitsOf(scope, inner, width, signed);
  if (expression.kind === 'unary' && expression.operator === '~') {
    return operand(expression.operand).map(not);
  }
  if (expression.kind === 'conditional') {
    const select = truthOf(scope, expression.condition);
    const high = operand(expression.then);
    return operand(expression.otherwise).map((low, bit) => mux(select, low, high[bit]));
  }
  const driver = expression.kind === 'binary' && BITWISE.get(expression.operator);
  if (driver) {
    const operands = expression.operands.map(operand);
    const bits = operands[0].map((_, bit) =>
      combine(
        driver,
        operands.map((bits) => bits[bit]),
      ),
    );
    return expression.operator.includes('~') ? bits.map(not) : bits;
  }
  const literal = asLiteral(scope, expression);
  const bits = literal ? literalBits(scope, literal) : selfSizedBits(scope, expression);
  const spreads = signed || (literal?.unsized && (literal.bits.length === 1 || literal.bits[0] === 'z'));
  const fill = (spreads ? bits.at(-1) : undefined) ?? ZERO;
  return bits.length === width ? bits : Array.from({ length: width }, (_, bit) => bits[bit] ?? fill);
}

function literalBits(scope: Scope, { bits }: Literal): Value[] {
  if (bits.includes('x')) {
    scope.warnings.add('unknown', scope.builder.at);
  }
  const values: Record<string, Value> = { 0: ZERO, 1: ONE, x: ZERO, z: HIGH_IMPEDANCE };
  return [...bits].reverse().map((bit) => values[bit]);
}

/** The bits of an expression whose width does not depend on its surroundings. */
function selfSizedBits(scope: Scope, expression: Expression): Value[] {
  switch (expression.kind) {
    case 'concatenation': {
      const once = expression.parts.toReversed().flatMap((part) => ownBits(scope, part));
      return Array.from({ length: once.length * timesOf(scope, expression) }, (_, bit) => once[bit % once.length]);
    }
    case 'unary': {
      const { operator, operand } = expression;
      const reduced = combine(BITWISE.get(operator.replace('~', '')) ?? Driver.Or, ownBits(scope, operand));
      return [/[~!]/.test(operator) ? not(reduced) : reduced];
    }
    case 'binary':
      return [logical(scope, expression.operator, expression.operands)];
    default:
      return scope.targets(expression);
  }
}

function logical(scope: Scope, operator: string, operands: Expression[]): Value {
  if (operator === '&&' || operator === '||') {
    const truths = operands.map((operand) => truthOf(scope, operand));
    return combine(operator === '&&' ? Driver.And : Driver.Or, truths);
  }
  const { width, signed } = commonShape(scope, operands);
  const [left, right] = operands.map((operand) => bitsOf(scope, operand, width, signed));
  const differences = left.map((bit, index) => combine(Driver.Xor, [bit, right[index]]));
  const differs = combine(Driver.Or, differences);
  return operator.startsWith('=') ? not(differs) : differs;
}
