import { execFileSync } from 'node:child_process';
import { changed } from './changed.js';

const SOURCES = ['language/bist.langium', 'langium-config.json', 'package-lock.json'];

/** Makes language/generated/ and syntaxes/ from the grammar, unless they are newer than it. */
export function generateLanguage() {
  if (SOURCES.some((source) => changed(source) >= changed('language/generated/grammar.ts'))) {
    const command = ['node_modules/langium-cli/bin/langium.js', 'generate'];
    execFileSync(process.execPath, command, { stdio: ['ignore', 'ignore', 'inherit'] });
  }
}
