import type { Circuit } from '../../engine/circuit/circuit.js';
import type { JobKind, Jobs, Work } from '../../engine/flow/work.js';
import type { Pace } from '../../engine/sim/pace.js';

/** A job for a helper thread. The circuit comes only with the first job on it. */
export interface Assignment {
  job: number;
  kind: JobKind;
  input: Jobs[JobKind]['input'];
  queue: SharedArrayBuffer;
  circuitId: number;
  circuit?: Circuit;
  /** A circuit that the helper can let go of. */
  forget?: number;
}

/** What one thread did of a job. There is no share where it came too late to take a block. */
export interface Contribution<Share> {
  blocks: number;
  share?: Share;
}

export type HelperReply = { job: number } & (Contribution<Jobs[JobKind]['share']> | { failure: string });

const NEXT = 0;
const CLOSED = 1;

/** Hands out the blocks of a job, in rising order, to whichever thread asks. */
export class BlockQueue {
  private readonly words: Int32Array;

  constructor(readonly memory = new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT)) {
    this.words = new Int32Array(memory);
  }

  get taken(): number {
    return Atomics.load(this.words, NEXT);
  }

  get closed(): boolean {
    return Atomics.load(this.words, CLOSED) === 1;
  }

  close(): void {
    Atomics.store(this.words, CLOSED, 1);
  }

  /** Does blocks until none is left. */
  async drain<Share>(work: Work<Share>, pace: Pace, afterBlock?: () => void): Promise<Contribution<Share>> {
    let blocks = 0;
    while (!this.closed) {
      const block = Atomics.add(this.words, NEXT, 1);
      if (block >= work.blocks) {
        break;
      }
      work.run(block);
      blocks++;
      afterBlock?.();
      await pace.breathe();
    }
    return blocks > 0 ? { blocks, share: work.share() } : { blocks };
  }
}
