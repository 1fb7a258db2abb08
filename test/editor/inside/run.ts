// VS Code calls `run` in its extension host. Mocha's own output is lost there, so the results go to a file.
import { writeFileSync } from 'node:fs';
import path from 'node:path';

declare const MOCHA_URL: string;

export async function run() {
  const { default: Mocha } = await import(MOCHA_URL);
  const mocha = new Mocha({ timeout: 90_000, reporter: 'min' });
  mocha.suite.emit('pre-require', globalThis, '', mocha);
  await import('./extension.suite.js');
  const results = [];
  await new Promise((resolve) => {
    mocha
      .run(resolve)
      .on('pass', (test) => results.push({ title: test.title }))
      .on('fail', (test, error) => results.push({ title: test.title, failure: error.stack ?? String(error) }));
  });
  writeFileSync(path.join(__dirname, 'results.json'), JSON.stringify(results));
}
