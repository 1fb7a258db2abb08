import type { SchemePlan } from '../../engine/flow/plan.js';
import { fingerprint } from '../../engine/flow/plan.js';
import { filesNamedIn } from '../host/files-of.js';
import type { RunHost } from './run.js';
import { Run } from './run.js';

/** The runs of all open specs. An edit that leaves a test as it was finds its run again, finished or under way. */
export class Runs {
  private readonly byTest = new Map<string, Run>();
  private readonly alive = new Set<Run>();

  constructor(private readonly host: RunHost) {}

  /** One that has failed is tried anew. */
  of(scheme: SchemePlan): Run {
    const key = fingerprint(scheme.test);
    const known = this.byTest.get(key);
    const run = known && known.state !== 'failed' ? known : new Run(scheme, this.host);
    this.byTest.set(key, run);
    this.alive.add(run);
    return run;
  }

  /** Makes `of` give a new run in place of each that reads `file`, or of every one. */
  outdate(file?: string): void {
    for (const [key, run] of this.byTest) {
      if (file === undefined || filesReadBy(run).includes(file)) {
        this.byTest.delete(key);
      }
    }
  }

  /** Stops and forgets all others. */
  keepOnly(needed: Set<Run>): void {
    for (const run of this.alive) {
      if (!needed.has(run)) {
        this.alive.delete(run);
        run.stop();
      }
    }
    for (const [key, run] of this.byTest) {
      if (!needed.has(run)) {
        this.byTest.delete(key);
      }
    }
  }
}

export function filesReadBy(run: Run): string[] {
  return [...filesNamedIn(run.scheme.test).map((file) => file.path), ...(run.findings?.circuit.files ?? [])];
}
