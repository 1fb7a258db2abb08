import { refuse } from '../../circuit/problem.js';
import { literalOf } from './literals.js';
import { parseExpression, parseOperand, parseRange, skipDelay } from './parse-expression.js';
import { needsSynthesis, type Direction, type Module, type NetDeclaration } from './syntax.js';
import type { Tokens } from './tokens.js';

const DIRECTIONS: Direction[] = ['input', 'output', 'inout'];
const NET_TYPES = ['wire', 'reg', 'logic', 'tri', 'trireg', 'uwire', 'supply0', 'supply1'];
const MODIFIERS = ['signed', 'unsigned', 'vectored', 'scalared', 'var'];

export const DECLARATION_WORDS = new Set([...DIRECTIONS, ...NET_TYPES]);

/** Reads the parameters and ports that follow a module's name, in either style. */
export function parseHeader(tokens: Tokens, module: Module): void {
  if (tokens.accept('#')) {
    tokens.expect('(');
    if (!tokens.is(')')) {
      parseParameters(tokens, module);
    }
    tokens.expect(')');
  }
  if (tokens.accept('(') && !tokens.accept(')')) {
    let shape: Shape | undefined;
    do {
      shape = DIRECTIONS.some((direction) => tokens.is(direction)) ? parseShape(tokens) : shape;
      if (shape) {
        const name = declareNet(tokens, module, shape);
        module.ports.push({ name, inner: { kind: 'name', name } });
      } else {
        parseListedPort(tokens, module);
      }
    } while (tokens.accept(','));
    tokens.expect(')');
  }
  tokens.expect(';');
}

function parseListedPort(tokens: Tokens, module: Module): void {
  if (tokens.accept('.')) {
    const name = tokens.name("a port's name");
    tokens.expect('(');
    module.ports.push({ name, inner: parseOperand(tokens) });
    tokens.expect(')');
    return;
  }
  const inner = parseOperand(tokens);
  module.ports.push({ name: inner.kind === 'name' ? inner.name : `port${module.ports.length}`, inner });
}

/** Reads `parameter A = 1, B = 2`, without what ends it. */
export function parseParameters(tokens: Tokens, module: Module): void {
  let local = false;
  let range;
  do {
    if (tokens.is('parameter') || tokens.is('localparam')) {
      local = tokens.advance() === 'localparam';
      ['integer', 'int', 'real', 'logic', 'bit', 'unsigned'].forEach((type) => tokens.accept(type));
      if (tokens.is('signed')) {
        needsSynthesis(tokens.place(), 'A signed parameter');
      }
      range = parseRange(tokens);
    }
    const at = tokens.place();
    const name = tokens.name("a parameter's name");
    tokens.expect('=');
    module.parameters.push({ name, value: parseExpression(tokens), range, local, at });
  } while (tokens.accept(','));
}

/** Reads `output reg [3:0] a, b;` and the like. */
export function parseDeclaration(tokens: Tokens, module: Module): void {
  const shape = parseShape(tokens);
  do {
    declareNet(tokens, module, shape);
  } while (tokens.accept(','));
  tokens.expect(';');
}

/** What a declaration says of all its nets. */
interface Shape extends Omit<NetDeclaration, 'at'> {
  type?: string;
}

function parseShape(tokens: Tokens): Shape {
  const { attributes } = tokens;
  const direction = DIRECTIONS.find((word) => tokens.accept(word));
  const type = NET_TYPES.find((word) => tokens.accept(word));
  if (type === 'trireg' && tokens.accept('(')) {
    tokens.name('a charge strength');
    tokens.expect(')');
  }
  const signed = MODIFIERS.filter((word) => tokens.accept(word)).includes('signed');
  const range = parseRange(tokens);
  skipDelay(tokens);
  return { direction, type, signed, range, attributes };
}

function declareNet(tokens: Tokens, module: Module, shape: Shape): string {
  const { direction, type, signed, range, attributes } = shape;
  const at = tokens.place();
  const name = tokens.name("a net's name");
  const earlier = module.nets.get(name);
  if (direction && earlier?.direction && earlier.direction !== direction) {
    refuse(at, `${name} is already declared as an ${earlier.direction}. Remove one of the declarations.`);
  }
  module.nets.set(name, {
    direction: direction ?? earlier?.direction,
    range: range ?? earlier?.range,
    signed: signed || earlier?.signed === true,
    at: earlier?.at ?? at,
    attributes: attributes || earlier?.attributes,
  });
  if (tokens.is('[')) {
    needsSynthesis(at, `Array ${name}`);
  }
  const target = { kind: 'name', name } as const;
  if (type?.startsWith('supply') && !module.nets.get(name)?.direction) {
    module.items.push({ kind: 'assignment', target, value: literalOf(type === 'supply1' ? -1n : 0n, 1, true), at });
  } else if (tokens.accept('=')) {
    const value = parseExpression(tokens);
    module.items.push(
      type === 'reg' || type === 'logic'
        ? { kind: 'initial', name, at, attributes }
        : { kind: 'assignment', target, value, at },
    );
  }
  return name;
}
