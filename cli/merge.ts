import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { refuse } from '../engine/circuit/problem.js';
import { resultsOfShare } from '../engine/flow/test-share.js';
import { fileNamed } from '../server/host/read-text.js';
import type { Runner } from '../server/host/runner.js';
import { beginJunit } from './junit.js';
import { runnerFor } from './runner.js';
import { printProblems, shownPath } from './output.js';
import type { RunOptions } from './run-spec.js';
import { completeRun, prepareRun, takingRunOptions } from './run-spec.js';
import { identify, specDigest, testsOf } from './shards/identity.js';
import { shardFolderOf, shardsAt, SPEC_ENDING } from './shards/places.js';
import { ShardSet } from './shards/shard-set.js';
import type { CheckedSpec } from './spec.js';
import { readSpec } from './spec.js';

export function addMerge(program: Command): void {
  const command = program
    .command('merge')
    .description('finish a run from the shards of `run --shard`, with the very output of a single run')
    .argument('<paths...>', 'the spec, whose shards are beside it; shard files, or folders of them; or both');
  takingRunOptions(command).action(merge);
}

async function merge(paths: string[], options: RunOptions): Promise<void> {
  await beginJunit(options.junit);
  const { file, shards } = gather(paths, options.scheme);
  const read = await readSpec(file);
  shards.checkSpec(read.plan.file, specDigest(read));
  shards.checkOneRun(options);
  shards.checkComplete(read.plan.file);

  const settled = { ...options, ...shards.typical.header.options };
  const runner = runnerFor(options);
  const spec = await prepareRun(read, settled, runner);
  await adoptShards(spec, shards, runner);
  const notes = shards.notes();
  printProblems(notes);
  await completeRun({ ...spec, problems: [...spec.problems, ...notes] }, settled, runner);
}

/** The spec and the shards, where the command line may name only one of the two. */
function gather(paths: string[], scheme: string | undefined): { file: string; shards: ShardSet } {
  const specs = paths.filter((each) => each.endsWith(SPEC_ENDING));
  const places = paths.filter((each) => !each.endsWith(SPEC_ENDING));
  if (specs.length > 1) {
    refuse(fileNamed(specs[1]).at, 'This is a second spec. Merge one at a time.');
  }
  const files = (places.length > 0 ? places : [shardFolderOf(specs[0])]).flatMap((place) => shardsAt(place, scheme));
  const shards = new ShardSet(files);
  return { file: specs.at(0) ?? specOf(shards), shards };
}

function specOf({ typical: { file, header } }: ShardSet): string {
  const spec = path.resolve(path.dirname(file), header.spec.path);
  if (!existsSync(spec)) {
    refuse(fileNamed(file).at, `This shard's spec is not at ${shownPath(spec)}. Name the spec as well.`);
  }
  return spec;
}

/** Hands the runner the results that the shards add up to, so that it simulates none of them. */
async function adoptShards(spec: CheckedSpec, shards: ShardSet, runner: Runner): Promise<void> {
  const { inputs, tests, checkUnchanged } = await identify(spec, runner);
  shards.checkInputs(inputs);
  shards.checkTests(tests);
  const shares = shards.sum();
  for (const [index, test] of testsOf(spec.plan).entries()) {
    await runner.adopt(test, (design) => resultsOfShare(design, shares[index]));
  }
  checkUnchanged();
}
