import { InputError, refuse, type Place } from '../../circuit/problem.js';
import { quote, type SourceFile } from '../text.js';
import { Scanner, Token } from './scanner.js';
import { MOST_NESTING } from './syntax.js';

/** What the files of one design share. */
export interface Preprocessing {
  /** A macro that takes arguments has no text here: only synthesis expands those. */
  macros: Map<string, string | undefined>;
  /** Reads the file that an `` `include `` at `at` names. */
  include(name: string, at: Place): SourceFile;
}

export function startPreprocessing(include: Preprocessing['include'] = refuseInclude): Preprocessing {
  return { macros: new Map([['SYNTHESIS', '1']]), include };
}

function refuseInclude(name: string, at: Place): never {
  refuse(at, `Cannot include ${name}: this Verilog was given as text. Load it from its file.`);
}

/** A token that structural Verilog does not allow here. In RTL it may well be right. */
export class Unexpected extends InputError {}

/** Directives that say nothing about a circuit's logic, and whether they take the rest of their line. */
const IGNORED = new Map([
  ...['timescale', 'line', 'pragma', 'begin_keywords', 'default_decay_time'].map((name) => [name, true] as const),
  ...`celldefine endcelldefine resetall end_keywords nounconnected_drive suppress_faults nosuppress_faults
  enable_portfaults disable_portfaults delay_mode_path delay_mode_unit delay_mode_zero delay_mode_distributed protect
  endprotect`
    .split(/\s+/)
    .map((name) => [name, false] as const),
]);

/** Macros that use each other can grow a short file beyond any size. */
const MOST_EXPANDED_CHARACTERS = 50_000_000;
const COST_OF_EXPANDING = 50;

/** A file's tokens once its directives are obeyed, with the helpers that a parser needs. */
export class Tokens {
  kind = Token.End;
  text = '';
  /** The attributes that stand right before the current token. */
  attributes = '';
  private scanner: Scanner;
  private readonly suspended: Scanner[] = [];
  /** The open `` `ifdef ``s. */
  private readonly conditions: { taken: boolean; active: boolean; at: Place }[] = [];
  private expanded = 0;

  constructor(
    source: SourceFile,
    private readonly preprocessing: Preprocessing,
  ) {
    this.scanner = new Scanner(source.text, source.file);
    this.advance();
  }

  place(): Place {
    return this.scanner.place();
  }

  /** Moves on, and returns the text of the token that it leaves. */
  advance(): string {
    const left = this.text;
    this.attributes = '';
    while (!this.step()) {
      // Directives, attributes and inactive text are not the parser's.
    }
    this.kind = this.scanner.kind;
    this.text = this.scanner.text;
    return left;
  }

  /** Whether the current token is this keyword or symbol. */
  is(text: string): boolean {
    return this.text === text && this.kind !== Token.Escaped;
  }

  isName(): boolean {
    return this.kind === Token.Word || this.kind === Token.Escaped;
  }

  isEnd(): boolean {
    return this.kind === Token.End;
  }

  accept(text: string): boolean {
    const found = this.is(text);
    if (found) {
      this.advance();
    }
    return found;
  }

  /** Takes the current token if it is one of the `words`. */
  acceptAny<Word extends string>(words: readonly Word[]): Word | undefined {
    const index = this.kind === Token.Word ? words.indexOf(this.text as Word) : -1;
    if (index < 0) {
      return undefined;
    }
    this.advance();
    return words[index];
  }

  expect(text: string): void {
    if (!this.accept(text)) {
      this.fail(`"${text}"`);
    }
  }

  name(what: string): string {
    return this.isName() ? this.advance() : this.fail(what);
  }

  fail(expected: string): never {
    const found = this.isEnd() ? 'the file ends. Is it cut short?' : `found ${quote(this.text)}.`;
    throw new Unexpected([{ severity: 'error', message: `Expected ${expected}, but ${found}`, at: this.place() }]);
  }

  /** Scans one token, and says whether the parser is to see it. */
  private step(): boolean {
    const { scanner } = this;
    scanner.advance();
    if (scanner.kind === Token.End) {
      return this.endSource();
    }
    if (scanner.kind === Token.Directive) {
      return this.obey(scanner.text);
    }
    if (!this.isActive()) {
      return false;
    }
    if (scanner.kind === Token.Attribute) {
      this.attributes += scanner.text;
      return false;
    }
    return true;
  }

  private isActive(): boolean {
    return this.conditions.length === 0 || this.conditions[this.conditions.length - 1].active;
  }

  private endSource(): boolean {
    const outer = this.suspended.pop();
    const open = outer ? undefined : this.conditions.pop();
    if (open) {
      refuse(open.at, 'This `ifdef is never closed. End it with `endif.');
    }
    this.scanner = outer ?? this.scanner;
    return !outer;
  }

  private obey(directive: string): boolean {
    const { macros } = this.preprocessing;
    if (/^(ifn?def|elsif|else|endif)$/.test(directive)) {
      this.branch(directive);
    } else if (directive === 'define') {
      this.define();
    } else if (!this.isActive()) {
      return false;
    } else if (directive === 'undef') {
      macros.delete(this.argument(Token.Word, "a macro's name"));
    } else if (directive === 'default_nettype') {
      this.argument(Token.Word, 'a net type');
    } else if (directive === 'include') {
      const at = this.place();
      const { text, file } = this.preprocessing.include(
        this.argument(Token.String, 'a quoted file name').slice(1, -1),
        at,
      );
      this.enter(text, new Scanner(text, file));
    } else if (IGNORED.get(directive)) {
      this.scanner.restOfLine();
    } else if (!IGNORED.has(directive)) {
      return this.expand(directive);
    }
    return false;
  }

  private branch(directive: string): void {
    const at = this.place();
    const previous = directive.startsWith('if') ? { taken: !this.isActive(), at } : this.conditions.pop();
    if (!previous) {
      refuse(at, `This \`${directive} has no \`ifdef before it. Remove it, or add one.`);
    }
    if (directive !== 'endif') {
      const isDefined = (): boolean => this.preprocessing.macros.has(this.argument(Token.Word, "a macro's name"));
      const holds = directive === 'else' || isDefined() !== (directive === 'ifndef');
      this.conditions.push({ taken: previous.taken || holds, active: !previous.taken && holds, at: previous.at });
    }
  }

  private define(): void {
    const name = this.argument(Token.Word, "a macro's name");
    const text = this.scanner.restOfLine();
    if (this.isActive()) {
      this.preprocessing.macros.set(name, text.startsWith('(') ? undefined : text);
    }
  }

  private expand(name: string): boolean {
    const { macros } = this.preprocessing;
    if (!macros.has(name)) {
      refuse(this.place(), `Macro \`${name} is not defined. Define it, or include the file that does.`);
    }
    const text = macros.get(name);
    if (text !== undefined) {
      this.enter(text, new Scanner(text, this.scanner.file, this.place()));
    }
    return text === undefined;
  }

  private enter(text: string, scanner: Scanner): void {
    this.expanded += text.length + COST_OF_EXPANDING;
    if (this.suspended.length >= MOST_NESTING || this.expanded > MOST_EXPANDED_CHARACTERS) {
      refuse(this.place(), 'Macros or included files nest too deeply or grow too large. Does one of them use itself?');
    }
    this.suspended.push(this.scanner);
    this.scanner = scanner;
  }

  private argument(kind: Token, what: string): string {
    this.scanner.advance();
    if (this.scanner.kind !== kind) {
      refuse(this.place(), `Expected ${what} after the directive.`);
    }
    return this.scanner.text;
  }
}
