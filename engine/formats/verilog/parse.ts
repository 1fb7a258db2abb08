import { refuse, type Problem } from '../../circuit/problem.js';
import type { SourceFile } from '../text.js';
import { DECLARATION_WORDS, parseDeclaration, parseHeader, parseParameters } from './parse-declarations.js';
import { parseExpression, parseOperand, parseRange, skipDelay } from './parse-expression.js';
import { parseProcess } from './parse-process.js';
import { PRIMITIVES } from './primitives.js';
import { Token } from './scanner.js';
import { emptyModule, type Module } from './module.js';
import { needsSynthesis, NeedsSynthesis, type Connection, type Instance } from './syntax.js';
import { startPreprocessing, Tokens, Unexpected } from './tokens.js';

export interface ParsedFile extends SourceFile {
  modules: Module[];
  /** The first thing outside a module that only synthesis can read, such as a package. */
  behavioural?: Problem;
}

/** Words that no netlist holds. They tell RTL from a netlist with a syntax error. */
const RTL_WORDS = new Set(
  `always always_comb always_ff always_latch initial function task generate genvar for if case begin integer int bit
  real time logic typedef enum struct import package interface defparam assert wand wor`.split(/\s+/),
);

const STRENGTH = /^(supply|strong|pull|weak|highz)[01]$/;

/** Reads a file's modules as far as they are structural. */
export function parseVerilog(source: SourceFile, preprocessing = startPreprocessing()): ParsedFile {
  const tokens = new Tokens(source, preprocessing);
  const parsed: ParsedFile = { ...source, modules: [] };
  while (!tokens.isEnd()) {
    if (tokens.is('module') || tokens.is('macromodule') || tokens.is('primitive')) {
      parsed.modules.push(parseModule(tokens, /\.svh?(\.gz)?$/i.test(source.file)));
    } else if (isRtl(tokens) || tokens.is('parameter') || tokens.is('localparam') || parsed.behavioural) {
      parsed.behavioural ??= {
        severity: 'error',
        message: `${tokens.text} is not structural Verilog.`,
        at: tokens.place(),
      };
      tokens.advance();
    } else if (!tokens.accept(';')) {
      tokens.fail('a Verilog module');
    }
  }
  return parsed;
}

function isRtl(tokens: Tokens): boolean {
  return tokens.kind === Token.Directive || (tokens.kind === Token.Word && RTL_WORDS.has(tokens.text));
}

function parseModule(tokens: Tokens, isSystemVerilog: boolean): Module {
  const { attributes } = tokens;
  const start = tokens.place();
  const ending = tokens.advance() === 'primitive' ? 'endprimitive' : 'endmodule';
  const at = tokens.place();
  const name = tokens.name("the module's name");
  const module = emptyModule(name, at, attributes);
  let isInRtl = isSystemVerilog;
  try {
    parseHeader(tokens, module);
    module.hasPorts = module.ports.length > 0;
    while (!tokens.is(ending)) {
      isInRtl = isSystemVerilog || isRtl(tokens);
      parseItem(tokens, module);
    }
  } catch (error) {
    if (!(error instanceof NeedsSynthesis || error instanceof Unexpected)) {
      throw error;
    }
    const foundRtl = skipModule(tokens, module, ending);
    if (error instanceof Unexpected && (tokens.isEnd() || !(isInRtl || foundRtl))) {
      throw error;
    }
    module.behavioural = error instanceof Unexpected ? error.problems[0] : error.problem;
  }
  module.extent = [start, tokens.place()];
  tokens.expect(ending);
  if (tokens.accept(':')) {
    tokens.name("the module's name");
  }
  return module;
}

/** Notes the words in the rest of the module, and says whether any belongs to RTL. */
function skipModule(tokens: Tokens, module: Module, ending: string): boolean {
  let foundRtl = false;
  while (!tokens.is(ending) && !tokens.isEnd()) {
    foundRtl ||= isRtl(tokens);
    if (tokens.isName() && tokens.text !== module.name) {
      module.uses.set(tokens.text, 1);
    }
    tokens.advance();
  }
  return foundRtl;
}

function parseItem(tokens: Tokens, module: Module): void {
  const word = tokens.kind === Token.Word ? tokens.text : '';
  const at = tokens.place();
  if (DECLARATION_WORDS.has(word)) {
    parseDeclaration(tokens, module);
  } else if (word === 'assign') {
    parseAssignments(tokens, module);
  } else if (word === 'parameter' || word === 'localparam') {
    parseParameters(tokens, module);
    tokens.expect(';');
  } else if (word === 'specify' || word === 'specparam' || word === 'table') {
    parseUnread(tokens, module);
  } else if (word.startsWith('always') && RTL_WORDS.has(word)) {
    const { attributes } = tokens;
    tokens.advance();
    module.items.push({ ...parseProcess(tokens, at), attributes });
  } else if (word === 'initial') {
    parseInitial(tokens, module);
  } else if (isRtl(tokens)) {
    needsSynthesis(at, tokens.text);
  } else if (tokens.isName() && word !== 'module') {
    parseInstances(tokens, module);
  } else if (!tokens.accept(';')) {
    tokens.fail('a declaration, an instance or endmodule');
  }
}

/** Timing says nothing about logic. A primitive's table is kept as text, to be read if the primitive is used. */
function parseUnread(tokens: Tokens, module: Module): void {
  const at = tokens.place();
  const word = tokens.advance();
  const closing = word === 'specparam' ? ';' : `end${word}`;
  let text = '';
  while (!tokens.accept(closing)) {
    text += tokens.isEnd() ? tokens.fail(closing) : tokens.advance();
  }
  if (word === 'table') {
    module.items.push({ kind: 'table', rows: text.toLowerCase().split(';').slice(0, -1), at });
  }
}

function parseInitial(tokens: Tokens, module: Module): void {
  const at = tokens.place();
  tokens.advance();
  const name = tokens.name("a register's name");
  tokens.expect('=');
  parseExpression(tokens);
  tokens.expect(';');
  module.items.push({ kind: 'initial', name, at });
}

function parseAssignments(tokens: Tokens, module: Module): void {
  const { attributes } = tokens;
  tokens.advance();
  if (tokens.accept('(')) {
    skipStrengths(tokens);
  }
  skipDelay(tokens);
  do {
    const at = tokens.place();
    const target = parseOperand(tokens);
    tokens.expect('=');
    module.items.push({ kind: 'assignment', target, value: parseExpression(tokens), at, attributes });
  } while (tokens.accept(','));
  tokens.expect(';');
}

/** Reads what follows the `(` of `(strong0, weak1)`. */
function skipStrengths(tokens: Tokens): void {
  do {
    if (!STRENGTH.test(tokens.text)) {
      tokens.fail('a drive strength');
    }
    tokens.advance();
  } while (tokens.accept(','));
  tokens.expect(')');
}

function parseInstances(tokens: Tokens, module: Module): void {
  const { attributes } = tokens;
  let at = tokens.place();
  const kind = tokens.kind === Token.Word && PRIMITIVES.has(tokens.text) ? 'primitive' : 'instance';
  const type = tokens.advance();
  const parameters = kind === 'instance' ? parseOverrides(tokens) : [];
  // A primitive needs no name, so its first bracket may hold either its strengths or its terminals.
  let isOpen = kind === 'primitive' && tokens.accept('(');
  if (isOpen && STRENGTH.test(tokens.text)) {
    skipStrengths(tokens);
    isOpen = false;
  }
  skipDelay(tokens);
  for (;;) {
    const { name, range } = isOpen ? { name: '', range: undefined } : parseInstanceName(tokens);
    const instance: Instance = {
      kind,
      type,
      name,
      range,
      parameters,
      connections: parseConnections(tokens),
      at,
      attributes,
    };
    module.items.push(instance);
    module.uses.set(type, (module.uses.get(type) ?? 0) + 1);
    if (!tokens.accept(',')) {
      break;
    }
    isOpen = false;
    at = tokens.place();
  }
  tokens.expect(';');
}

function parseOverrides(tokens: Tokens): Connection[] {
  if (!tokens.accept('#')) {
    return [];
  }
  return tokens.accept('(') ? parseConnections(tokens) : [{ value: parseOperand(tokens) }];
}

function parseInstanceName(tokens: Tokens): Pick<Instance, 'name' | 'range'> {
  const name = tokens.isName() ? tokens.advance() : '';
  const range = parseRange(tokens);
  tokens.expect('(');
  return { name, range };
}

/** Reads a list of connections after its `(`. */
function parseConnections(tokens: Tokens): Connection[] {
  const connections: Connection[] = [];
  if (tokens.accept(')')) {
    return connections;
  }
  const isNamed = tokens.is('.');
  do {
    if (tokens.is('.') !== isNamed && !tokens.is(')') && !tokens.isEnd()) {
      refuse(tokens.place(), 'Connections by name and by position are mixed. Use one way for all.');
    }
    const isOpen = tokens.is(',') || tokens.is(')');
    connections.push(isNamed ? parseNamedConnection(tokens) : { value: isOpen ? undefined : parseExpression(tokens) });
  } while (tokens.accept(','));
  tokens.expect(')');
  return connections;
}

function parseNamedConnection(tokens: Tokens): Connection {
  tokens.expect('.');
  if (tokens.is('*')) {
    needsSynthesis(tokens.place(), 'Connecting by .*');
  }
  const name = tokens.name("a port's name");
  if (!tokens.accept('(')) {
    return { name, value: { kind: 'name', name } };
  }
  const value = tokens.is(')') ? undefined : parseExpression(tokens);
  tokens.expect(')');
  return { name, value };
}
