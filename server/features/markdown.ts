import type { MarkupContent } from 'vscode-languageserver';

/** Paragraphs of Markdown. Those that are missing or false are left out. */
export function markdown(...paragraphs: (string | false | undefined)[]): MarkupContent {
  return { kind: 'markdown', value: paragraphs.filter(Boolean).join('\n\n') };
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

/** The first column holds labels and the others figures. Cells are plain text. */
export function table(head: string[], rows: string[][]): string {
  const rule = head.map((_, column) => (column === 0 ? ':--' : '--:'));
  return [head.map(literal), rule, ...rows.map((row) => row.map(literal))]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}
