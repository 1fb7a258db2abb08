import type { Problem } from '../../engine/circuit/problem.js';
import type { FrontView } from '../../engine/explore/view.js';

/** From the server to the job process. */
export type JobOrder = { kind: 'start'; id: number; name: string; input: unknown } | { kind: 'abort'; id: number };

/** From the job process to the server. */
export type JobNews = { id: number } & (
  | { kind: 'progress'; progress: Progress }
  | { kind: 'done'; output: unknown }
  | { kind: 'refused'; problems: Problem[] }
  | { kind: 'failed'; message: string }
);

export interface Progress {
  /** From 0 to 1. */
  fraction: number;
  /** So far, in percent, while faults are simulated. */
  coverage?: number;
  /** What a method is working out, before anything is simulated. */
  task?: string;
  /** What a search for a scheme has found so far. */
  front?: FrontView;
}

export interface JobOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}
