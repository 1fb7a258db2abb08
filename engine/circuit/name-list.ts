/** Names as one text. A million of them cross to another process as quickly as a file does, where an array takes seconds. */
export interface NameList {
  /** Each name stands between two line feeds. */
  text: string;
  /** Where each name starts, and where one more would. */
  starts: Int32Array;
}

export function packNames(names: readonly string[]): NameList {
  const starts = new Int32Array(names.length + 1).fill(1);
  names.forEach((name, index) => (starts[index + 1] = starts[index] + name.length + 1));
  return { text: names.length > 0 ? `\n${names.join('\n')}\n` : '\n', starts };
}

export function nameAt({ text, starts }: NameList, index: number): string {
  return text.slice(starts[index], starts[index + 1] - 1);
}

export function indexOfName(list: NameList, name: string): number | undefined {
  const found = name.includes('\n') ? -1 : list.text.indexOf(`\n${name}\n`);
  return found < 0 ? undefined : indexAround(list, found + 1);
}

/** The indexes of the names that hold `part` in either case, in rising order. */
export function* searchNames(list: NameList, part: string): Generator<number> {
  const { text, starts } = list;
  const pattern = new RegExp(part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'gi');
  pattern.lastIndex = starts[0];
  for (let match = pattern.exec(text); match && match.index < text.length; match = pattern.exec(text)) {
    const index = indexAround(list, match.index);
    pattern.lastIndex = starts[index + 1];
    yield index;
  }
}

function indexAround({ starts }: NameList, position: number): number {
  let [low, high] = [0, starts.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    [low, high] = starts[middle] <= position ? [middle, high] : [low, middle];
  }
  return low;
}
