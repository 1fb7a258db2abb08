import { refuse, type Place } from '../../circuit/problem.js';

export enum Token {
  End,
  /** A keyword or a plain identifier. */
  Word,
  /** An identifier that began with a backslash, which is never a keyword. */
  Escaped,
  Number,
  String,
  Symbol,
  Directive,
  Attribute,
}

const NUMBER =
  /(?:\d[\d_]*[ \t]*)?'[sS]?[bBoOdDhH][ \t]*[\da-fA-FxXzZ?_]+|'[01xXzZ]|\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][+-]?\d+)?/y;
const STRING = /"(?:[^"\\\n]|\\.){0,10000}"/y;
const OPERATOR = /===|!==|<<<|>>>|[=!<>]=|&&|\|\||<<|>>|\*\*|~[&|^]|\^~|[+-]:|::/y;
const ATTRIBUTE_START = /\(\*(?!\s*\))/y;

const WORD_CHARACTERS = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w$]/.test(String.fromCharCode(code))));
const LINE_FEED = 10;
const SPACE = 32;
const SLASH = 47;
const NO_BREAK_SPACE = 0xa0;
const BYTE_ORDER_MARK = 0xfeff;

/** Cuts one text into tokens. The current token stands in the fields, so that reading allocates little. */
export class Scanner {
  kind = Token.End;
  text = '';
  private position = 0;
  private start = 0;
  private line = 1;
  private lineStart = 0;

  /** The text of a macro has no place of its own, so it takes the `fixedPlace` where it is used. */
  constructor(
    private readonly source: string,
    readonly file: string,
    private readonly fixedPlace?: Place,
  ) {}

  place(): Place {
    return (
      this.fixedPlace ?? { file: this.file, line: this.line, column: Math.max(1, this.start - this.lineStart + 1) }
    );
  }

  advance(): void {
    this.skipBlanks();
    this.start = this.position;
    this.kind = this.scan();
    const marked = this.kind === Token.Escaped || this.kind === Token.Directive;
    this.text = this.source.slice(marked ? this.start + 1 : this.start, this.position);
  }

  /** Takes what is left of the line, and of those that a backslash joins to it. */
  restOfLine(): string {
    let end = this.source.indexOf('\n', this.position);
    while (end > 0 && this.source[end - 1] === '\\') {
      end = this.source.indexOf('\n', end + 1);
    }
    const rest = this.source.slice(this.position, end < 0 ? undefined : end);
    const comment = rest.lastIndexOf('/*');
    const kept = comment > rest.lastIndexOf('*/') && !rest.includes('//') ? rest.slice(0, comment) : rest;
    this.moveTo(this.position + kept.length);
    return kept.replaceAll('\\\n', '\n');
  }

  private scan(): Token {
    const { source } = this;
    if (this.position >= source.length) {
      return Token.End;
    }
    const first = source[this.position];
    if (((first >= '0' && first <= '9') || first === "'") && this.take(NUMBER)) {
      return Token.Number;
    }
    if (WORD_CHARACTERS[source.charCodeAt(this.position)] || first === '`') {
      do {
        this.position++;
      } while (WORD_CHARACTERS[source.charCodeAt(this.position)]);
      return first === '`' ? Token.Directive : Token.Word;
    }
    if (first === '\\') {
      do {
        this.position++;
      } while (source.charCodeAt(this.position) > SPACE);
      return this.position > this.start + 1 ? Token.Escaped : Token.Symbol;
    }
    return this.scanPunctuation(first);
  }

  private scanPunctuation(first: string): Token {
    if (first === '(' && this.source[this.position + 1] === '*' && this.take(ATTRIBUTE_START)) {
      this.skipPast('*)', 'attribute');
      return Token.Attribute;
    }
    if (first === '"' && this.take(STRING)) {
      return Token.String;
    }
    if ('(),.;[]'.includes(first) || !this.take(OPERATOR)) {
      this.position++;
    }
    return Token.Symbol;
  }

  private take(pattern: RegExp): boolean {
    pattern.lastIndex = this.position;
    const found = pattern.test(this.source);
    if (found) {
      this.position = pattern.lastIndex;
    }
    return found;
  }

  private skipBlanks(): void {
    const { source } = this;
    for (;;) {
      const code = source.charCodeAt(this.position);
      if (code === LINE_FEED) {
        this.line++;
        this.lineStart = ++this.position;
      } else if (code <= SPACE || code === NO_BREAK_SPACE || code === BYTE_ORDER_MARK) {
        this.position++;
      } else if (code === SLASH && source[this.position + 1] === '/') {
        const end = source.indexOf('\n', this.position);
        this.position = end < 0 ? source.length : end;
      } else if (code === SLASH && source[this.position + 1] === '*') {
        this.start = this.position;
        this.position += 2;
        this.skipPast('*/', 'comment');
      } else {
        return;
      }
    }
  }

  private skipPast(closing: string, what: string): void {
    const end = this.source.indexOf(closing, this.position);
    if (end < 0) {
      refuse(this.place(), `This ${what} is never closed. End it with ${closing}.`);
    }
    this.moveTo(end + closing.length);
  }

  private moveTo(end: number): void {
    for (; this.position < end; this.position++) {
      if (this.source.charCodeAt(this.position) === LINE_FEED) {
        this.line++;
        this.lineStart = this.position + 1;
      }
    }
  }
}
