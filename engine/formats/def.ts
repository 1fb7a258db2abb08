import type { Place } from '../circuit/problem.js';
import { refuse } from '../circuit/problem.js';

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

/** Reads UNITS, DIEAREA and COMPONENTS, and passes over the rest. */
export function readDef(text: string, file: string): Def {
  const def: Def = { die: [], components: [] };
  let unitsPerMicron = 100;
  let inComponents = false;
  const pointAt = (words: string[], open: number, at: Place): Point => {
    const [x, y] = [words[open + 1], words[open + 2]].map((word) => Number(word) / unitsPerMicron);
    if (words[open] !== '(' || !Number.isFinite(x) || !Number.isFinite(y)) {
      refuse(at, `A point is written ( X Y ), not ${words.slice(open, open + 4).join(' ') || 'left out'}.`);
    }
    return { x, y };
  };
  for (const { words, at } of statementsOf(text, file)) {
    if (words[0] === 'UNITS') {
      unitsPerMicron = Number(words[3]);
      if (!(unitsPerMicron > 0)) {
        refuse(at, 'UNITS takes a number above 0, as in: UNITS DISTANCE MICRONS 2000 ;');
      }
    } else if (words[0] === 'DIEAREA') {
      def.die = words.flatMap((word, index) => (word === '(' ? pointAt(words, index, at) : []));
    } else if (words[0] === 'COMPONENTS') {
      inComponents = true;
    } else if (inComponents && words[0] === 'END') {
      return def;
    } else if (inComponents && words[0] === '-' && words.length > 1) {
      const placed = words.findIndex((word, index) => PLACEMENTS.includes(word) && words[index - 1] === '+');
      const point = placed < 0 ? undefined : pointAt(words, placed + 1, at);
      def.components.push({ name: words[1].replaceAll('\\', ''), at, point });
    }
  }
  const lack = inComponents ? 'ends before END COMPONENTS' : 'has no COMPONENTS section';
  refuse({ file, line: 1, column: 1 }, `This file ${lack}. Give a whole DEF file, written after placement.`);
}

/** A statement ends in a semicolon, but for `END WORD`. */
function* statementsOf(text: string, file: string): Generator<Statement> {
  let open: Statement | undefined;
  for (const [index, line] of text.split('\n').entries()) {
    for (const { 0: word, index: column } of line.matchAll(/"[^"]*"|[^\s;]+|;/g)) {
      if (word.startsWith('#')) {
        break;
      }
      open ??= { words: [], at: { file, line: index + 1, column: column + 1 } };
      if (word === ';' || (open.words.length === 1 && open.words[0] === 'END')) {
        yield open;
        open = undefined;
      } else {
        open.words.push(word);
      }
    }
  }
}
