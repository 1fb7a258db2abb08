import type { Port } from '../circuit/circuit.js';
import type { Expression } from '../hardware/expression.js';
import { hexDigits } from '../math/bits.js';

const OPERATORS = { and: '&', or: '|', xor: '^', equals: '==', less: '<' };

export function expressionVerilog(expression: Expression): string {
  switch (expression.kind) {
    case 'signal':
      return expression.name;
    case 'constant':
      return constantVerilog(expression.width, expression.value, expression.isCount);
    case 'slice':
      return expression.of.name + bitRange(expression.low, expression.width);
    case 'concat':
      return `{${expression.parts.map(expressionVerilog).reverse().join(', ')}}`;
    case 'repeat':
      return `{${expression.width}{${expressionVerilog(expression.bit)}}}`;
    case 'not':
      return `~${expression.of.kind === 'not' ? `(${expressionVerilog(expression.of)})` : operand(expression.of)}`;
    case 'increment':
      return `${operand(expression.of)} + ${constantVerilog(expression.width, 1n, true)}`;
    case 'and':
    case 'or':
    case 'xor':
      return expression.terms.map(operand).join(` ${OPERATORS[expression.kind]} `);
    case 'mux':
      return `${operand(expression.select)} ? ${operand(expression.ifOne)} : ${operand(expression.ifZero)}`;
    case 'equals':
    case 'less':
      return `${operand(expression.left)} ${OPERATORS[expression.kind]} ${operand(expression.right)}`;
    case 'pick':
      return `${expression.from.name}[${expressionVerilog(expression.index)}]`;
    case 'rom':
      throw new Error('A ROM stands only as the whole value of a wire.');
  }
}

export function constantVerilog(width: number, value: bigint, isCount = false): string {
  if (width === 1) {
    return `1'b${value}`;
  }
  return isCount ? `${width}'d${value}` : hexVerilog(width, value);
}

export function hexVerilog(width: number, value: bigint): string {
  return `${width}'h${hexDigits(value, width)}`;
}

/** `[3]` or `[7:4]`. */
export function bitRange(low: number, width: number): string {
  return width === 1 ? `[${low}]` : `[${low + width - 1}:${low}]`;
}

/** What stands before a name in its declaration: `[7:0] `, or nothing for a single bit. */
export function declaredRange(width: number): string {
  return width === 1 ? '' : `${bitRange(0, width)} `;
}

/** The same for a port of the user's, whose bounds stay as they were declared. */
export function portRange({ range }: Pick<Port, 'range'>): string {
  return range ? `[${range.left}:${range.right}] ` : '';
}

const SELF_CONTAINED: Expression['kind'][] = ['signal', 'constant', 'slice', 'concat', 'repeat', 'not', 'pick'];

/** In brackets unless it binds tightest, so that no reader needs the table of precedence. */
function operand(expression: Expression): string {
  const text = expressionVerilog(expression);
  return SELF_CONTAINED.includes(expression.kind) ? text : `(${text})`;
}
