import { Runner } from '../server/host/runner.js';
import type { CommonOptions } from './options.js';
import { teamOptions } from './options.js';

export function runnerFor(options: CommonOptions): Runner {
  return new Runner(teamOptions(options));
}
