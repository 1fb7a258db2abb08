/** Lets long work share its thread, show how far it is, and be cancelled. */
export interface Pace {
  /** Await this often. It gives way when the work has run for a while, and throws once the work is cancelled. */
  breathe(): Promise<void>;
  /** `task` says in a few words what is being done: `Ordering scan cells`. */
  report(task: string, fraction: number): void;
}

/** For work that nobody watches. */
export const UNHURRIED: Pace = { breathe: () => Promise.resolve(), report: () => undefined };
