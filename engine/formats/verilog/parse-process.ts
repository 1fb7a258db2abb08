import type { Place } from '../../circuit/problem.js';
import { parseExpression, parseOperand, skipDelay } from './parse-expression.js';
import { MOST_NESTING, needsSynthesis, type Expression, type Process } from './syntax.js';
import type { Tokens } from './tokens.js';

/** Reads what follows `always`, where it is one flip-flop, latch or multiplexer. Anything more is RTL. */
export function parseProcess(tokens: Tokens, at: Place): Process {
  const edges = tokens.accept('@') ? parseEvents(tokens) : [];
  const branches: Process['branches'] = [];
  const targets: Expression[] = [];
  let blocks = 0;
  for (let isLast = false; !isLast;) {
    blocks += countAccepted(tokens, 'begin');
    const condition = tokens.accept('if') ? parseCondition(tokens) : undefined;
    const inner = countAccepted(tokens, 'begin');
    const { target, value } = parseStore(tokens, at);
    closeBlocks(tokens, inner);
    branches.push({ condition, value });
    targets.push(target);
    isLast = !condition || !tokens.accept('else');
  }
  closeBlocks(tokens, blocks);
  if (new Set(targets.map((target) => JSON.stringify(target))).size > 1 || branches.length > MOST_NESTING) {
    needsSynthesis(at, 'This always block');
  }
  return { kind: 'process', edges, target: targets[0], branches, at };
}

function parseEvents(tokens: Tokens): Process['edges'] {
  const edges: Process['edges'] = [];
  if (tokens.accept('*')) {
    return edges;
  }
  tokens.expect('(');
  do {
    if (tokens.is('posedge') || tokens.is('negedge')) {
      edges.push({ rising: tokens.advance() === 'posedge', signal: parseOperand(tokens) });
    } else if (!tokens.accept('*')) {
      parseOperand(tokens);
    }
  } while (tokens.accept('or') || tokens.accept(','));
  tokens.expect(')');
  return edges;
}

function parseCondition(tokens: Tokens): Expression {
  tokens.expect('(');
  const condition = parseExpression(tokens);
  tokens.expect(')');
  return condition;
}

function parseStore(tokens: Tokens, at: Place): { target: Expression; value: Expression } {
  skipDelay(tokens);
  const target = parseOperand(tokens);
  if (!tokens.accept('<=') && !tokens.accept('=')) {
    needsSynthesis(at, 'This always block');
  }
  skipDelay(tokens);
  const value = parseExpression(tokens);
  tokens.expect(';');
  return { target, value };
}

function countAccepted(tokens: Tokens, word: string): number {
  let count = 0;
  while (tokens.accept(word)) {
    count++;
  }
  return count;
}

function closeBlocks(tokens: Tokens, count: number): void {
  for (let block = 0; block < count; block++) {
    tokens.expect('end');
  }
}
