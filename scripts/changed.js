import { statSync } from 'node:fs';

/** When a file was last changed; 0 if there is none. */
export function changed(file) {
  return statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}
