import type { Place } from '../circuit/problem.js';
import { refuse, startOfFile } from '../circuit/problem.js';

/** What a DEF file says of where its instances stand. Lengths are in microns. */
export interface Def {
  /** The corners of DIEAREA, if the file has one. */
  die: Point[];
  components: Component[];
}

export interface Point {
  x: number;
  y: number;
}

export interface Component {
  name: string;
  at: Place;
  /** Absent for one that is unplaced. */
  point?: Point;
}

interface Statement {
  words: string[];
  at: Place;
}

const PLACEMENTS = ['PLACED', 'FIXED', 'COVER'];
/** At the start of a line, each of these begins a statement. */
const OPENERS = ['-', 'UNITS', 'DIVIDERCHAR', 'BUSBITCHARS', 'DIEAREA', 'COMPONENTS', 'END'];
/** The statements that hold free text, and the word that ends each. */
const FREE_TEXT = new Map([
  ['HISTORY', ';'],
  ['BEGINEXT', 'ENDEXT'],
]);

/** Reads UNITS, DIVIDERCHAR, BUSBITCHARS, DIEAREA and COMPONENTS, and passes over the rest. */
export function readDef(text: string, file: string): Def {
  const header = new Map<string, Statement>();
  const components: Statement[] = [];
  for (const statement of statementsOf(text, file)) {
    const [first] = statement.words;
    if (!header.has('COMPONENTS')) {
      header.set(first, statement);
    } else if (first === 'END') {
      return defOf(header, components);
    } else {
      components.push(statement);
    }
  }
  const lack = header.has('COMPONENTS') ? 'ends before END COMPONENTS' : 'has no COMPONENTS section';
  refuse(startOfFile(file), `This file ${lack}. Give a whole DEF file, written after placement.`);
}

function defOf(header: Map<string, Statement>, components: Statement[]): Def {
  const unitsPerMicron = unitsOf(header.get('UNITS'));
  const nameOf = spellingOf(header);
  const area = header.get('DIEAREA');
  function componentOf(statement: Statement): Component {
    const { words, at } = statement;
    if (words[0] !== '-' || words.length < 2) {
      refuse(at, 'A component is written: - NAME CELL + PLACED ( X Y ) N ;');
    }
    const placed = words.findIndex((word, index) => PLACEMENTS.includes(word) && words[index - 1] === '+');
    const point = placed < 0 ? undefined : pointAt(statement, placed + 1, unitsPerMicron);
    return { name: nameOf(words[1]), at, point };
  }
  return { die: area ? cornersOf(area, unitsPerMicron) : [], components: components.map(componentOf) };
}

function unitsOf(statement: Statement | undefined): number {
  const units = statement ? Number(statement.words[3]) : 100;
  if (statement && !(units > 0)) {
    refuse(statement.at, 'UNITS takes a number above 0, as in: UNITS DISTANCE MICRONS 2000 ;');
  }
  return units;
}

/** Spells a name as the netlist does: without escapes, with `/` between levels, and a bit in square brackets. */
function spellingOf(header: Map<string, Statement>): (name: string) => string {
  const declared = (keyword: string): string | undefined => header.get(keyword)?.words[1]?.replaceAll('"', '');
  const [open, close] = declared('BUSBITCHARS') ?? '[]';
  const usual = new Map([
    [declared('DIVIDERCHAR') ?? '/', '/'],
    [open, '['],
    [close, ']'],
  ]);
  return (name) => name.replace(/\\(.)|\W/g, (sign, escaped?: string) => escaped ?? usual.get(sign) ?? sign);
}

function cornersOf(area: Statement, unitsPerMicron: number): Point[] {
  const corners = area.words.flatMap((word, index) => (word === '(' ? pointAt(area, index, unitsPerMicron) : []));
  if (corners.length < 2) {
    refuse(area.at, 'DIEAREA takes two corners or more, as in: DIEAREA ( 0 0 ) ( 8000 4000 ) ;');
  }
  return corners;
}

function pointAt({ words, at }: Statement, open: number, unitsPerMicron: number): Point {
  const [x, y] = [words[open + 1], words[open + 2]].map((word) => Number(word) / unitsPerMicron);
  if (words[open] !== '(' || !Number.isFinite(x) || !Number.isFinite(y)) {
    refuse(at, `A point is written ( X Y ), not ${words.slice(open, open + 4).join(' ') || 'left out'}.`);
  }
  return { x, y };
}

function* statementsOf(text: string, file: string): Generator<Statement> {
  let open: Statement | undefined;
  for (const [index, line] of text.split('\n').entries()) {
    for (const { 0: word, index: column } of line.matchAll(/"[^"]*"|[^\s;]+|;/g)) {
      const isFree = open !== undefined && FREE_TEXT.has(open.words[0]);
      if (word.startsWith('#') && !isFree) {
        break;
      }
      if (open && !isFree && OPENERS.includes(word) && column === line.search(/\S/) && open.words[0] !== 'END') {
        refuse(open.at, `This statement runs on into line ${index + 1}. End it with a semicolon.`);
      }
      open ??= { words: [], at: { file, line: index + 1, column: column + 1 } };
      if (!ends(open, word)) {
        open.words.push(word);
        continue;
      }
      if (open.words.length > 0) {
        yield open;
      }
      open = undefined;
    }
  }
}

/** A statement ends in a semicolon, but for `END WORD`, an extension, and the word that opens the properties. */
function ends({ words }: Statement, word: string): boolean {
  if (words.length === 0) {
    return word === ';' || word === 'PROPERTYDEFINITIONS';
  }
  return words[0] === 'END' || word === (FREE_TEXT.get(words[0]) ?? ';');
}
