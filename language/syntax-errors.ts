import type { LangiumDocument, ParseResult } from 'langium';
import { CstUtils, LangiumParserErrorMessageProvider } from 'langium';
import type { Place, Problem } from '../engine/circuit/problem.js';
import type { Spec } from './generated/ast.js';
import { isCut } from './generated/ast.js';
import type { Entry } from './items/entry.js';
import { toPlace } from './places.js';
import { either, unknownWord } from './spelling.js';
import { isPlainWord } from './tokens.js';
import type { BlockType } from './vocabulary.js';
import { DECLARATIONS, entryOf, isBlockType, ITEMS, itemsOf } from './vocabulary.js';

type ParserError = ParseResult['parserErrors'][number];
type Token = ParserError['token'];
type Provider = LangiumParserErrorMessageProvider;

/** The first syntax error of a document, in plain words. What the parser finds after that is mostly its echo. */
export function syntaxProblem(document: LangiumDocument): Problem | undefined {
  const [lexerError] = document.parseResult.lexerErrors;
  const [parserError] = document.parseResult.parserErrors;
  if (lexerError && !(parserError?.token.startOffset < lexerError.offset)) {
    return explainCharacter(document, lexerError.offset);
  }
  return parserError && explain(document, parserError);
}

/** Makes the parser's message just what it expected, such as `a number`. The sentence is built later. */
export class ExpectationProvider extends LangiumParserErrorMessageProvider {
  override buildMismatchTokenMessage({ expected }: Parameters<Provider['buildMismatchTokenMessage']>[0]): string {
    return describeToken(expected.name);
  }

  override buildNoViableAltMessage(options: Parameters<Provider['buildNoViableAltMessage']>[0]): string {
    const firstTokens = options.expectedPathsPerAlt.flat().flatMap((tokens) => tokens.slice(0, 1));
    const choices = new Set(firstTokens.map((token) => describeToken(token.name)));
    return EXPECTED_BY_RULE[ruleName(options.ruleName)] ?? either([...choices]);
  }
}

const EXPECTED_BY_RULE: Record<string, string> = {
  NetlistName: 'a name (in quotes, unless it is a plain word)',
  Term: 'a term such as x^3, x or 1',
  Value: 'a name, a number or a method call',
};

function describeToken(name: string): string {
  const terminals: Record<string, string> = { ID: 'a name', NUMBER: 'a number', STRING: 'a path in double quotes' };
  return terminals[name] ?? `'${name}'`;
}

/** Langium ends each rule's name with an invisible mark. */
function ruleName(marked: string): string {
  return marked.replace(/\W/g, '');
}

function explainCharacter(document: LangiumDocument, offset: number): Problem {
  const rest = document.textDocument.getText().slice(offset);
  const [character] = rest;
  const at = placeOfText(document, offset, offset + character.length);
  if (character === '"') {
    return error(at, 'This quote is not closed. Add " before the end of the line.');
  }
  if (rest.startsWith('/*')) {
    return error(at, 'This comment is not closed. End it with */.');
  }
  const advice: Record<string, string> = {
    ';': 'Items need nothing between them: remove it.',
    '(': 'Calls are nested too deeply.',
    '#': 'A comment starts with //.',
    "'": 'Paths and names take double quotes, and numbers are written 255, 0xFF or 0b1111.',
  };
  const shown = /\p{C}/u.test(character) ? `The character of code ${character.codePointAt(0)}` : `'${character}'`;
  const fallback = 'A path, or a signal whose name is not a plain word, goes in double quotes.';
  return error(at, `${shown} cannot stand here. ${advice[character] ?? fallback}`);
}

function explain(document: LangiumDocument, failure: ParserError): Problem {
  const rules = failure.context.ruleStack.map(ruleName);
  const block = rules.find(isBlockType);
  const innermost = rules.findLast((rule) => entryOf(rule) !== undefined);
  const entry = innermost === undefined ? undefined : entryOf(innermost);
  const betweenItems = innermost === block && failure.message === "'}'";
  if (entry && !betweenItems) {
    return explainUnfinished(document, failure, entry);
  }
  return explainSwallowed(document, failure.token) ?? explainStray(document, failure, block);
}

/** The parser stopped inside an item or the head of a block. */
function explainUnfinished(document: LangiumDocument, failure: ParserError, entry: Entry): Problem {
  const { token, message: expected } = failure;
  const previous = previousToken(failure) ?? token;
  const example = `as in: ${entry.example}`;
  if (isEnd(token) || token.startLine !== previous.endLine) {
    const at = placeOfToken(document, previous);
    return error(at, `Expected ${expected} after '${previous.image}', ${example}`);
  }
  return error(placeOfToken(document, token), `Expected ${expected} in place of '${token.image}', ${example}`);
}

/** An item left without its value takes the next line's keyword for a name, and the parser stumbles only later. */
function explainSwallowed(document: LangiumDocument, token: Token): Problem | undefined {
  const root = document.parseResult.value.$cstNode;
  const leaves = root && !isEnd(token) ? CstUtils.flattenCst(root).toArray() : [];
  const [keyword, taken] = leaves.filter((leaf) => !leaf.hidden && leaf.end <= token.startOffset).slice(-2);
  if (!taken || keyword.range.end.line === taken.range.start.line || taken.range.end.line + 1 !== token.startLine) {
    return undefined;
  }
  const entry = entryOf(keyword.astNode.$type);
  const isKeyword = [...Object.values(ITEMS), ...Object.values(DECLARATIONS)].some((it) => it.keyword === taken.text);
  if (!entry || !isKeyword) {
    return undefined;
  }
  const at = toPlace(document.uri.fsPath, keyword.range);
  return error(at, `Expected a name after '${keyword.text}', as in: ${entry.example}`);
}

/** The parser stopped where an item or a declaration should start. */
function explainStray(document: LangiumDocument, failure: ParserError, block: BlockType | undefined): Problem {
  const { token } = failure;
  const at = placeOfToken(document, isEnd(token) ? (previousToken(failure) ?? token) : token);
  const declarations = Object.values(DECLARATIONS).map((entry) => entry.keyword);
  if (!block && token.tokenType.name === 'STRING' && lastBlockIsBareCut(document)) {
    return error(at, `Expected 'from' in place of '${token.image}', as in: ${DECLARATIONS.Cut.example}`);
  }
  if (!block) {
    const cause = `'${token.image}' does not start a declaration.`;
    const advice = token.image === '}' ? 'No block is open: remove it.' : `Write ${either(declarations)}.`;
    return unknownWord(at, token.image, declarations, cause, advice);
  }
  const kind = DECLARATIONS[block].keyword;
  if (isEnd(token) || declarations.includes(token.image)) {
    return error(at, `The ${kind} block is not closed. Add '}' ${isEnd(token) ? 'after' : 'before'} this.`);
  }
  const keywords = itemsOf(block).map((item) => item.keyword);
  const cause = `'${token.image}' does not start an item of this ${kind} block.`;
  const advice = STRAY_ADVICE[token.image] ?? `Write ${either(keywords)}.`;
  return unknownWord(at, token.image, isPlainWord(token.image) ? keywords : [], cause, advice);
}

/** A core needs no `from`, so the parser takes the block to have ended at its name. */
function lastBlockIsBareCut(document: LangiumDocument): boolean {
  const last = (document.parseResult.value as Spec).blocks.at(-1);
  return isCut(last) && !last.netlist && last.items.length === 0;
}

const STRAY_ADVICE: Record<string, string> = {
  ',': 'Items need nothing between them, and digits are grouped with _, as in 10_000.',
  '[': 'A signal whose name is not a plain word goes in double quotes: "a[3]".',
  '.': 'A signal whose name is not a plain word goes in double quotes: "u1.q".',
  of: 'A share of another scheme is written in percent: 80% of plain.',
};

function previousToken(failure: ParserError): Token | undefined {
  const { previousToken } = failure as { previousToken?: Token };
  return previousToken && !isEnd(previousToken) ? previousToken : undefined;
}

function isEnd(token: Token): boolean {
  return Number.isNaN(token.startOffset);
}

function placeOfToken(document: LangiumDocument, token: Token): Place {
  const start = isEnd(token) ? 0 : token.startOffset;
  return placeOfText(document, start, start + token.image.length);
}

function placeOfText({ uri, textDocument }: LangiumDocument, start: number, end: number): Place {
  return toPlace(uri.fsPath, { start: textDocument.positionAt(start), end: textDocument.positionAt(end) });
}

function error(at: Place, message: string): Problem {
  return { severity: 'error', message, at };
}
