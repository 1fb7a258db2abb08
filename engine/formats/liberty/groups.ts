import { refuse, startOfFile, type Place } from '../../circuit/problem.js';
import { quote } from '../text.js';

/** `kind (names) { … }`. An attribute with a list, such as `capacitive_load_unit (1, pf)`, has it joined by commas. */
export interface Group {
  kind: string;
  names: string[];
  attributes: Map<string, string>;
  groups: Group[];
  at: Place;
}

/** The groups that say what a cell does. The others, timing and power tables above all, are passed over unread. */
const KEPT = new Set(
  'library cell pin pg_pin bus bundle type ff latch ff_bank latch_bank statetable memory test_cell'.split(' '),
);

const MOST_NESTING = 50;

const BLANKS = /[\s\\;]+|\/\/.*/y;
const WORD = /[^\s\\;:(){},"]+/y;
const BARE_VALUE = /[^\n;}]*/y;
const BARE_ARGUMENT = /[^(){},";]*/y;

/** Reads a Liberty file's syntax: its `library` groups. */
export function parseGroups(text: string, file: string): Group[] {
  const root: Group = { kind: '', names: [], attributes: new Map(), groups: [], at: startOfFile(file) };
  new GroupParser(text, file).parseBody(root, 0);
  return root.groups;
}

class GroupParser {
  private position = 0;
  private line = 1;
  private lineStart = 0;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {}

  parseBody(group: Group, depth: number): void {
    if (depth > MOST_NESTING) {
      refuse(group.at, `Groups nest more than ${MOST_NESTING} deep. Is a closing brace missing?`);
    }
    while (!(depth === 0 ? this.peek() === '' : this.accept('}'))) {
      if (this.peek() === '') {
        refuse(group.at, `This ${group.kind} group is never closed. Is the file cut short?`);
      }
      this.parseStatement(group, depth);
    }
  }

  private parseStatement(parent: Group, depth: number): void {
    const start = this.position;
    const kind = this.take(WORD) || this.fail('an attribute or a group');
    if (this.accept(':')) {
      parent.attributes.set(kind, this.peek() === '"' ? this.string() : this.bareValue());
      return;
    }
    const at = this.placeOf(start);
    const names = this.accept('(') ? this.parseArguments() : this.fail(`":" or "(" after ${quote(kind)}`);
    if (kind === 'include_file') {
      refuse(at, `include_file is not followed. Put the text of ${names.join()} in its place.`);
    } else if (!this.accept('{')) {
      parent.attributes.set(kind, names.join());
    } else if (KEPT.has(kind)) {
      const group: Group = { kind, names, attributes: new Map(), groups: [], at };
      parent.groups.push(group);
      this.parseBody(group, depth + 1);
    } else {
      this.skipGroup(kind, at);
    }
  }

  private parseArguments(): string[] {
    const names: string[] = [];
    while (!this.accept(')')) {
      names.push(this.peek() === '"' ? this.string() : this.take(BARE_ARGUMENT).trim() || this.fail('")"'));
      this.accept(',');
    }
    return names;
  }

  private skipGroup(kind: string, at: Place): void {
    const { text } = this;
    for (let depth = 1; depth > 0;) {
      const character = text[this.position];
      if (character === undefined) {
        refuse(at, `This ${kind} group is never closed. Is the file cut short?`);
      } else if (character === '"') {
        this.skipPast('"', 1);
      } else if (character === '/' && /[*/]/.test(text.charAt(this.position + 1))) {
        this.peek();
      } else {
        depth += Number(character === '{') - Number(character === '}');
        this.position++;
      }
    }
  }

  private bareValue(): string {
    const start = this.position;
    const [value] = this.take(BARE_VALUE).split(/\/[*/]/);
    this.position = start + value.length;
    return value.trim();
  }

  private string(): string {
    const start = this.position + 1;
    this.skipPast('"', 1);
    return this.text.slice(start, this.position - 1).replace(/\\[ \t]*\n/g, '');
  }

  private skipPast(closing: string, openingLength: number): void {
    let end = this.text.indexOf(closing, this.position + openingLength);
    while (closing === '"' && this.text[end - 1] === '\\') {
      end = this.text.indexOf(closing, end + 1);
    }
    if (end < 0) {
      refuse(this.placeOf(this.position), `No ${closing} closes what starts here. Is the file cut short?`);
    }
    this.position = end + closing.length;
  }

  /** The next character that is no blank, comment or semicolon. */
  private peek(): string {
    for (;;) {
      if (this.text.startsWith('/*', this.position)) {
        this.skipPast('*/', 2);
      } else if (this.take(BLANKS) === '') {
        return this.text.charAt(this.position);
      }
    }
  }

  private accept(character: string): boolean {
    const found = this.peek() === character;
    this.position += Number(found);
    return found;
  }

  private take(pattern: RegExp): string {
    pattern.lastIndex = this.position;
    const taken = pattern.exec(this.text)?.[0] ?? '';
    this.position += taken.length;
    return taken;
  }

  private fail(expected: string): never {
    const found = this.peek() === '' ? 'the file ends' : `found ${quote(this.peek())}`;
    refuse(this.placeOf(this.position), `Expected ${expected}, but ${found}. Is this a whole Liberty file?`);
  }

  /** Lines are counted only as far as a place is asked for, and places are asked for in rising order. */
  private placeOf(position: number): Place {
    let end = this.text.indexOf('\n', this.lineStart);
    while (end >= 0 && end < position) {
      this.line++;
      this.lineStart = end + 1;
      end = this.text.indexOf('\n', this.lineStart);
    }
    return { file: this.file, line: this.line, column: Math.max(1, position - this.lineStart + 1) };
  }
}
