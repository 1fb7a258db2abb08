import fs from 'node:fs';
import path from 'node:path';
import { MARK } from '../../../engine/emit/mark.js';

/** The mark of a generated file lies within so many bytes of its start. */
const HEAD = 1024;

/** On Windows a virus scanner holds a new file for a moment, and it cannot be moved meanwhile. */
const MOVE_ATTEMPTS = process.platform === 'win32' ? 20 : 1;
const MILLISECONDS_BETWEEN_ATTEMPTS = 50;

/** Whether something stands there that Bistro did not generate. */
export function isUsers(file: string): boolean {
  const stats = fs.lstatSync(file, { throwIfNoEntry: false });
  return stats !== undefined && (!stats.isFile() || headOf(file)?.includes(MARK) === false);
}

/** The start of a file, unless it is gone. */
export function headOf(file: string): string | undefined {
  const descriptor = unlessGone(() => fs.openSync(file, 'r'));
  if (descriptor === undefined) {
    return undefined;
  }
  try {
    const bytes = Buffer.alloc(HEAD);
    return bytes.toString('utf8', 0, fs.readSync(descriptor, bytes));
  } finally {
    fs.closeSync(descriptor);
  }
}

/** None, if the folder is gone. */
export function namesIn(folder: string): string[] {
  return unlessGone(() => fs.readdirSync(folder)) ?? [];
}

export function move(from: string, to: string): void {
  for (let attempt = 1; ; attempt++) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (attempt === MOVE_ATTEMPTS || !hasCode(error, 'EPERM', 'EACCES', 'EBUSY')) {
        throw error;
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, MILLISECONDS_BETWEEN_ATTEMPTS);
    }
  }
}

/** Makes a folder with the permissions of its parent, so that whoever may write there can also clear it away. */
export function makeFolder(folder: string): void {
  fs.mkdirSync(folder);
  ifPossible(() => fs.chmodSync(folder, fs.statSync(path.dirname(folder)).mode));
}

/** For a step on something that another run may have just taken away. */
export function unlessGone<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR', 'ESTALE')) {
      return undefined;
    }
    throw error;
  }
}

/** For a step that the file system may refuse without harm to the output, such as clearing up. */
export function ifPossible(step: () => void): void {
  try {
    step();
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) {
      throw error;
    }
  }
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException).code ?? '');
}
