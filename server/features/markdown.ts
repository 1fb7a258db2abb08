import type { MarkupContent } from 'vscode-languageserver';
import { alignColumns } from '../../engine/circuit/wording.js';

/** Paragraphs of Markdown. Those that are missing or false are left out. */
export function markdown(...paragraphs: (string | false | undefined)[]): MarkupContent {
  const parts = paragraphs.filter((paragraph) => typeof paragraph === 'string').filter(Boolean);
  // VS Code leaves no room between two blocks of code.
  const ruled = parts.flatMap((part, index) =>
    part.startsWith('```') && parts[index - 1]?.endsWith('```') ? ['---', part] : [part],
  );
  return { kind: 'markdown', value: ruled.join('\n\n') };
}

/** Shows any text as it is. A netlist's names may hold whatever means something in Markdown. */
export function literal(text: string): string {
  return text.replace(/[\\`*_[\]<>&|~#!$():@]/g, '\\$&').replace(/\s+/g, ' ');
}

export function codeBlock(code: string, language = 'bist'): string {
  const longestRun = Math.max(2, ...(code.match(/`+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longestRun + 1);
  return `${fence}${language}\n${code}\n${fence}`;
}

/**
 * Columns of plain text. The first holds labels and the others figures, unless listed in `wordy`. Editors draw a
 * Markdown table without room between its columns, or not at all.
 */
export function table(rows: string[][], wordy: number[] = []): string {
  return codeBlock(alignColumns(rows, wordy).join('\n'), 'text');
}
