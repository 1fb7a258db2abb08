import fs from 'node:fs';

const CHANGES = ['mkdirSync', 'writeFileSync', 'renameSync', 'rmSync', 'rmdirSync'];

/** Calls `mishap` just before this process changes the disk for the `step`th time. The result undoes that. */
export function beforeChange(step: number, mishap: (syscall: string) => void) {
  const originals = Object.fromEntries(CHANGES.map((syscall) => [syscall, fs[syscall]]));
  let changes = 0;
  for (const syscall of CHANGES) {
    fs[syscall] = (...args) => {
      if (++changes === step) {
        mishap(syscall);
      }
      return originals[syscall](...args);
    };
  }
  return () => Object.assign(fs, originals);
}
