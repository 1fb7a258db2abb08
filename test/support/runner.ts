import path from 'node:path';
import { Runner } from '../../server/host/runner.js';
import { ROOT } from './paths.js';

export function newRunner(threads = 1): Runner {
  return new Runner({ threads, workerFile: path.join(ROOT, 'dist/helper-thread.cjs') });
}
