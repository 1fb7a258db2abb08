import type { Fix, Place, Problem } from '../engine/circuit/problem.js';

/** An error about an unknown word. It offers the known word that was probably meant, or else gives the advice. */
export function unknownWord(at: Place, word: string, known: readonly string[], cause: string, advice: string): Problem {
  const meant = closest(word, known);
  if (meant === undefined) {
    return { severity: 'error', at, message: `${cause} ${advice}` };
  }
  return { severity: 'error', at, message: `${cause} Did you mean '${meant}'?`, fix: changeTo(meant) };
}

export function changeTo(text: string): Fix {
  return { kind: 'replace', title: `Change to ${text}`, text };
}

/** `a, b or c` */
export function either(words: readonly string[]): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} or ${words.at(-1)}`;
}

function closest(word: string, known: readonly string[]): string | undefined {
  const allowed = Math.floor((word.length + 1) / 3);
  return known
    .filter((other) => other !== word && Math.abs(other.length - word.length) <= allowed)
    .map((other) => ({ other, distance: editDistance(word.toLowerCase(), other.toLowerCase()) }))
    .filter(({ distance }) => distance <= allowed)
    .sort((a, b) => a.distance - b.distance)[0]?.other;
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const replace = above[j] + (a[i] === b[j] ? 0 : 1);
      row.push(Math.min(replace, above[j + 1] + 1, row[j] + 1));
    }
    above = row;
  }
  return above[b.length];
}
