import { refuse } from '../../circuit/problem.js';
import { parseNumber, stringLiteral } from './literals.js';
import { Token } from './scanner.js';
import { MOST_NESTING, needsSynthesis, type Expression, type Range } from './syntax.js';
import type { Tokens } from './tokens.js';

/** From the loosest to the tightest. */
const LEVELS = ['||', '&&', '|', '^ ~^ ^~', '&', '== != === !==', '< <= > >=', '<< >> <<< >>>', '+ -', '* / %', '**'];
const PRECEDENCE = new Map(LEVELS.flatMap((level, index) => level.split(' ').map((operator) => [operator, index])));
const UNARY = new Set(['~', '!', '&', '|', '^', '~&', '~|', '~^', '^~', '+', '-']);
const ASSOCIATIVE = new Set(['&', '|', '^', '&&', '||']);

export function parseExpression(tokens: Tokens, depth = 0): Expression {
  const condition = parseBinary(tokens, 0, depth);
  if (!tokens.accept('?')) {
    return condition;
  }
  const then = parseExpression(tokens, depth + 1);
  tokens.expect(':');
  return { kind: 'conditional', condition, then, otherwise: parseExpression(tokens, depth + 1) };
}

export function parseRange(tokens: Tokens): Range | undefined {
  if (!tokens.accept('[')) {
    return undefined;
  }
  const left = parseExpression(tokens);
  tokens.expect(':');
  const right = parseExpression(tokens);
  tokens.expect(']');
  return { left, right };
}

function parseBinary(tokens: Tokens, loosest: number, outerDepth: number): Expression {
  let depth = outerDepth;
  let left = parseOperand(tokens, depth);
  for (;;) {
    const precedence = tokens.kind === Token.Symbol ? PRECEDENCE.get(tokens.text) : undefined;
    if (precedence === undefined || precedence < loosest) {
      return left;
    }
    const operator = tokens.advance();
    const operands = [left, parseBinary(tokens, precedence + 1, ++depth)];
    while (ASSOCIATIVE.has(operator) && tokens.accept(operator)) {
      operands.push(parseBinary(tokens, precedence + 1, depth));
    }
    left = { kind: 'binary', operator, operands };
  }
}

/** Also reads the target of an assignment, where `<=` must not be taken for an operator. */
export function parseOperand(tokens: Tokens, depth = 0): Expression {
  if (depth > MOST_NESTING) {
    refuse(tokens.place(), `This expression nests more than ${MOST_NESTING} deep. Split it with wires.`);
  }
  if (tokens.isName()) {
    return parseReference(tokens, depth);
  }
  if (tokens.kind === Token.Number) {
    const literal = parseNumber(tokens.text, () => tokens.place());
    tokens.advance();
    return literal;
  }
  if (tokens.kind === Token.String) {
    return stringLiteral(tokens.advance());
  }
  if (UNARY.has(tokens.text)) {
    return { kind: 'unary', operator: tokens.advance(), operand: parseOperand(tokens, depth + 1) };
  }
  if (tokens.accept('{')) {
    return parseConcatenation(tokens, depth + 1);
  }
  if (!tokens.accept('(')) {
    tokens.fail('a net, a number or an expression');
  }
  const inner = parseExpression(tokens, depth + 1);
  tokens.expect(')');
  return inner;
}

function parseReference(tokens: Tokens, depth: number): Expression {
  const isSystemCall = tokens.kind === Token.Word && tokens.text.startsWith('$');
  const name = tokens.advance();
  if (isSystemCall && tokens.accept('(')) {
    const operand = name === '$clog2' ? parseExpression(tokens, depth + 1) : needsSynthesis(tokens.place(), name);
    tokens.expect(')');
    return { kind: 'unary', operator: name, operand };
  }
  if (!tokens.accept('[')) {
    return { kind: 'name', name };
  }
  const left = parseExpression(tokens, depth + 1);
  const step = (['+:', '-:'] as const).find((symbol) => tokens.accept(symbol));
  const right = step || tokens.accept(':') ? parseExpression(tokens, depth + 1) : undefined;
  tokens.expect(']');
  return { kind: 'select', name, left, right, step };
}

function parseConcatenation(tokens: Tokens, depth: number): Expression {
  const parts = [parseExpression(tokens, depth)];
  if (tokens.accept('{')) {
    const repeated = parseConcatenation(tokens, depth + 1);
    tokens.expect('}');
    return { kind: 'concatenation', parts: [repeated], times: parts[0] };
  }
  while (tokens.accept(',')) {
    parts.push(parseExpression(tokens, depth));
  }
  tokens.expect('}');
  return { kind: 'concatenation', parts };
}

/** Passes over a delay such as `#5` or `#(1:2:3, 4)`, if there is one. A test is simulated without delays. */
export function skipDelay(tokens: Tokens): void {
  if (!tokens.accept('#')) {
    return;
  }
  if (!tokens.accept('(')) {
    tokens.advance();
    skipTimeUnit(tokens);
    return;
  }
  do {
    parseExpression(tokens);
    skipTimeUnit(tokens);
  } while (tokens.accept(',') || tokens.accept(':'));
  tokens.expect(')');
}

function skipTimeUnit(tokens: Tokens): void {
  if (tokens.is('ns') || tokens.is('ps')) {
    tokens.advance();
  }
}
