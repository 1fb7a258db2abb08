import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from '../support/paths.js';

export const read = (file: string) => readFileSync(path.resolve(ROOT, file), 'utf8');

const inDocs = readdirSync(path.join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' });

export const MANIFEST = JSON.parse(read('package.json'));

export const MANUAL = ['README.md', ...inDocs.filter((name) => name.endsWith('.md')).map((name) => `docs/${name}`)];

/** In the order of its steps. */
export const WALKTHROUGH: string[] = MANIFEST.contributes.walkthroughs[0].steps.map(({ media }) => media.markdown);

const FENCED = /^```(.*)\n([^]*?)^```$/gm;

export interface Block {
  language: string;
  /** The words after the language: see "Examples in the docs" in docs/architecture.md. */
  marks: { file?: string; test?: string; output?: string; continued?: string };
  text: string;
}

export function blocksOf(page: string): Block[] {
  return [...read(page).matchAll(FENCED)].map(([, info, text]) => {
    const [language, ...words] = info.split(' ');
    return { language, text, marks: Object.fromEntries(words.map((word) => [...word.split('='), 'yes'])) };
  });
}

export function proseOf(page: string) {
  return read(page).replace(FENCED, '');
}
