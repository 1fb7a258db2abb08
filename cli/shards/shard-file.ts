/** The shard file, which docs/clusters.md describes. Users keep these, so every format stays readable. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { constants, gunzipSync, gzipSync } from 'node:zlib';
import { refuse } from '../../engine/circuit/problem.js';
import type { TestShare } from '../../engine/flow/test-share.js';
import { fileNamed } from '../../server/host/read-text.js';
import type { RunChoices } from '../run-spec.js';
import { decode, encode } from './encoding.js';

export const SHARD_ENDING = '.shard';

const MAGIC = 'bistro-shard';
const FORMAT = 1;
const NEWLINE = 0x0a;

export interface ShardHeader {
  /** The version that simulated it. */
  bistro: string;
  /** From 1 to `shards`. */
  shard: number;
  shards: number;
  options: RunChoices;
  /** The path, from the shard's folder, only helps to find the spec. */
  spec: { path: string; sha256: string };
  /** The other files that were read. */
  inputs: InputDigest[];
  /** One for each share. */
  tests: TestDigest[];
}

export interface InputDigest {
  name: string;
  sha256: string;
}

export interface TestDigest {
  scheme: string;
  design: string;
}

/** Shares are packed as they come, since a large design's take tens of megabytes each. */
export function packShare(share: TestShare): Buffer {
  return gzipSync(`${encode(share)}\n`, { level: constants.Z_BEST_SPEED });
}

export function shardContent(header: ShardHeader, packedShares: Buffer[]): Buffer[] {
  const parts = [Buffer.from(`${JSON.stringify(header)}\n`), ...packedShares];
  return [Buffer.from(`${MAGIC} ${FORMAT} ${sha256(...parts)}\n`), ...parts];
}

/** Refuses a file that is not a whole shard. The shares are unpacked only when asked for. */
export function readShard(file: string): { header: ShardHeader; shares: () => TestShare[] } {
  const [seal, sealed] = splitLine(readBytes(file));
  checkSeal(file, seal, sealed);
  const [header, packed] = splitLine(sealed);
  return { header: JSON.parse(header) as ShardHeader, shares: () => unpackShares(packed) };
}

export function sha256(...parts: (string | NodeJS.ArrayBufferView)[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex');
}

function checkSeal(file: string, seal: string, sealed: Buffer): void {
  const { at } = fileNamed(file);
  const [magic, format, checksum] = seal.split(' ');
  const isCutInMagic = sealed.length === 0 && MAGIC.startsWith(seal);
  if (magic !== MAGIC && !isCutInMagic) {
    refuse(at, 'This is not a shard. Name a file that `bistro run --shard` wrote, a folder of them, or a .bist file.');
  }
  if (Number(format) > FORMAT) {
    refuse(at, `This shard has format ${format}, and this Bistro reads up to ${FORMAT}. Merge with a newer Bistro.`);
  }
  if (format !== String(FORMAT) || checksum !== sha256(sealed)) {
    refuse(at, 'This shard is damaged or cut short. Copy it again, or run it again.');
  }
}

function unpackShares(packed: Buffer): TestShare[] {
  const shares: TestShare[] = [];
  let rest: Buffer = packed.length > 0 ? gunzipSync(packed, { chunkSize: 2 ** 20 }) : packed;
  while (rest.length > 0) {
    const [line, after] = splitLine(rest, Infinity);
    shares.push(decode(line) as TestShare);
    rest = after;
  }
  return shares;
}

/** The first line, without its end, and all that follows. */
function splitLine(bytes: Buffer, longest = 2 ** 24): [string, Buffer] {
  const found = bytes.indexOf(NEWLINE);
  const end = Math.min(found < 0 ? bytes.length : found, longest);
  return [bytes.toString('utf8', 0, end), bytes.subarray(end + 1)];
}

function readBytes(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    refuse(fileNamed(file).at, `Cannot read this shard: ${code === 'ENOENT' ? 'there is no such file' : message}.`);
  }
}
