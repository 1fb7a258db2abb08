import { refuse, type Place } from '../../circuit/problem.js';
import { quote } from '../text.js';
import { type Statement, unquote, withKeyword } from './statements.js';

/** What a waveform character does: drives or expects a bit, pulses, or says nothing. */
export type Meaning = '0' | '1' | 'L' | 'H' | 'P' | 'X';

const MOST_SIGNALS = 2 ** 20;

const CONVENTIONS: Record<string, Meaning> = {
  0: '0',
  1: '1',
  D: '0',
  U: '1',
  L: 'L',
  H: 'H',
  P: 'P',
  N: 'X',
  X: 'X',
  Z: 'X',
  T: 'X',
};

const EVENTS: Record<string, string> = {
  ForceDown: 'D',
  ForceUp: 'U',
  CompareLow: 'L',
  CompareHigh: 'H',
  l: 'L',
  h: 'H',
};

/** A STIL file's signals, their groups and their waveforms. */
export class Signals {
  readonly places = new Map<string, Place>();
  private readonly groups = new Map<string, string[]>();
  private readonly waveforms = new Map<string, Map<string, Meaning>>();

  constructor(file: Statement[]) {
    for (const { words, at } of withKeyword(file, 'Signals').flatMap(({ body }) => body)) {
      const names = expandRange(unquote(words[0]), at);
      names.forEach((name) => this.places.set(name, at));
      this.groups.set(unquote(words[0]).replace(/\[\d+\.\.\d+\]$/, ''), names);
    }
    for (const { words, at } of withKeyword(file, 'SignalGroups').flatMap(({ body }) => body)) {
      this.groups.set(unquote(words[0]), this.resolve(words[2] ?? '', at));
    }
    const tables = withKeyword(file, 'Timing').flatMap(({ body }) => withKeyword(body, 'WaveformTable'));
    const waveforms = tables.flatMap((table) => withKeyword(table.body, 'Waveforms')).flatMap(({ body }) => body);
    for (const { words, body, at } of waveforms) {
      this.resolve(words[0] ?? '', at).forEach((signal) => this.addWaveforms(signal, body));
    }
  }

  /** The signals of a name, or of an expression such as `'"a" + "b[3..0]" - c'`. */
  resolve(expression: string, at: Place): string[] {
    const terms = expression.startsWith("'")
      ? (expression.match(/"[^"]*"(?:\[[\d.]+\])?|[^\s'"+()-]+|-/g) ?? [])
      : [expression];
    let signals: string[] = [];
    terms.forEach((term, index) => {
      const named = term === '-' ? [] : this.named(unquote(term), at);
      if (terms[index - 1] === '-') {
        const removed = new Set(named);
        signals = signals.filter((signal) => !removed.has(signal));
      } else {
        named.forEach((signal) => signals.push(signal));
      }
      if (signals.length > MOST_SIGNALS) {
        refuse(at, `This group has more than ${MOST_SIGNALS} signals. Check its members.`);
      }
    });
    return signals;
  }

  meaning(signal: string, character: string, at: Place): Meaning {
    const meaning = this.waveforms.get(signal)?.get(character) ?? CONVENTIONS[character];
    return meaning ?? refuse(at, `${quote(character)} is no waveform of ${signal}. Define it in a WaveformTable.`);
  }

  private named(name: string, at: Place): string[] {
    const signals = this.places.has(name) ? [name] : (this.groups.get(name) ?? expandRange(name, at));
    if (!signals.every((signal) => this.places.has(signal))) {
      refuse(at, `${quote(name)} is no signal or group of this file. Declare it under Signals or SignalGroups.`);
    }
    return signals;
  }

  /** Reads `01 { '0ns' D/U; }`, where each character takes its own event from each list. */
  private addWaveforms(signal: string, definitions: Statement[]): void {
    const meanings = this.waveforms.get(signal) ?? new Map<string, Meaning>();
    this.waveforms.set(signal, meanings);
    for (const { words, body } of definitions.filter((definition) => definition.body.length > 0)) {
      [...(words[0] ?? '')].forEach((character, index) => {
        const lists = body.map((event) => event.words.filter((word) => !/^['/]/.test(word)));
        const events = lists
          .map((list) => list[index] ?? list[0])
          .map((event) => (Object.hasOwn(EVENTS, event) ? EVENTS[event] : event));
        const decisive = events.findLast((event) => /^[DULH]$/.test(event)) ?? 'X';
        meanings.set(character, events.includes('D') && events.includes('U') ? 'P' : CONVENTIONS[decisive]);
      });
    }
  }
}

function expandRange(name: string, at: Place): string[] {
  const range = /^(.*)\[(\d+)\.\.(\d+)\]$/.exec(name);
  if (!range) {
    return [name];
  }
  const [first, last] = [Number(range[2]), Number(range[3])];
  if (!(Math.abs(first - last) < MOST_SIGNALS)) {
    refuse(at, `${quote(name)} has more than ${MOST_SIGNALS} signals. Check its bounds.`);
  }
  return Array.from(
    { length: Math.abs(first - last) + 1 },
    (_, step) => `${range[1]}[${first + step * Math.sign(last - first)}]`,
  );
}

const MOST_CHARACTERS = 2 ** 24;

/** The waveform characters after a `=`, with repeats such as `\r7 0` written out. */
export function characters(words: string[], at: Place): string {
  const parts = words.flatMap((word) => word.split(/(?=\\)/));
  let data = '';
  for (let index = 0; index < parts.length; index++) {
    const repeat = /^\\r(\d+)$/.exec(parts[index]);
    const piece = (repeat ? (parts[++index] ?? '') : parts[index]).replace(/^\\w/, '');
    const times = repeat ? Number(repeat[1]) : 1;
    if (piece.startsWith('\\')) {
      refuse(at, `${quote(piece)} is not read. Write the data as plain waveform characters.`);
    }
    if (!(data.length + times * Math.max(1, piece.length) <= MOST_CHARACTERS)) {
      refuse(at, `This data is longer than the limit of ${MOST_CHARACTERS} characters. Check its repeat counts.`);
    }
    data += piece.repeat(times);
  }
  return data;
}
