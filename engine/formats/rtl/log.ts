import type { Place, Problem } from '../../circuit/problem.js';
import { splitLines, type SourceFile } from '../text.js';
import { mirrorPath } from './job.js';

/** Finds the places that Yosys names, or only hints at, in the user's files. */
export class SourcePlaces {
  /** `fallback` is the top module's place. */
  constructor(
    private readonly sources: SourceFile[],
    readonly fallback: Place,
  ) {}

  /** The first `path:line` or `path:line.column` in `text`. */
  mentioned(text: string): Place | undefined {
    for (const { file } of this.sources) {
      const path = `${mirrorPath(file)}:`;
      const start = text.indexOf(path);
      const position = start < 0 ? null : /^(\d+)(?:\.(\d+))?/.exec(text.slice(start + path.length));
      if (position && position[1] !== '0') {
        return { file, line: Number(position[1]), column: Math.max(1, Number(position[2] ?? 1)) };
      }
    }
    return undefined;
  }

  /** The first use of the name that a message is about. */
  named(message: string): Place | undefined {
    const name = /\\(?:[\w$]+\.)*([A-Za-z_]\w*)/.exec(message)?.[1];
    const use = new RegExp(`^[^/]*?\\b${name}\\b`);
    for (const { file, text } of name ? this.sources : []) {
      const line = splitLines(text).findIndex((each) => use.test(each));
      if (line >= 0) {
        return { file, line: line + 1, column: 1 };
      }
    }
    return undefined;
  }

  /** `text` with the user's own paths. */
  unmirrored(text: string): string {
    return this.sources.reduce((result, { file }) => result.replaceAll(mirrorPath(file), file), text);
  }
}

/** Warnings about Yosys's own limits and workings, which say nothing about the design. */
const NOISE =
  /limited support for tri-state|Replacing memory|^ABC:|Found unsupported expression|skipping cell|Malformed liberty|found logic loop/i;

const MOST_REPORTED = 20;

/** Yosys's errors and warnings, and a note on the memories that it turned into flip-flops. */
export function problemsInLog(log: string, places: SourcePlaces): Problem[] {
  const reports = [...log.matchAll(/^(.*: )?(ERROR|Warning): (.*(?:\n {4}.*)*)/gm)]
    .filter(([whole]) => !NOISE.test(whole) && !/conflicting drivers[^]*\$tribuf/.test(whole))
    .map(([whole, , kind, text]): Problem => {
      const [first] = text.split('\n');
      const isError = kind === 'ERROR' || first.includes('conflicting drivers');
      const sentence = places
        .unmirrored(first)
        .replace(/\\(?=\w)/g, '')
        .replace(/(?<![?.:!])[.:!]*$/, '.');
      return {
        severity: isError ? 'error' : 'warning',
        message: `Synthesis: ${explain(sentence)}`,
        at: places.mentioned(whole.split('\n')[0]) ?? places.named(first) ?? places.fallback,
      };
    });
  const distinct = [...new Map(reports.map((report) => [report.message, report])).values()];
  const bySeverity = (severity: string): Problem[] =>
    distinct.filter((each) => each.severity === severity).slice(0, MOST_REPORTED);
  return [...bySeverity('error'), ...bySeverity('warning'), ...memoryNotes(log, places)];
}

function explain(message: string): string {
  if (message.includes('is not part of the design')) {
    return `${message} Add its file to the cut, or name a library or a model that has it.`;
  }
  if (message.includes('conflicting drivers')) {
    return `${message} Drive it from one place.`;
  }
  return message.includes('has no driver') ? `${message} It is tied to 0.` : message;
}

function memoryNotes(log: string, places: SourcePlaces): Problem[] {
  return [...log.matchAll(/^Mapping memory (\\\S+) in module.*\n\s+created ([1-9]\d*) \$dff/gm)].map(([, name]) => ({
    severity: 'info',
    message:
      `Memory ${name.slice(1)} is built from flip-flops, and scanned like any others. To keep it as a macro, put it in a ` +
      'module of its own and write: model MODULE from "FILE".',
    at: places.named(name) ?? places.fallback,
  }));
}
