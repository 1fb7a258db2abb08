import path from 'node:path';
import { InvalidArgumentError } from 'commander';
import { formatCount } from '../../engine/circuit/wording.js';
import type { Portion } from '../../engine/flow/portion.js';
import { simulatePortion } from '../../engine/flow/test-share.js';
import manifest from '../../package.json' with { type: 'json' };
import { paceOf } from '../../server/host/pace.js';
import { portablePath } from '../../server/host/portable-path.js';
import { fileNamed } from '../../server/host/read-text.js';
import type { Runner } from '../../server/host/runner.js';
import { writeNamedFile } from '../../server/host/write-files.js';
import type { CommonOptions } from '../options.js';
import { makeFolderFor } from '../options.js';
import { print, printJson, problemsJson, shownPath, showProgress } from '../output.js';
import type { RunChoices } from '../run-spec.js';
import type { CheckedSpec } from '../spec.js';
import type { NamedTest } from './identity.js';
import { identify, specDigest, testsOf } from './identity.js';
import type { ShardNumber } from './places.js';
import { shardFolderOf, shardPath } from './places.js';
import type { ShardHeader } from './shard-file.js';
import { packShare, shardContent } from './shard-file.js';

const MOST_SHARDS = 10_000;

export interface ShardOptions extends CommonOptions, RunChoices {
  output?: string;
}

export function parseShard(text: string): ShardNumber {
  const [shard, shards] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (!(shard >= 1 && shard <= shards && shards <= MOST_SHARDS)) {
    const most = formatCount(MOST_SHARDS);
    throw new InvalidArgumentError(`Give I/N, such as 2/8, with I from 1 to N and N at most ${most}.`);
  }
  return { shard, shards };
}

/** Simulates one shard's portion of every test of a run, and writes it for `bistro merge`. */
export async function runShard(
  spec: CheckedSpec,
  number: ShardNumber,
  options: ShardOptions,
  runner: Runner,
): Promise<void> {
  const { scheme, masked, classify } = options;
  const target = shardPath(options.output ?? shardFolderOf(spec.plan.file), number, scheme);
  makeFolderFor(target);
  const { inputs, tests, checkUnchanged } = await identify(spec, runner);
  const packed = await simulateTests(testsOf(spec.plan), number, runner);
  checkUnchanged();
  const header: ShardHeader = {
    bistro: manifest.version,
    ...number,
    options: { scheme, masked, classify },
    spec: { path: portablePath(path.dirname(target), spec.plan.file), sha256: specDigest(spec) },
    inputs,
    tests,
  };
  await writeNamedFile(target, shardContent(header, packed), fileNamed(target).at);
  if (options.json) {
    const file = portablePath(path.dirname(spec.plan.file), target);
    printJson({ ...number, file, problems: problemsJson(spec.problems) });
  } else {
    print(`Wrote shard ${number.shard} of ${number.shards} to ${shownPath(target)}`);
  }
}

async function simulateTests(tests: NamedTest[], number: ShardNumber, runner: Runner): Promise<Buffer[]> {
  const packed: Buffer[] = [];
  for (const [index, each] of tests.entries()) {
    const design = await runner.design(each);
    const request = { design, findsMasked: each.test.findsMasked === true, portion: portionFor(number, index) };
    const pace = paceOf(undefined, (task, fraction) => showProgress(`${task} (${each.name})`, fraction));
    packed.push(packShare(await simulatePortion(request, runner.team.crew(), pace)));
  }
  return packed;
}

/** The portions move on by one shard for each test, so that what cannot be divided does not all fall to the first. */
function portionFor({ shard, shards }: ShardNumber, test: number): Portion {
  return { index: (shard - 1 + test) % shards, count: shards };
}
