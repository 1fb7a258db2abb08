/**
 * Replaces several files of a folder as one step, with nothing but renames: no links and no locks of the operating
 * system, which Windows and network file systems lack or treat differently. The folder and its other files never move.
 *
 * A writer's desk holds a tray of the desk's own name, and the tray holds:
 *
 *     new/    the drafts that are not in place yet
 *     old/    the files that have made way
 *     names   the names of all the drafts, one to a line
 *
 * The writer locks the folder by renaming its desk to `.bistro-lock`, which fails while that holds another's tray. All
 * old files leave before the first new one comes, so there is never a mix, and the tray always tells how to go back.
 *
 * A lock is taken from its owner by renaming the tray. Just one taker can succeed. And since each move of the owner's
 * starts or ends in the tray, an owner that was only slow can change nothing more.
 */
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Pace } from '../../../engine/sim/pace.js';
import type { Desk } from './desk.js';
import { clearDesk, deskIn, hasDied } from './desk.js';
import { hasCode, ifPossible, isUsers, makeFolder, move, namesIn, unlessGone } from './disk.js';

const LOCK = '.bistro-lock';

/** A lock is held for a few renames. One that is seen to stand for this long has lost its owner. */
const PATIENCE_MILLISECONDS = 3000;
const MILLISECONDS_BETWEEN_LOOKS = 10;

/** Prepares a desk for `replaceFiles`, and gives the folder to write the drafts in. */
export function draftsOn(desk: Desk): string {
  const tray = path.join(desk.path, desk.name);
  [tray, path.join(tray, 'old'), path.join(tray, 'new')].forEach(makeFolder);
  return path.join(tray, 'new');
}

/**
 * Puts a desk's drafts in place, all or none.
 *
 * @param outdated Names further files to remove. It is asked under the lock, and told where the drafts then lie.
 */
export async function replaceFiles(desk: Desk, pace: Pace, outdated: (drafts: string) => string[]): Promise<void> {
  const names = inOrderOfArrival(fs.readdirSync(path.join(desk.path, desk.name, 'new')));
  fs.writeFileSync(path.join(desk.path, desk.name, 'names'), names.join('\n'));
  await lock(desk, pace);
  const { folder } = desk;
  const tray = lockedTray(desk);
  try {
    const leaving = [...names, ...outdated(path.join(tray, 'new'))];
    for (const name of inOrderOfArrival(leaving).reverse()) {
      if (fs.existsSync(path.join(folder, name))) {
        move(path.join(folder, name), path.join(tray, 'old', name));
      }
    }
    names.forEach((name) => move(path.join(tray, 'new', name), path.join(folder, name)));
  } finally {
    unlock(desk);
  }
}

/** Undoes what a dead writer left unfinished. */
export function recover(folder: string, isDead = hasDied): void {
  for (const owner of namesIn(path.join(folder, LOCK)).filter(isDead)) {
    takeLockFrom(deskIn(folder, owner));
  }
  removeEmptyLock(folder);
}

/** Frees the folder, if the lock is that of this desk. */
function takeLockFrom(owner: Desk): void {
  const taker = deskIn(owner.folder);
  unlessGone(() => move(lockedTray(owner), lockedTray(taker)));
  unlock(taker);
}

async function lock(desk: Desk, pace: Pace): Promise<void> {
  let seen: { owner?: string; since: number } = { since: performance.now() };
  for (let refusal = tryLock(desk); refusal; refusal = tryLock(desk)) {
    const owner = namesIn(path.join(desk.folder, LOCK)).at(0);
    seen = owner === seen.owner ? seen : { owner, since: performance.now() };
    const overdue = performance.now() - seen.since > PATIENCE_MILLISECONDS;
    if (owner === undefined && overdue) {
      throw refusal;
    } else if (owner === undefined) {
      removeEmptyLock(desk.folder);
    } else if (overdue || hasDied(owner)) {
      takeLockFrom(deskIn(desk.folder, owner));
    }
    await setTimeout(MILLISECONDS_BETWEEN_LOOKS);
    await pace.breathe();
  }
}

/** Gives the file system's refusal, if the folder seems to be locked. */
function tryLock(desk: Desk): unknown {
  try {
    fs.renameSync(desk.path, path.join(desk.folder, LOCK));
    return undefined;
  } catch (error) {
    // Over a network a rename may succeed, lose its answer, and fail when it is sent again.
    if (fs.existsSync(lockedTray(desk))) {
      return undefined;
    }
    if (hasCode(error, 'ENOTEMPTY', 'EEXIST', 'EPERM', 'EACCES', 'EBUSY')) {
      return error;
    }
    throw error;
  }
}

/** Undoes a replacement that is unfinished, and frees the folder. If that fails the lock stays, for the next writer. */
function unlock(desk: Desk): void {
  const tray = lockedTray(desk);
  if (fs.existsSync(tray)) {
    if (isUnfinished(tray)) {
      undo(tray, desk.folder);
    }
    ifPossible(() => move(tray, desk.path));
    clearDesk(desk);
  }
  removeEmptyLock(desk.folder);
}

/** A folder can come from anywhere, so links in it are not followed. */
function isUnfinished(tray: string): boolean {
  const isFolder = (part: string): boolean | undefined =>
    unlessGone(() => fs.lstatSync(path.join(tray, part)).isDirectory());
  return ['..', '.', 'new', 'old'].every(isFolder) && namesIn(path.join(tray, 'new')).length > 0;
}

/** Can itself be cut short and done again. A file that the user has put there meanwhile stays. */
function undo(tray: string, folder: string): void {
  const waiting = namesIn(path.join(tray, 'new'));
  const placed = namesOfDrafts(tray).filter((name) => !waiting.includes(name));
  for (const name of placed.reverse()) {
    const [file, draft] = [path.join(folder, name), path.join(tray, 'new', name)];
    if (fs.existsSync(file) && !isUsers(file)) {
      move(file, draft);
    } else {
      // So that it no longer counts as placed, once the old file is back.
      fs.writeFileSync(draft, '');
    }
  }
  for (const name of inOrderOfArrival(namesIn(path.join(tray, 'old')))) {
    if (!isUsers(path.join(folder, name))) {
      move(path.join(tray, 'old', name), path.join(folder, name));
    }
  }
}

/** A power cut may have lost the list. No name may lead out of the folder. */
function namesOfDrafts(tray: string): string[] {
  const text = unlessGone(() => fs.readFileSync(path.join(tray, 'names'), 'utf8')) ?? '';
  return text.split('\n').filter((name) => /^\w[^/\\]*$/.test(name));
}

/** The top module comes last and leaves first, so that a folder which has it is whole. */
function inOrderOfArrival(names: string[]): string[] {
  const isTop = (name: string): number => Number(name.endsWith('_bist.v'));
  return names.toSorted((a, b) => isTop(a) - isTop(b));
}

function lockedTray({ folder, name }: Desk): string {
  return path.join(folder, LOCK, name);
}

/** Windows renames nothing onto a folder, not even an empty one. */
function removeEmptyLock(folder: string): void {
  ifPossible(() => fs.rmdirSync(path.join(folder, LOCK)));
}
