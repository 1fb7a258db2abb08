import { createHash } from 'node:crypto';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import type { SynthesisJob, SynthesisResult } from '../../engine/formats/rtl/job.js';
import { distFolder } from './dist-folder.js';
import { RecentValues } from './recent-values.js';

const MOST_MINUTES = 15;

const results = new RecentValues<Promise<SynthesisResult>>(8);

/** Runs the bundled Yosys on a thread of its own. Equal jobs share one run. */
export function synthesize(job: SynthesisJob): Promise<SynthesisResult> {
  return results.get(createHash('sha256').update(JSON.stringify(job)).digest('hex'), () => runThread(job));
}

function runThread(job: SynthesisJob): Promise<SynthesisResult> {
  const worker = new Worker(path.join(distFolder(), 'yosys', 'thread.js'), {
    workerData: job,
    execArgv: [],
    stdout: true,
    stderr: true,
  });
  return new Promise<SynthesisResult>((resolve) => {
    worker.on('message', resolve);
    worker.on('error', (error) => resolve({ log: `${error.message}.` }));
    setTimeout(() => resolve({ log: `it took more than ${MOST_MINUTES} minutes.` }), MOST_MINUTES * 60_000).unref();
  }).finally(() => void worker.terminate());
}
