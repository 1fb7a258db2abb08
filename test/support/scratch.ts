import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const base = realpathSync(mkdtempSync(path.join(os.tmpdir(), 'bistro-test-')));
process.on('exit', () => rmSync(base, { recursive: true, force: true }));

/** A fresh folder that holds `files`, removed when the tests end. */
export function scratch(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(path.join(base, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
  return folder;
}
