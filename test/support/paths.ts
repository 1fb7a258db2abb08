import path from 'node:path';

export const ROOT = path.resolve(import.meta.dirname, '../..');

/** The built command. */
export const COMMAND = path.join(ROOT, 'dist/bistro.cjs');

/** The folder of public circuits and reference results, which stands beside the checkout. */
export const SHARED = path.resolve(ROOT, '../shared');

export function shared(...parts: string[]) {
  return path.join(SHARED, ...parts);
}
