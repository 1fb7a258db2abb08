// A process that stands by while files are written. Its input ends when the writer dies, however that happens. It then
// puts back what was half replaced, and clears the drafts away. A writer that lives to the end dismisses it.
import { clearDesks, writerOf } from './desk.js';
import { recover } from './replacement.js';

const [folder, desk] = process.argv.slice(2);

/** The writer may have died while it cleared up after another, on a further desk. */
const isWriters = (name: string): boolean => writerOf(name) === writerOf(desk);

process.stdin.resume().on('close', () => {
  recover(folder, isWriters);
  clearDesks(folder, isWriters);
});
