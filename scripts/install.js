// Installs the locked dependencies unless they are there already, so that one command works in a fresh clone.
import { execSync } from 'node:child_process';
import { changed } from './changed.js';

if (changed('node_modules/.package-lock.json') < changed('package-lock.json')) {
  // Without scripts, since the package's own `prepare` would lead back here.
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { stdio: 'inherit' });
}
