import type { Circuit } from '../../engine/circuit/circuit.js';
import type { Crew } from '../../engine/flow/simulate.js';
import type { JobKind, Jobs } from '../../engine/flow/work.js';
import { startWork } from '../../engine/flow/work.js';
import type { Contribution } from './blocks.js';
import { BlockQueue } from './blocks.js';
import { Helper } from './helper.js';
import { paceOf } from './pace.js';

/** In milliseconds. Less work than this does not repay starting a thread, which slows down the one at work. */
const WORTH_A_THREAD = 150;
const BETWEEN_REPORTS = 100;

export interface TeamOptions {
  /** The calling thread is one of them. */
  threads: number;
  /** The bundle of helper-thread.ts. */
  workerFile: string;
}

/** The threads that share the blocks of a simulation. */
export class Team {
  private helpers: Helper[] = [];
  /** Milliseconds on blocks so far. Many short jobs are worth a thread as much as one long one is. */
  private worked = 0;

  constructor(private readonly options: TeamOptions) {}

  /** A crew whose jobs end early, by throwing, when `signal` is aborted. */
  crew(signal?: AbortSignal): Crew {
    return (kind, circuit, input, onProgress) => this.run(kind, circuit, input, { signal, onProgress });
  }

  /** Starts the helpers now, so that they are ready for the next job. */
  assemble(): Helper[] {
    this.helpers = this.helpers.filter(({ alive }) => alive);
    while (this.helpers.length < this.options.threads - 1) {
      this.helpers.push(new Helper(this.options.workerFile));
    }
    return this.helpers;
  }

  async dispose(): Promise<void> {
    await Promise.all(this.helpers.splice(0).map((helper) => helper.stop()));
  }

  private async run<Kind extends JobKind>(
    kind: Kind,
    circuit: Circuit,
    input: Jobs[Kind]['input'],
    { signal, onProgress }: { signal?: AbortSignal; onProgress?: (fraction: number) => void },
  ): Promise<Jobs[Kind]['share'][]> {
    const work = startWork(kind, circuit, input);
    const queue = new BlockQueue();
    const tally = new Tally<Jobs[Kind]['share']>(work.blocks);
    let helped = work.inOrder === true || work.blocks < 2;
    let blockStarted = performance.now();
    let reported = blockStarted;
    const callHelpers = (): void => {
      helped = true;
      this.assemble().forEach((helper) => tally.expect(helper.join(kind, circuit, input, queue)));
    };
    const afterBlock = (): void => {
      const now = performance.now();
      this.worked += now - blockStarted;
      blockStarted = now;
      if (!helped && queue.taken < work.blocks && this.worked > WORTH_A_THREAD) {
        callHelpers();
      }
      if (now - reported > BETWEEN_REPORTS) {
        reported = now;
        onProgress?.(Math.min(1, queue.taken / work.blocks));
      }
    };
    try {
      if (!helped && this.helpers.length > 0) {
        callHelpers();
      }
      tally.expect(queue.drain(work, paceOf(signal), afterBlock));
      return await tally.complete;
    } finally {
      queue.close();
    }
  }
}

/** Collects shares until every block is accounted for, so that nobody waits for a thread that took none. */
class Tally<Share> {
  readonly complete: Promise<Share[]>;
  private readonly shares: Share[] = [];
  private resolve!: (shares: Share[]) => void;
  private reject!: (error: unknown) => void;

  constructor(private missing: number) {
    this.complete = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }

  expect(contribution: Promise<Contribution<Share>>): void {
    contribution.then(({ blocks, share }) => {
      this.shares.push(...(share === undefined ? [] : [share]));
      this.missing -= blocks;
      if (this.missing === 0) {
        this.resolve(this.shares);
      }
    }, this.reject);
  }
}
