import path from 'node:path';

/** The folder of the built programs. A bundle stands in it; the sources, which the tests run, do not. */
export function distFolder(): string {
  return typeof __dirname === 'string' ? __dirname : path.resolve(import.meta.dirname, '../../dist');
}
