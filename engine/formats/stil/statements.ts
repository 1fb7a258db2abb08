import { refuse, startOfFile, type Place } from '../../circuit/problem.js';
import { quote } from '../text.js';

/** `words;` or `words { body }`. Quoted words keep their quotes; labels and annotations are gone. */
export interface Statement {
  words: string[];
  body: Statement[];
  at: Place;
}

const MOST_NESTING = 100;

/** What closes each kind of comment. */
const COMMENTS = new Map([
  ['//', '\n'],
  ['/*', '*/'],
  ['{*', '*}'],
]);

const TOKEN = /\s+|\/[/*]|\{\*|"[^"\n]*"(?:\[[\d.\s]+\])?|'[^']*'|[{};=:]|[^\s{};=:"'/]+|\//y;

/** Reads the block structure that all of STIL shares. */
export function parseStatements(text: string, file: string): Statement[] {
  const root: Statement = { words: [], body: [], at: startOfFile(file) };
  const open = [root];
  let pending: Statement | undefined;
  for (const { token, at } of tokensOf(text, file)) {
    const parent = open[open.length - 1];
    if (token === ':' || (token === '{*' && pending?.words[0] === 'Ann')) {
      pending = undefined;
    } else if (token === '}') {
      checkEnded(pending);
      if (open.pop() === root) {
        refuse(at, 'This "}" closes no block. Remove it.');
      }
    } else if (token === ';' || token === '{') {
      const statement = pending ?? { words: [], body: [], at };
      if (pending || token === '{') {
        parent.body.push(statement);
      }
      if (token === '{' && open.push(statement) > MOST_NESTING) {
        refuse(at, `Blocks nest more than ${MOST_NESTING} deep. Is a closing brace missing?`);
      }
      pending = undefined;
    } else if (token !== '{*') {
      (pending ??= { words: [], body: [], at }).words.push(token);
    }
  }
  if (open.length > 1) {
    refuse(open[open.length - 1].at, 'This block is never closed. Is the file cut short?');
  }
  checkEnded(pending);
  return root.body;
}

function checkEnded(pending: Statement | undefined): void {
  if (pending) {
    refuse(pending.at, `The statement that starts with ${quote(pending.words[0])} has no ";" at its end. Add one.`);
  }
}

function* tokensOf(text: string, file: string): Generator<{ token: string; at: Place }> {
  let line = 1;
  let lineStart = 0;
  for (let position = 0; position < text.length;) {
    const at = { file, line, column: position - lineStart + 1 };
    TOKEN.lastIndex = position;
    const token = TOKEN.exec(text)?.[0] ?? refuse(at, 'This quotation is never closed. Add its closing quote.');
    const closing = COMMENTS.get(token);
    const found = closing ? text.indexOf(closing, position + 2) : position;
    if (found < 0 && closing !== '\n') {
      refuse(at, `This comment is never closed. End it with ${closing}.`);
    }
    const end = found < 0 ? text.length : found + (closing ?? token).length;
    for (; position < end; position++) {
      if (text[position] === '\n') {
        line++;
        lineStart = position + 1;
      }
    }
    if (token === '{*' || (!closing && token.trim() !== '')) {
      yield { token, at };
    }
  }
}

export function unquote(word = ''): string {
  return word.replaceAll('"', '');
}

/** The statements of `body` that start with `keyword`. */
export function withKeyword(body: Statement[], keyword: string): Statement[] {
  return body.filter(({ words }) => words[0] === keyword);
}
