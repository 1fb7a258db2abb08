/** A stretch of a spec, netlist or pattern file. Lines and columns count from 1; the end is exclusive. */
export interface Place {
  file: string;
  line: number;
  column: number;
  endLine?: number;
  endColumn?: number;
}

/** Where a problem with a whole file stands. */
export function startOfFile(file: string): Place {
  return { file, line: 1, column: 1 };
}

/** Something to tell the user about their input. The message names the cause and the way out. */
export interface Problem {
  severity: 'error' | 'warning' | 'info';
  message: string;
  at: Place;
  fix?: Fix;
}

/** An edit of the spec that removes a problem. */
export type Fix =
  /** Puts `text` where the problem stands. */
  | { kind: 'replace'; title: string; text: string }
  /** Writes `items` into the block declared at `block`, in place of its items that start with a keyword in `remove`. */
  | { kind: 'items'; title: string; block: Place; remove: string[]; items: string[] };

/** Thrown for input that cannot be used. Anything else that is thrown is a bug in Bistro. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(readonly problems: Problem[]) {
    super(problems.map(describeProblem).join('\n'));
  }
}

/** Stops with one located error. */
export function refuse(at: Place, message: string, fix?: Fix): never {
  throw new InputError([{ severity: 'error', message, at, fix }]);
}

/** The `file:line:column: message` form that compilers use and terminals link. */
export function describeProblem({ at, severity, message }: Problem): string {
  const label = severity === 'error' ? '' : `${severity}: `;
  return `${at.file}:${at.line}:${at.column}: ${label}${message}`;
}

/** What was thrown, as text. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Lists the first few names for a message: `a, b, c and 12 more`. */
export function listSome(names: readonly string[], most = 6): string {
  if (names.length <= most) {
    return names.join(', ');
  }
  return `${names.slice(0, most).join(', ')} and ${names.length - most} more`;
}
