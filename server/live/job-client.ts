import type { ChildProcess } from 'node:child_process';
import { fork } from 'node:child_process';
import { availableParallelism } from 'node:os';
import type { Place, Problem } from '../../engine/circuit/problem.js';
import { InputError, messageOf } from '../../engine/circuit/problem.js';
import type { JobNews, JobOptions, JobOrder } from './job-messages.js';
import type { Jobs } from './jobs.js';
import type { Preferences } from './preferences.js';

interface Pending extends JobOptions {
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

type Input<Name extends keyof Jobs> = Parameters<Jobs[Name]>[0];
type Output<Name extends keyof Jobs> = Awaited<ReturnType<Jobs[Name]>>;

/** Runs jobs in the job process. If that dies its jobs fail, and the next job starts another. */
export class JobClient {
  private child?: ChildProcess;
  private readonly pending = new Map<number, Pending>();
  private lastId = 0;

  constructor(
    private readonly program: string,
    private readonly preferences: Preferences,
    private readonly log: (message: string) => void,
  ) {}

  /** Rejects with an `InputError` for bad input, and with the signal's reason as soon as that aborts. */
  async run<Name extends keyof Jobs>(name: Name, input: Input<Name>, options: JobOptions = {}): Promise<Output<Name>> {
    const { signal } = options;
    signal?.throwIfAborted();
    const id = ++this.lastId;
    const abort = (): void => {
      this.child?.send({ kind: 'abort', id } satisfies JobOrder);
      this.pending.get(id)?.reject(signal?.reason);
    };
    signal?.addEventListener('abort', abort);
    try {
      return await new Promise<Output<Name>>((resolve, reject) => {
        this.pending.set(id, { ...options, resolve, reject });
        this.start().send({ kind: 'start', id, name, input } satisfies JobOrder);
      });
    } finally {
      signal?.removeEventListener('abort', abort);
      this.pending.delete(id);
    }
  }

  stop(): void {
    this.lose(this.child, 'the simulator was restarted');
  }

  private start(): ChildProcess {
    if (this.child) {
      return this.child;
    }
    const threads = this.preferences.settings.threads || availableParallelism();
    // The server's standard output may be the protocol's channel, so the child gets none.
    const child = fork(this.program, [String(threads)], {
      serialization: 'advanced',
      execArgv: [],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    let outOfMemory = false;
    child.stderr?.on('data', (text: Buffer) => (outOfMemory ||= text.includes('out of memory')));
    child.on('message', (news: JobNews) => this.receive(news));
    child.on('error', (error) => this.lose(child, `the simulator cannot be reached (${error.message})`));
    child.on('close', (code, signal) => {
      const death = `the simulator died (${signal ?? `exit code ${code}`}), perhaps for lack of memory`;
      this.lose(child, outOfMemory ? 'the simulator ran out of memory' : death);
    });
    this.log(`Simulating in process ${child.pid}, threads: ${threads}.`);
    this.child = child;
    return child;
  }

  private receive(news: JobNews): void {
    const job = this.pending.get(news.id);
    if (news.kind === 'progress') {
      job?.onProgress?.(news.progress);
    } else if (news.kind === 'done') {
      job?.resolve(news.output);
    } else {
      job?.reject(news.kind === 'refused' ? new InputError(news.problems) : new Error(news.message));
    }
  }

  private lose(child: ChildProcess | undefined, reason: string): void {
    if (child && child === this.child) {
      this.child = undefined;
      child.kill();
      this.pending.forEach((job) => job.reject(new Error(reason)));
    }
  }
}

/** What to tell the user of a job that failed. A failure that is not their input's fault is shown at `at`. */
export function problemsOf(error: unknown, at: Place): Problem[] {
  if (error instanceof InputError) {
    return error.problems;
  }
  const cause = messageOf(error).replace(/\.$/, '');
  return [{ severity: 'error', at, message: `Bistro could not finish: ${cause}. The next edit or save tries again.` }];
}
