import type { Command } from 'commander';
import { Option } from 'commander';
import { beginJunit } from './junit.js';
import { runnerFor } from './runner.js';
import type { RunOptions } from './run-spec.js';
import { completeRun, prepareRun, takingRunOptions } from './run-spec.js';
import type { ShardNumber } from './shards/places.js';
import type { ShardOptions } from './shards/run-shard.js';
import { parseShard, runShard } from './shards/run-shard.js';
import { readSpec } from './spec.js';

interface Options extends RunOptions, ShardOptions {
  shard?: ShardNumber;
}

export function addRun(program: Command): void {
  const command = program
    .command('run')
    .description("simulate a spec's schemes, check their requirements and write their files")
    .argument('<spec>', 'a .bist file');
  takingRunOptions(command)
    .addOption(
      new Option('--sample-power', 'where exact power would take long, measure a sample of the clocks').conflicts(
        'shard',
      ),
    )
    .addOption(new Option('--shard <i/n>', 'simulate only part i of n, and write it for `merge`').argParser(parseShard))
    .option('--output <path>', 'the folder for a shard, or its .shard file (default: NAME.shards beside NAME.bist)')
    .action(run);
}

async function run(file: string, options: Options, command: Command): Promise<void> {
  checkOptions(options, command);
  await beginJunit(options.junit);
  const runner = runnerFor(options);
  const spec = await prepareRun(await readSpec(file), options, runner);
  await (options.shard ? runShard(spec, options.shard, options, runner) : completeRun(spec, options, runner));
}

function checkOptions({ shard, output, junit, root }: Options, command: Command): void {
  if (shard && (junit ?? root) !== undefined) {
    command.error('error: a shard judges and generates nothing. Give --junit and --root to `bistro merge`.');
  }
  if (!shard && output !== undefined) {
    command.error("error: --output goes with --shard. A scheme's files go where its 'emit' says.");
  }
}
