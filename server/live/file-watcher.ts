import { unwatchFile, watchFile } from 'node:fs';

/** Milliseconds between two looks at a file. */
const INTERVAL = 250;

/**
 * Watches the few files that the open specs read. It polls, which unlike an editor's watcher also works outside the
 * workspace, on network drives, and for a file that does not exist yet.
 */
export class FileWatcher {
  private watched = new Set<string>();

  constructor(private readonly changed: (file: string, exists: boolean) => void) {}

  watchOnly(paths: string[]): void {
    // No file has a null in its name, and Node throws on one.
    const files = new Set(paths.filter((file) => !file.includes('\0')));
    [...this.watched].filter((file) => !files.has(file)).forEach((file) => unwatchFile(file));
    [...files].filter((file) => !this.watched.has(file)).forEach((file) => this.watch(file));
    this.watched = files;
  }

  private watch(file: string): void {
    watchFile(file, { interval: INTERVAL, persistent: false }, (now, before) => {
      // A missing file is reported once at the start, as all zeros.
      if (now.ctimeMs !== before.ctimeMs || now.mtimeMs !== before.mtimeMs || now.size !== before.size) {
        this.changed(file, now.nlink > 0);
      }
    });
  }
}
