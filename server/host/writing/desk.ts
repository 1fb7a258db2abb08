import { spawn } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { hostname } from 'node:os';
import path from 'node:path';
import { distFolder } from '../dist-folder.js';
import { hasCode, ifPossible, makeFolder, namesIn } from './disk.js';

/** A hidden folder of one writer's own, for its drafts. It lies where they will go, and so on the same disk. */
export interface Desk {
  /** The folder that is written to. */
  folder: string;
  /** Tells the writer's machine and process, and is never used twice. */
  name: string;
  path: string;
}

const DESK_NAME = /^\.bistro-([0-9a-f]{8})-(\d+)-[0-9a-f]{8}$/;

/** Whether a process of another machine lives cannot be asked. Its desk is abandoned after so long without a change. */
const MOST_IDLE_MILLISECONDS = 3_600_000;

/** Lends `work` a desk in `folder`. It is cleared away afterwards, even if this process is killed. */
export async function withDesk(folder: string, work: (desk: Desk) => Promise<void>): Promise<void> {
  const desk = deskIn(folder);
  const dismissJanitor = startJanitor(desk);
  try {
    // What others left goes first, since it may be what fills the disk.
    clearDesks(folder, hasDied);
    makeFolder(desk.path);
    const now = fs.statSync(desk.path).mtimeMs;
    clearDesks(folder, (name) => now - lastChangeIn(path.join(folder, name)) > MOST_IDLE_MILLISECONDS);
    await work(desk);
  } finally {
    clearDesk(desk);
    dismissJanitor();
  }
}

/** Without a name, a new one of this process. It is not made yet. */
export function deskIn(folder: string, name = `.bistro-${machine()}-${process.pid}-${randomHex()}`): Desk {
  return { folder, name, path: path.join(folder, name) };
}

export function clearDesk(desk: Desk): void {
  ifPossible(() => fs.rmSync(desk.path, { recursive: true, force: true }));
}

/** Whether the owner of the desk with this name is known to be dead. */
export function hasDied(name: string): boolean {
  const [, itsMachine, pid] = DESK_NAME.exec(name) ?? [];
  try {
    return itsMachine === machine() && !process.kill(Number(pid), 0);
  } catch (error) {
    return hasCode(error, 'ESRCH');
  }
}

/** The machine and process that a desk's name tells. */
export function writerOf(name: string): string | undefined {
  return DESK_NAME.exec(name)?.slice(1).join();
}

export function clearDesks(folder: string, isAbandoned: (name: string) => boolean): void {
  const clear = (name: string): void => {
    if (isAbandoned(name)) {
      // Taken away in one step, so that an owner who lives after all cannot go on with a part of its drafts.
      const taken = deskIn(folder);
      fs.renameSync(path.join(folder, name), taken.path);
      clearDesk(taken);
    }
  };
  ifPossible(() => {
    for (const name of namesIn(folder).filter((each) => DESK_NAME.test(each))) {
      ifPossible(() => clear(name));
    }
  });
}

/** By the file server's clock. */
function lastChangeIn(folder: string): number {
  const entries = ['.', ...fs.readdirSync(folder, { recursive: true, encoding: 'utf8' })];
  return Math.max(...entries.map((entry) => fs.statSync(path.join(folder, entry)).mtimeMs));
}

/** Starts janitor.ts in a process group of its own. Where none can start, the next writer does its work. */
function startJanitor({ folder, name }: Desk): () => void {
  const janitor = spawn(process.execPath, [path.join(distFolder(), 'janitor.cjs'), folder, name], {
    detached: true,
    windowsHide: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  janitor.on('error', () => undefined);
  return () => void janitor.kill('SIGKILL');
}

function machine(): string {
  return createHash('sha256').update(hostname()).digest('hex').slice(0, 8);
}

function randomHex(): string {
  return randomBytes(4).toString('hex');
}
