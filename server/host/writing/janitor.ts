// A process that stands by while files are written. Its input ends when the writer dies, however that happens. It then
// puts back what was half replaced, and clears the drafts away. A writer that lives to the end dismisses it.
import { clearDesk, deskIn } from './desk.js';
import { takeLockFrom } from './replacement.js';

const [folder, name] = process.argv.slice(2);

process.stdin.resume().on('close', () => {
  takeLockFrom(deskIn(folder, name));
  clearDesk(deskIn(folder, name));
});
