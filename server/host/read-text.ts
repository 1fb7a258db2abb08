import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { FileReference } from '../../engine/circuit/cut-plan.js';
import { InputError, refuse, startOfFile, type Place } from '../../engine/circuit/problem.js';
import { decodeText } from '../../engine/formats/text.js';

/** The most bytes that a file may hold, packed or unpacked. */
const MOST_BYTES = 400 * 2 ** 20;

const TOO_LARGE = `more than ${MOST_BYTES / 2 ** 20} MB, which is the limit. Test the design's blocks one at a time.`;

/** Reads any text input, in any common encoding and gzipped or not. Errors stand at `at`, where the file is named. */
export function readText(path: string, at: Place): string {
  const bytes = readBytes(path, at);
  const text = decodeText(bytes[0] === 0x1f && bytes[1] === 0x8b ? unpack(bytes, path, at) : bytes);
  if (text.includes('\0')) {
    refuse(at, `${path} is not a text file. Name the file that the tool wrote as text.`);
  }
  return text;
}

/** A problem with a file that the command line or a script names is shown at the start of that file. */
export function fileNamed(file: string): FileReference {
  const at = startOfFile(resolve(file));
  return { path: at.file, at };
}

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file. Check the path',
  ENOTDIR: 'there is no such file. Check the path',
  EACCES: 'permission is denied. Make the file readable',
};

function readBytes(path: string, at: Place): Buffer {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) {
      refuse(at, `${path} is ${stats.isDirectory() ? 'a folder' : 'not a regular file'}. Name a file.`);
    }
    if (stats.size > MOST_BYTES) {
      refuse(at, `${path} holds ${TOO_LARGE}`);
    }
    return readFileSync(path);
  } catch (error) {
    if (error instanceof InputError) {
      throw error;
    }
    const { code = '', message } = error as NodeJS.ErrnoException;
    refuse(at, `Cannot read ${path}: ${REASONS[code] ?? message}.`);
  }
}

function unpack(bytes: Buffer, path: string, at: Place): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: MOST_BYTES, chunkSize: 2 ** 20 });
  } catch (error) {
    if (error instanceof RangeError) {
      refuse(at, `${path} unpacks to ${TOO_LARGE}`);
    }
    refuse(at, `Cannot unpack ${path}: ${(error as Error).message}. The file is damaged or cut short; copy it again.`);
  }
}
