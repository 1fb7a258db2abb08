import { range } from '../../../math/bits.js';
import { sumOf } from '../../../math/lists.js';

export interface Run {
  bit: number;
  length: number;
}

/** A bit stream as indexes into a book of runs. The bit is part of an entry, so runs need not alternate. */
export interface RunLengthCode {
  book: Run[];
  tokens: number[];
}

export const TOKEN_BITS = 3;
export const LENGTH_BITS = 3;

/** The book always holds a single 0 and a single 1, so that any run can be written. All other choices are tried. */
export function runLengthCode(runs: Run[]): RunLengthCode {
  const singles = [0, 1].map((bit) => ({ bit, length: 1 }));
  const longer = [0, 1].flatMap((bit) => range(2 ** LENGTH_BITS - 1).map((index) => ({ bit, length: index + 2 })));
  const counts = [0, 1].map((bit) => histogram(runs.filter((run) => run.bit === bit)));
  const costs = new Map<string, number>();
  function tokensFor(book: Run[], bit: number): number {
    const lengths = lengthsIn(book, bit);
    const key = `${bit} ${lengths.join()}`;
    let tokens = costs.get(key);
    if (tokens === undefined) {
      const fewest = fewestTokens(lengths, counts[bit].length);
      tokens = sumOf(counts[bit].map((count, length) => count * fewest[length]));
      costs.set(key, tokens);
    }
    return tokens;
  }
  const cost = (book: Run[]): number => tokensFor(book, 0) + tokensFor(book, 1);
  const books = choices(longer, 2 ** TOKEN_BITS - singles.length).map((chosen) => [...singles, ...chosen]);
  const book = books.reduce((best, other) => (cost(other) < cost(best) ? other : best));
  book.sort((a, b) => a.bit - b.bit || a.length - b.length);
  const fewest = [0, 1].map((bit) => fewestTokens(lengthsIn(book, bit), counts[bit].length));
  return { book, tokens: runs.flatMap((run) => split(run, book, fewest[run.bit])) };
}

export function runsOf(stream: string): Run[] {
  return (stream.match(/0+|1+/g) ?? []).map((run) => ({ bit: Number(run[0]), length: run.length }));
}

function histogram(runs: Run[]): number[] {
  const counts = range(1 + runs.reduce((longest, { length }) => Math.max(longest, length), 0)).fill(0);
  runs.forEach(({ length }) => counts[length]++);
  return counts;
}

function lengthsIn(book: Run[], bit: number): number[] {
  return book.filter((entry) => entry.bit === bit).map(({ length }) => length);
}

/** For each length below `limit`. Taking the longest entry first can need more: 14 is 7 + 7, not 8 + 3 + 3. */
function fewestTokens(lengths: number[], limit: number): number[] {
  const fewest = [0];
  for (let length = 1; length < limit; length++) {
    fewest.push(1 + lengths.reduce((least, part) => Math.min(least, fewest[length - part] ?? Infinity), Infinity));
  }
  return fewest;
}

function split({ bit, length }: Run, book: Run[], fewest: number[]): number[] {
  const tokens: number[] = [];
  for (let left = length; left > 0; left -= book[tokens[tokens.length - 1]].length) {
    tokens.push(book.findLastIndex((entry) => entry.bit === bit && fewest[left - entry.length] === fewest[left] - 1));
  }
  return tokens;
}

function choices<T>(items: T[], count: number): T[][] {
  if (count === 0) {
    return [[]];
  }
  return items.flatMap((item, index) => choices(items.slice(index + 1), count - 1).map((rest) => [item, ...rest]));
}
