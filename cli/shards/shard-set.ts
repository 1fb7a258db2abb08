import path from 'node:path';
import type { Problem } from '../../engine/circuit/problem.js';
import { InputError, listSome, refuse } from '../../engine/circuit/problem.js';
import type { TestShare } from '../../engine/flow/test-share.js';
import { addTestShares } from '../../engine/flow/test-share.js';
import { range } from '../../engine/math/bits.js';
import manifest from '../../package.json' with { type: 'json' };
import { fileNamed } from '../../server/host/read-text.js';
import { shownPath, showProgress } from '../output.js';
import type { RunChoices } from '../run-spec.js';
import type { InputDigest, ShardHeader, TestDigest } from './shard-file.js';
import { readShard } from './shard-file.js';

interface Shard {
  file: string;
  header: ShardHeader;
}

const MOST_NUMBERS_LISTED = 50;

/** The shards that a merge is given. Each check throws an `InputError` that names the files at fault. */
export class ShardSet {
  /** One of the largest group of shards that belong together. The others are held against it. */
  readonly typical: Shard;
  private readonly shards: Shard[];

  /** Takes one file at least. */
  constructor(files: string[]) {
    this.shards = readHeaders(files);
    const groups = groupBy(this.shards, ({ header }) => `${describeRun(header)} ${header.spec.sha256}`);
    [[this.typical]] = [...groups.values()].sort((a, b) => b.length - a.length);
  }

  checkSpec(file: string, digest: string): void {
    this.refuseWhere(({ spec }) =>
      spec.sha256 === digest ? undefined : `was not made from ${shownPath(file)} as it now is. ${REDO}`,
    );
  }

  /** `asked` holds the options that the merge was given, which need not repeat the shards'. */
  checkOneRun(asked: RunChoices): void {
    const run = describeRun(this.typical.header);
    const other = `${shownPath(this.typical.file)} is ${run}. Remove the shards of the run that you do not want.`;
    this.refuseWhere((header) => (describeRun(header) === run ? undefined : `is ${describeRun(header)}, but ${other}`));
    this.refuseWhere(({ bistro }) =>
      bistro.localeCompare(manifest.version, 'en', { numeric: true }) > 0
        ? `was made by Bistro ${bistro}, which is newer than this ${manifest.version}. Merge with that version.`
        : undefined,
    );
    this.refuseWhere(({ options }) => {
      const lacking = flagsOf({
        scheme: asked.scheme === options.scheme ? undefined : asked.scheme,
        masked: asked.masked && !options.masked,
      });
      return lacking ? `was not run with${lacking}. Leave that out, or run the shards with it.` : undefined;
    });
  }

  checkComplete(spec: string): void {
    const byNumber = groupBy(this.shards, ({ header }) => header.shard);
    const problems = [...byNumber.values()].flatMap(([first, ...repeats]) =>
      repeats.map(({ file, header }) =>
        errorAt(file, `Shard ${header.shard} is given twice: here and as ${shownPath(first.file)}. Leave one out.`),
      ),
    );
    const { shards, options } = this.typical.header;
    const missing = range(shards).flatMap((index) => (byNumber.has(index + 1) ? [] : [String(index + 1)]));
    if (missing.length > 0) {
      const command = `\`bistro run ${shownPath(spec)} --shard ${missing[0]}/${shards}${flagsOf(options)}\``;
      const numbers = `${listSome(missing, MOST_NUMBERS_LISTED)} of ${shards}`;
      const message =
        missing.length === 1
          ? `Shard ${numbers} is missing. Run it alone: ${command}.`
          : `Shards ${numbers} are missing. Run just those, as in ${command}.`;
      problems.push(errorAt(spec, message));
    }
    throwAny(problems);
  }

  checkInputs(present: InputDigest[]): void {
    this.refuseWhere(({ inputs }) => {
      const names = new Set([...lackedBy(inputs, present), ...lackedBy(present, inputs)].map(({ name }) => name));
      return names.size > 0 ? `was made from another ${listSome([...names])}. ${REDO}` : undefined;
    });
  }

  checkTests(present: TestDigest[]): void {
    this.refuseWhere(({ tests, bistro }) => {
      const other = [...tests, ...present].find((_, index) => tests.at(index)?.design !== present.at(index)?.design);
      const cause = `Bistro ${bistro} on its machine worked out another design for '${other?.scheme}'`;
      return other && `has the right inputs, but ${cause}. Merge with that version, or run the shard again.`;
    });
  }

  /** A note where the figures are not this version's. */
  notes(): Problem[] {
    const { file, header } = this.typical;
    const message = `The figures were simulated by Bistro ${header.bistro}, and the files are written by ${manifest.version}.`;
    return header.bistro === manifest.version ? [] : [{ ...errorAt(file, message), severity: 'info' }];
  }

  /** For each test, the sum of its shares. Only one shard is in memory at a time. */
  sum(): TestShare[] {
    let sums: TestShare[] = [];
    for (const [index, shard] of this.shards.entries()) {
      showProgress('Adding up the shards', index / this.shards.length);
      const shares = sharesOf(shard);
      sums = index === 0 ? shares : sums.map((sum, test) => addTestShares(sum, shares[test]));
    }
    return sums;
  }

  /** `flawOf` goes on from "This shard". Shards with the same flaw share one message. */
  private refuseWhere(flawOf: (header: ShardHeader) => string | undefined): void {
    const problems = [...groupBy(this.shards, ({ header }) => flawOf(header))].flatMap(([flaw, [first, ...others]]) => {
      const names = listSome(others.map(({ file }) => path.basename(file)));
      return flaw ? [errorAt(first.file, `This shard ${flaw}${names && ` The same goes for ${names}.`}`)] : [];
    });
    throwAny(problems);
  }
}

const REDO = 'Run it again, or merge with the files that it was made from.';

function readHeaders(files: string[]): Shard[] {
  const shards: Shard[] = [];
  const problems: Problem[] = [];
  for (const file of files) {
    try {
      shards.push({ file, header: readShard(file).header });
    } catch (error) {
      if (!(error instanceof InputError)) {
        throw error;
      }
      problems.push(...error.problems);
    }
  }
  throwAny(problems);
  return shards;
}

function sharesOf({ file, header }: Shard): TestShare[] {
  const now = readShard(file);
  if (JSON.stringify(now.header) !== JSON.stringify(header)) {
    refuse(fileNamed(file).at, 'This shard was replaced during the merge. Merge again once all shards are done.');
  }
  return now.shares();
}

function describeRun({ shards, bistro, options }: ShardHeader): string {
  return `one of ${shards} by Bistro ${bistro} with${flagsOf(options) || ' no options'}`;
}

/** Each with a space before it. */
function flagsOf({ scheme, masked, classify }: RunChoices): string {
  return [scheme && ` --scheme ${scheme}`, masked && ' --masked', classify && ' --classify'].filter(Boolean).join('');
}

function lackedBy(inputs: InputDigest[], others: InputDigest[]): InputDigest[] {
  return others.filter(({ name, sha256 }) => !inputs.some((input) => input.name === name && input.sha256 === sha256));
}

function groupBy<Key>(shards: Shard[], keyOf: (shard: Shard) => Key): Map<Key, Shard[]> {
  const groups = new Map<Key, Shard[]>();
  for (const shard of shards) {
    const key = keyOf(shard);
    const group = groups.get(key) ?? [];
    group.push(shard);
    groups.set(key, group);
  }
  return groups;
}

function errorAt(file: string, message: string): Problem {
  return { severity: 'error', message, at: fileNamed(file).at };
}

function throwAny(problems: Problem[]): void {
  if (problems.length > 0) {
    throw new InputError(problems);
  }
}
