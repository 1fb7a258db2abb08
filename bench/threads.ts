import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { SHARED } from '../test/support/paths.js';
import type { Seconds } from './command.js';
import { inScratchFolder, inTurns, timeCommand } from './command.js';
import { printHeader, printRow } from './section.js';

const ROUNDS = 3;

/** Long runs on one thread and on two. Two separate runs at once show what the machine's second core is worth. */
export async function threads(): Promise<void> {
  printHeader('Work', 'One thread', 'Two threads', 'Gain', 'Gain of two separate runs');
  const [s38417, b17] = ['iscas89/s38417', 'itc99/b17'].map((name) => path.join(SHARED, `benchmarks/${name}.bench`));
  await compare('Faults: b17, 4,000,000 patterns', 'faults', ['faultsim', b17, '--random', '4000000']);
  await inScratchFolder(async (folder) => {
    const spec = path.join(folder, 'long.bist');
    writeFileSync(spec, `cut c from "${s38417}" scan s for c { count 32 } bist b { cut c scan s patterns 200_000 }`);
    await compare('Power: s38417, 32 chains, 200,000 patterns', 'power', ['run', spec, '--no-emit']);
  });
}

async function compare(work: string, figure: keyof Seconds, args: string[]): Promise<void> {
  const time = async (threads: number): Promise<number> =>
    (await timeCommand(...args, '--threads', String(threads))).seconds[figure];
  const separately = async (): Promise<number> => Math.max(...(await Promise.all([time(1), time(1)])));
  const rounds = await inTurns(
    ROUNDS,
    () => time(1),
    () => time(2),
    separately,
  );
  const [one, two, separate] = rounds.map((times) => Math.min(...times));
  printRow(
    work,
    `${one.toFixed(2)} s`,
    `${two.toFixed(2)} s`,
    (one / two).toFixed(2),
    ((2 * one) / separate).toFixed(2),
  );
}
