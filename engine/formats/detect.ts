import type { Format, SourceFile } from './text.js';

const EXTENSIONS: [RegExp, Format][] = [
  [/\.bench$/i, 'bench'],
  [/\.e?blif$/i, 'blif'],
  [/\.(lib|liberty)$/i, 'liberty'],
  [/\.stil$/i, 'stil'],
  [/\.(s?vh?|vg|gv|vlg)$/i, 'verilog'],
];

const SIGNS: [RegExp, Format][] = [
  [/^[ \t]*STIL\s+\d/m, 'stil'],
  [/^[ \t]*library\s*\(/m, 'liberty'],
  [/^[ \t]*module\s/m, 'verilog'],
  [/^[ \t]*\.(model|inputs|names)\s/m, 'blif'],
  [/^[ \t]*(INPUT|OUTPUT)\s*\(/im, 'bench'],
];

/** Goes by the file's extension, and by its text where that says nothing. */
export function detectFormat({ file, text, format }: SourceFile): Format | undefined {
  const name = file.replace(/\.gz$/i, '');
  return (
    format ?? (EXTENSIONS.find(([pattern]) => pattern.test(name)) ?? SIGNS.find(([pattern]) => pattern.test(text)))?.[1]
  );
}
