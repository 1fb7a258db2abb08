import type { AstNode, CstNode, LangiumDocument, LangiumParser } from 'langium';
import { CstUtils } from 'langium';
import type { Position, Range } from 'vscode-languageserver';

/** What has been written up to the cursor. What follows it is half-typed as often as not, and is left out. */
export interface Cursor {
  /** The start of the word or quoted text being typed, and its range, which runs on to the word's end. */
  typed: string;
  range: Range;
  /** The last token before that word, in a syntax tree of its own. Missing at the start of a spec. */
  previous?: CstNode;
  root: AstNode;
}

/** Undefined in a comment, and where the line itself makes no sense. */
export function readCursor(document: LangiumDocument, position: Position, parser: LangiumParser): Cursor | undefined {
  const text = document.textDocument.getText();
  const offset = document.textDocument.offsetAt(position);
  const code = withoutComments(text.slice(0, offset));
  if (code === undefined) {
    return undefined;
  }
  const line = code.slice(code.lastIndexOf('\n') + 1);
  const quoted = line.split('"').length % 2 === 0;
  const typed = (quoted ? /"[^"]*$/ : /(?<![\w.])[\w.]*$/).exec(line)?.[0] ?? '';
  const rest = (quoted ? /^[^"\r\n]*"/ : /^[\w.]*/).exec(text.slice(offset))?.[0] ?? '';
  const range = {
    start: { line: position.line, character: position.character - typed.length },
    end: { line: position.line, character: position.character + rest.length },
  };
  for (const before of readings(code.slice(0, code.length - typed.length))) {
    const { value, lexerErrors, parserErrors } = parser.parse(before);
    const previous = value.$cstNode && CstUtils.flattenCst(value.$cstNode).toArray().at(-1);
    const readToEnd = (previous?.end ?? 0) === before.trimEnd().length;
    if (readToEnd && lexerErrors.length === 0 && parserErrors.every(({ token }) => Number.isNaN(token.startOffset))) {
      return { typed, range, previous, root: value };
    }
  }
  return undefined;
}

/** Ever less of the text before the cursor, so that a mistake further up does not stand in the way. */
function readings(before: string): string[] {
  const lineStart = before.lastIndexOf('\n') + 1;
  const open = before.lastIndexOf('{');
  if (open <= before.lastIndexOf('}')) {
    return [before.slice(before.lastIndexOf('}') + 1), before.slice(lineStart)];
  }
  const headStart = before.lastIndexOf('\n', open) + 1;
  const headAndLine = `${before.slice(headStart, open + 1)} ${before.slice(Math.max(lineStart, open + 1))}`;
  return [before.slice(headStart), before, headAndLine];
}

/** Blanks out comments, and braces in quotes. Undefined if the text ends inside a comment. */
function withoutComments(text: string): string | undefined {
  let endsInComment = false;
  const code = text.replace(/"[^"\r\n]*("|$)|\/\/.*|\/\*[\s\S]*?(\*\/|$)/g, (match, quote, close, offset: number) => {
    if (match.startsWith('"')) {
      return quote ? match.replace(/[{}]/g, ' ') : match;
    }
    endsInComment = offset + match.length === text.length && !close;
    return match.replace(/[^\n]/g, ' ');
  });
  return endsInComment ? undefined : code;
}
