import { Worker } from 'node:worker_threads';
import type { Circuit } from '../../engine/circuit/circuit.js';
import { gatesOf } from '../../engine/circuit/circuit.js';
import type { JobKind, Jobs } from '../../engine/flow/work.js';
import type { Assignment, BlockQueue, Contribution, HelperReply } from './blocks.js';

const CIRCUITS_KEPT = 4;

/** A helper thread, as its team sees it. It keeps the process alive only while it has a job. */
export class Helper {
  alive = true;
  private readonly worker: Worker;
  private readonly waiting = new Map<number, (reply: HelperReply) => void>();
  private readonly circuitIds = new Map<Circuit, number>();
  private lastId = 0;

  constructor(workerFile: string) {
    this.worker = new Worker(workerFile);
    this.worker.on('message', (reply: HelperReply) => this.settle(reply));
    this.worker.on('error', (error: Error) => this.die(error.message));
    this.worker.on('exit', () => this.die('it was stopped'));
    this.worker.unref();
  }

  join<Kind extends JobKind>(
    kind: Kind,
    circuit: Circuit,
    input: Jobs[Kind]['input'],
    queue: BlockQueue,
  ): Promise<Contribution<Jobs[Kind]['share']>> {
    const job = ++this.lastId;
    const assignment: Assignment = { job, kind, input, queue: queue.memory, ...this.introduce(circuit) };
    this.worker.postMessage(assignment);
    this.worker.ref();
    return new Promise((resolve, reject) => {
      this.waiting.set(job, (reply) => {
        if ('failure' in reply) {
          reject(new Error(`A simulation thread failed: ${reply.failure}.`));
        } else {
          resolve(reply as Contribution<Jobs[Kind]['share']>);
        }
      });
    });
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }

  private introduce(circuit: Circuit): Pick<Assignment, 'circuitId' | 'circuit' | 'forget'> {
    const known = this.circuitIds.get(circuit);
    if (known !== undefined) {
      return { circuitId: known };
    }
    const circuitId = ++this.lastId;
    this.circuitIds.set(circuit, circuitId);
    if (this.circuitIds.size <= CIRCUITS_KEPT) {
      return { circuitId, circuit: gatesOf(circuit) };
    }
    const [[oldest, forget]] = this.circuitIds;
    this.circuitIds.delete(oldest);
    return { circuitId, circuit: gatesOf(circuit), forget };
  }

  private settle(reply: HelperReply): void {
    this.waiting.get(reply.job)?.(reply);
    this.waiting.delete(reply.job);
    if (this.waiting.size === 0) {
      this.worker.unref();
    }
  }

  private die(failure: string): void {
    this.alive = false;
    [...this.waiting.keys()].forEach((job) => this.settle({ job, failure }));
  }
}
