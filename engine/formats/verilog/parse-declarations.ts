import { refuse } from '../../circuit/problem.js';
import { literalOf } from './literals.js';
import { parseExpression, parseOperand, parseRange, skipDelay } from './parse-expression.js';
import type { Module } from './module.js';
import { needsSynthesis, type Direction, type NetShape } from './syntax.js';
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

interface Shape extends NetShape {
  type?: string;
}

/** Nearly every net of a netlist shares this one. */
const PLAIN_WIRE: Shape = { direction: undefined, type: 'wire', signed: false, range: undefined, attributes: '' };

function parseShape(tokens: Tokens): Shape {
  const { attributes } = tokens;
  const direction = tokens.acceptAny(DIRECTIONS);
  const type = tokens.acceptAny(NET_TYPES);
  if (type === 'trireg' && tokens.accept('(')) {
    tokens.name('a charge strength');
    tokens.expect(')');
  }
  let signed = false;
  for (let modifier = tokens.acceptAny(MODIFIERS); modifier; modifier = tokens.acceptAny(MODIFIERS)) {
    signed ||= modifier === 'signed';
  }
  const range = parseRange(tokens);
  skipDelay(tokens);
  const isPlain = type === 'wire' && !direction && !signed && !range && !attributes;
  return isPlain ? PLAIN_WIRE : { direction, type, signed, range, attributes };
}

function declareNet(tokens: Tokens, module: Module, shape: Shape): string {
  const { nets } = module;
  const { direction, type, attributes } = shape;
  const at = tokens.place();
  const name = tokens.name("a net's name");
  const index = nets.indexOf(name);
  const earlier = nets.shapeAt(index);
  if (direction && earlier?.direction && earlier.direction !== direction) {
    refuse(at, `${name} is already declared as an ${earlier.direction}. Remove one of the declarations.`);
  }
  nets.declare(index, earlier ? merge(earlier, shape) : shape, earlier ? nets.placeAt(index) : at);
  if (tokens.is('[')) {
    needsSynthesis(at, `Array ${name}`);
  }
  const target = { kind: 'name', name } as const;
  if (type?.startsWith('supply') && !nets.shapeAt(index)?.direction) {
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

/** A net may be declared twice: as a port, and as a wire or register. */
function merge(earlier: NetShape, later: NetShape): NetShape {
  return {
    direction: later.direction ?? earlier.direction,
    range: later.range ?? earlier.range,
    signed: later.signed || earlier.signed,
    attributes: later.attributes || earlier.attributes,
  };
}
