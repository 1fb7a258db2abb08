/** Where shards are written, and found. */
import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { refuse } from '../../engine/circuit/problem.js';
import { fileNamed } from '../../server/host/read-text.js';
import { SHARD_ENDING } from './shard-file.js';

export const SPEC_ENDING = '.bist';

/** `shard` counts from 1. */
export interface ShardNumber {
  shard: number;
  shards: number;
}

/** `alu.shards` for `alu.bist`. It is not under `generated`, which may be thrown away at any time. */
export function shardFolderOf(spec: string): string {
  return path.resolve(path.dirname(spec), `${path.basename(spec, SPEC_ENDING)}.shards`);
}

/** `output` is a folder, unless it has a shard's ending. */
export function shardPath(output: string, { shard, shards }: ShardNumber, scheme?: string): string {
  const name = `${prefixOf(scheme)}${shard}-of-${shards}${SHARD_ENDING}`;
  return output.endsWith(SHARD_ENDING) ? path.resolve(output) : path.resolve(output, name);
}

/** A file itself, or a folder's shards. Where the folder has some that are named for `scheme`, just those. */
export function shardsAt(place: string, scheme?: string): string[] {
  const names = namesIn(place)?.filter((name) => name.endsWith(SHARD_ENDING) && !name.startsWith('.'));
  if (!names) {
    return [path.resolve(place)];
  }
  if (names.length === 0) {
    refuse(fileNamed(place).at, 'This folder holds no shard. `bistro run SPEC --shard I/N` writes one.');
  }
  const named = names.filter((name) => name.startsWith(prefixOf(scheme)));
  return (named.length > 0 ? named : names)
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map((name) => path.resolve(place, name));
}

function prefixOf(scheme: string | undefined): string {
  return scheme === undefined ? '' : `${scheme}-`;
}

/** Nothing for a plain file. */
function namesIn(place: string): string[] | undefined {
  try {
    return statSync(place).isFile() ? undefined : readdirSync(place);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const reason = code === 'ENOENT' ? 'there is no such file or folder' : message;
    refuse(fileNamed(place).at, `Cannot read shards here: ${reason}. Name what \`bistro run --shard\` wrote.`);
  }
}
