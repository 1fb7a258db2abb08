import type { Place } from '../../circuit/problem.js';
import { startOfFile } from '../../circuit/problem.js';
import type { SourceFile } from '../text.js';
import type { ParsedFile } from './parse.js';
import type { Preprocessing } from './tokens.js';

/**
 * A model's file as text that stands alone in a simulation: with its includes written out, and without the modules that
 * `wanted` do not use. The file may well be the design's own.
 */
export function modelText(source: ParsedFile, wanted: string[], include: Preprocessing['include']): string {
  const needed = new Set(wanted);
  for (const name of needed) {
    source.modules.find((module) => module.name === name)?.uses.forEach((_, used) => needed.add(used));
  }
  const lineStarts = [0, ...[...source.text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const offsetOf = ({ line, column }: Place): number => lineStarts[line - 1] + column - 1;
  let { text } = source;
  for (const { name, extent } of source.modules.toReversed()) {
    if (!needed.has(name) && extent?.every(({ file }) => file === source.file)) {
      const [start, end] = extent.map(offsetOf);
      text = text.slice(0, start).replace(/\(\*[^*]*\*\)\s*$/, '') + text.slice(end).replace(/^\w+(\s*:\s*\w+)?/, '');
    }
  }
  return withIncludes({ file: source.file, text }, include, []);
}

/** A file that includes itself has a guard, or it would have been refused, so once is enough. */
function withIncludes({ file, text }: SourceFile, include: Preprocessing['include'], outer: string[]): string {
  return text.replace(/^[ \t]*`include\s*"([^"\n]+)"/gm, (_, name: string) => {
    const inner = include(name, startOfFile(file));
    return outer.includes(inner.file) ? '' : withIncludes(inner, include, [...outer, inner.file]);
  });
}
