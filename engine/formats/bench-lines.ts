import type { CircuitBuilder } from '../circuit/builder.js';
import { NameTable } from '../circuit/name-table.js';
import { refuse, type Place } from '../circuit/problem.js';
import { quote } from './text.js';

/** One line of a `.bench` file. */
export interface Statement {
  /** In capitals: `INPUT`, `OUTPUT` or a kind of gate. */
  kind: string;
  net: number;
  fanins: number[];
  /** A LUT's truth table, in hexadecimal. */
  table?: string;
  at: Place;
}

const [LINE_FEED, RETURN, HASH, OPEN, CLOSE, COMMA, EQUALS] = [...'\n\r#(),='].map((mark) => mark.charCodeAt(0));

enum Character {
  OfName,
  Space,
  Mark,
}

function classify(code: number): Character {
  const character = String.fromCharCode(code);
  if (/[\n\r#(),=]/.test(character)) {
    return Character.Mark;
  }
  return /\s/.test(character) ? Character.Space : Character.OfName;
}

const ASCII = Uint8Array.from({ length: 128 }, (_, code) => classify(code));

/** Cuts a `.bench` text into statements, and makes their nets. The builder stands at the statement read last. */
export class BenchLines {
  private position = 0;
  private line = 1;
  private lineStart = 0;
  /** Where the last word stands. */
  private wordStart = 0;
  private wordEnd = 0;
  private readonly kindsAsWritten = new NameTable();
  private readonly kinds: string[] = [];

  constructor(
    private readonly text: string,
    private readonly builder: CircuitBuilder,
  ) {}

  /** Nothing at the end of the text. */
  next(): Statement | undefined {
    const { builder } = this;
    this.skip(Character.Space);
    while (this.atLineEnd()) {
      if (this.position >= this.text.length) {
        return undefined;
      }
      this.nextLine();
    }
    builder.at = { file: builder.at.file, line: this.line, column: this.position - this.lineStart + 1 };
    this.check(this.word());
    const statement = this.accept(EQUALS) ? this.gate() : this.port();
    this.check(this.atLineEnd());
    return statement;
  }

  private port(): Statement {
    const kind = this.kind();
    this.check(isPort(kind) && this.accept(OPEN) && this.word() && this.accept(CLOSE));
    return { kind, net: this.net(), fanins: [], table: undefined, at: this.builder.at };
  }

  private gate(): Statement {
    const net = this.net();
    this.check(this.word());
    const kind = this.kind();
    this.check(!isPort(kind));
    const table = this.word() ? this.table() : undefined;
    const fanins = this.accept(OPEN) && !this.accept(CLOSE) ? this.fanins() : [];
    return { kind, net, fanins, table, at: this.builder.at };
  }

  private table(): string {
    const word = this.text.slice(this.wordStart, this.wordEnd);
    this.check(/^0x[0-9a-f]+$/i.test(word));
    return word.slice(2);
  }

  private fanins(): number[] {
    const fanins: number[] = [];
    do {
      if (!this.word() || (this.code() !== COMMA && this.code() !== CLOSE)) {
        this.refuseFanin();
      }
      fanins.push(this.net());
    } while (this.accept(COMMA));
    this.accept(CLOSE);
    return fanins;
  }

  private net(): number {
    return this.builder.net(this.text, this.wordStart, this.wordEnd);
  }

  private kind(): string {
    const index = this.kindsAsWritten.intern(this.text, this.wordStart, this.wordEnd);
    if (index === this.kinds.length) {
      this.check(/^\w+$/.test(this.kindsAsWritten.names[index]));
      this.kinds.push(this.kindsAsWritten.names[index].toUpperCase());
    }
    return this.kinds[index];
  }

  /** Takes a word and the spaces after it, and says whether there was one. */
  private word(): boolean {
    this.wordStart = this.position;
    this.skip(Character.OfName);
    this.wordEnd = this.position;
    this.skip(Character.Space);
    return this.wordEnd > this.wordStart;
  }

  private accept(mark: number): boolean {
    if (this.code() !== mark) {
      return false;
    }
    this.position++;
    this.skip(Character.Space);
    return true;
  }

  private skip(wanted: Character): void {
    const { text } = this;
    let { position } = this;
    for (; position < text.length; position++) {
      const code = text.charCodeAt(position);
      if ((code < 128 ? ASCII[code] : classify(code)) !== wanted) {
        break;
      }
    }
    this.position = position;
  }

  private code(): number {
    return this.position < this.text.length ? this.text.charCodeAt(this.position) : LINE_FEED;
  }

  private atLineEnd(): boolean {
    const code = this.code();
    return code === LINE_FEED || code === RETURN || code === HASH;
  }

  private nextLine(): void {
    while (this.code() !== LINE_FEED && this.code() !== RETURN) {
      this.position++;
    }
    this.position += this.code() === RETURN && this.text[this.position + 1] === '\n' ? 2 : 1;
    this.lineStart = this.position;
    this.line++;
    this.skip(Character.Space);
  }

  private check(isRight: boolean): void {
    if (!isRight) {
      const statement = quote(this.restOfLine(this.lineStart));
      refuse(this.builder.at, `Cannot read ${statement}. A line is INPUT(net), OUTPUT(net) or net = GATE(net, …).`);
    }
  }

  private refuseFanin(): never {
    const rest = this.restOfLine(this.wordStart);
    this.check(/^[^()=]*\)$/.test(rest));
    const name = quote(rest.split(/[,)]/, 1)[0].trim());
    refuse(this.builder.at, `Expected one net's name, not ${name}. Put one comma between a gate's inputs.`);
  }

  private restOfLine(start: number): string {
    const [rest] = this.text.slice(start).split(/[\n\r#]/, 1);
    return rest.trim();
  }
}

function isPort(kind: string): boolean {
  return kind === 'INPUT' || kind === 'OUTPUT';
}
