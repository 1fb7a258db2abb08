import { refuse, type Place } from '../../circuit/problem.js';
import { quote } from '../text.js';
import { characters, type Meaning, type Signals } from './signals.js';
import { type Statement, unquote, withKeyword } from './statements.js';

/** What the tester does, one step at a time. */
export type Step =
  /** One cycle, and what each signal does in it. The map is reused by the next step. */
  | { kind: 'cycle'; values: ReadonlyMap<string, Meaning>; at: Place }
  /** A whole load and unload of the chains: for each scan signal, its data in the order of shifting. */
  | { kind: 'scan'; data: ReadonlyMap<string, Meaning[]>; at: Place };

/** The data that a call passes, for each signal in reverse, so that `pop` takes the next. */
type Arguments = Map<string, string[]>;

const MOST_DEPTH = 50;

/** Loops and macros can make a short file endless. This is the most signals set and statements run beyond its length. */
const MOST_EXTRA_WORK = 20_000_000;

const NO_EFFECT = new Set(
  'W WaveformTable TimeUnit BreakPoint IddqTestPoint ScanChain ActiveScanChains Stop'.split(' '),
);

/** Runs a STIL file's patterns as a tester would. A procedure or macro with a `Shift` block is one step. */
export class Tester {
  private values = new Map<string, Meaning>();
  private readonly routines = new Map<string, Statement>();
  private readonly shifting = new Map<Statement, boolean>();
  private workLeft: number;

  constructor(
    private readonly file: Statement[],
    private readonly signals: Signals,
    length: number,
    private readonly onStep: (step: Step) => void,
  ) {
    this.workLeft = MOST_EXTRA_WORK + 20 * length;
    for (const [block, keyword] of [
      ['Procedures', 'Call'],
      ['MacroDefs', 'Macro'],
    ]) {
      for (const routine of withKeyword(file, block).flatMap(({ body }) => body)) {
        this.routines.set(`${keyword} ${unquote(routine.words[0])}`, routine);
      }
    }
  }

  run(): void {
    const [include] = withKeyword(this.file, 'Include');
    if (include) {
      refuse(include.at, 'Include is not followed. Put the text of that file in its place.');
    }
    const [burst] = withKeyword(this.file, 'PatternExec').flatMap(({ body }) => withKeyword(body, 'PatternBurst'));
    if (burst) {
      this.runNamed(burst.words[1], burst.at, 0);
    } else {
      withKeyword(this.file, 'Pattern').forEach(({ body }) => this.runAll(body, new Map(), 0));
    }
  }

  private runNamed(word: string, at: Place, depth: number): void {
    this.spend(this.file.length, depth, at);
    const block = this.file.find(
      ({ words }) => /^Pattern(Burst)?$/.test(words[0]) && unquote(words[1]) === unquote(word),
    );
    if (!block) {
      refuse(at, `The file has no Pattern or PatternBurst ${quote(unquote(word))}. Is it cut short?`);
    }
    if (block.words[0] === 'Pattern') {
      this.runAll(block.body, new Map(), 0);
    }
    for (const entry of withKeyword(block.body, 'PatList').flatMap(({ body }) => body)) {
      this.runNamed(entry.words[0], entry.at, depth + 1);
    }
  }

  /** Cycles inside a routine are reported at `caller`, the pattern's own line. */
  private runAll(body: Statement[], given: Arguments, depth: number, caller?: Place): void {
    for (const statement of body) {
      const { words, at } = statement;
      this.spend(1, depth, at);
      if (/^(V|Vector|C|Condition|F|Fixed)$/.test(words[0])) {
        statement.body.forEach((assignment) => this.assign(assignment, given));
        if (words[0].startsWith('V')) {
          this.spend(this.values.size, depth, at);
          this.onStep({ kind: 'cycle', values: this.values, at: caller ?? at });
        }
      } else if (words[0] === 'Call' || words[0] === 'Macro') {
        this.call(statement, given, depth + 1, caller ?? at);
      } else if (words[0] === 'Loop' && /^\d+$/.test(words[1])) {
        this.spend(Number(words[1]), depth, at);
        for (let round = 0; round < Number(words[1]); round++) {
          this.runAll(statement.body, given, depth + 1, caller);
        }
      } else if (!NO_EFFECT.has(words[0])) {
        refuse(at, `${quote(words.join(' '))} is not read. Patterns may use V, C, F, W, Call, Macro and Loop.`);
      }
    }
  }

  private call(statement: Statement, outer: Arguments, depth: number, at: Place): void {
    const routine = this.routineOf(statement);
    const given = this.argumentsOf(statement, outer);
    if (this.shifts(routine, depth)) {
      const data = [...given].map(
        ([signal, reversed]) =>
          [signal, reversed.toReversed().map((character) => this.signals.meaning(signal, character, at))] as const,
      );
      this.onStep({ kind: 'scan', data: new Map(data), at });
      return;
    }
    // A procedure leaves the signals as it found them, and a macro does not.
    const restored = statement.words[0] === 'Call' ? new Map(this.values) : this.values;
    this.spend(this.values.size, depth, at);
    this.runAll(routine.body, given, depth, at);
    this.values = restored;
  }

  private routineOf({ words, at }: Statement): Statement {
    const routine = this.routines.get(`${words[0]} ${unquote(words[1])}`);
    return routine ?? refuse(at, `${quote(unquote(words[1]))} is not defined. Add it under Procedures or MacroDefs.`);
  }

  private shifts(block: Statement, depth: number): boolean {
    this.spend(1, depth, block.at);
    const holdsShift = (inner: Statement): boolean =>
      inner.words[0] === 'Shift' || (inner.words[0] === 'Loop' && this.shifts(inner, depth + 1));
    const shifts = this.shifting.get(block) ?? block.body.some(holdsShift);
    this.shifting.set(block, shifts);
    return shifts;
  }

  /** A group's data goes to its signals in turn. A call that passes nothing hands on what it was given. */
  private argumentsOf({ body }: Statement, outer: Arguments): Arguments {
    const given: Arguments = body.length === 0 ? outer : new Map<string, string[]>();
    for (const assignment of body) {
      const { signals, data } = this.sidesOf(assignment);
      signals.forEach((signal, first) => {
        const own = Array.from(
          { length: data.length / signals.length },
          (_, round) => data[first + round * signals.length],
        );
        given.set(signal, /^[#%]$/.test(own[0]) ? (outer.get(signal) ?? []) : own.reverse());
      });
    }
    return given;
  }

  private assign(assignment: Statement, given: Arguments): void {
    const { signals, data } = this.sidesOf(assignment);
    signals.forEach((signal, index) => {
      const passed = given.get(signal);
      const placeholders: Record<string, () => string | undefined> = {
        '#': () => passed?.pop(),
        '%': () => passed?.at(-1),
      };
      const character = data[index] in placeholders ? placeholders[data[index]]() : data[index];
      if (character !== undefined) {
        this.values.set(signal, this.signals.meaning(signal, character, assignment.at));
      }
    });
  }

  private sidesOf({ words, at }: Statement): { signals: string[]; data: string } {
    if (words[1] !== '=') {
      refuse(at, 'Expected signals, "=" and their waveform characters.');
    }
    const signals = this.signals.resolve(words[0], at);
    const data = characters(words.slice(2), at);
    this.spend(data.length, 0, at);
    if (data.length === 0 || data.length % signals.length !== 0) {
      refuse(
        at,
        `${quote(unquote(words[0]))} has ${signals.length} signals, but ${data.length} characters are given. Give one for each.`,
      );
    }
    return { signals, data };
  }

  private spend(work: number, depth: number, at: Place): void {
    this.workLeft -= work;
    if (depth > MOST_DEPTH || !(this.workLeft >= 0)) {
      refuse(at, 'Calls and loops nest too deeply or run too long here. Does one of them use itself?');
    }
  }
}
