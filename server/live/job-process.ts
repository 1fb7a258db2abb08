// The program that does the language server's computing. It is a process of its own, so that not even running out of
// memory takes the server with it. Its one argument is the number of threads.
import path from 'node:path';
import { InputError, messageOf } from '../../engine/circuit/problem.js';
import { Runner } from '../host/runner.js';
import type { JobNews, JobOptions, JobOrder } from './job-messages.js';
import { Jobs } from './jobs.js';

type AnyJob = (input: unknown, options: JobOptions) => unknown;

const [, program, threads] = process.argv;
const runner = new Runner({
  threads: Number(threads),
  workerFile: path.join(path.dirname(program), 'helper-thread.cjs'),
});
const jobs = new Jobs(runner);
const running = new Map<number, AbortController>();

runner.team.assemble();
process.on('disconnect', () => process.exit());
process.on('message', (order: JobOrder) => {
  if (order.kind === 'start') {
    void perform(order.id, jobs[order.name as keyof Jobs].bind(jobs) as AnyJob, order.input);
  } else {
    running.get(order.id)?.abort();
  }
});

async function perform(id: number, job: AnyJob, input: unknown): Promise<void> {
  const controller = new AbortController();
  running.set(id, controller);
  try {
    const output = await job(input, {
      signal: controller.signal,
      onProgress: (progress) => tell({ id, kind: 'progress', progress }),
    });
    tell({ id, kind: 'done', output });
  } catch (error) {
    const message = messageOf(error);
    tell(
      error instanceof InputError ? { id, kind: 'refused', problems: error.problems } : { id, kind: 'failed', message },
    );
  } finally {
    running.delete(id);
  }
}

function tell(news: JobNews): void {
  if (process.connected) {
    process.send?.(news);
  }
}
