import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { LspClient } from '../test/support/lsp-client.js';
import { SHARED } from '../test/support/paths.js';
import { until } from '../test/support/until.js';
import { printHeader, printRow } from './section.js';

const FILE = 'bench.bist';
const TIMED_EDITS = 20;
const QUESTIONS = 50;
const MEMORY_EDITS = 500;

/** In milliseconds. The CPU time is that of all threads together, and tells more on a busy machine. */
interface Timing {
  clock: number;
  cpu: number;
}

/** Times the built language server as an editor sees it, over standard input and output. */
export async function editor(): Promise<void> {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'bistro-bench-'));
  const client = await LspClient.start(folder);
  try {
    client.type(FILE, specWith(1));
    await client.finished(FILE);
    console.log(`Load average before the run: ${os.loadavg()[0].toFixed(1)}.\n`);
    printHeader('s38417, 32 chains, 10,000 patterns', 'median ms', 'worst ms', 'median CPU ms', 'target ms');
    await timeEdits(client);
    await timeQuestions(client);
    await countSimulations(client);
    await watchMemory(client);
  } finally {
    await client.stop();
    rmSync(folder, { recursive: true });
  }
}

/** Each seed is a test that no cache has seen. No scheme meets its requirements, so each verdict is a diagnostic. */
function specWith(seed: number, patterns = 10_000): string {
  return `cut core from "${path.join(SHARED, 'benchmarks/iscas89/s38417.bench')}"
lfsr prpg { width 32  seed ${(0xace1 * seed) % 2 ** 32} }
scan chains for core { count 32 }
bist plain {
  scan chains
  generator prpg
  patterns ${patterns}
  require coverage >= 100%
  require power.peak <= 1%
}
`;
}

async function timeEdits(client: LspClient): Promise<void> {
  const warns = (of: string): boolean => client.diagnostics(FILE).some(({ message }) => message.includes(of));
  const coverage: Timing[] = [];
  const power: Timing[] = [];
  for (let edit = 0; edit < TIMED_EDITS; edit++) {
    const elapsed = stopwatch([client.process.pid, client.simulatorId]);
    client.type(FILE, specWith(2 + edit));
    await until(() => !warns('coverage'), Boolean, 1);
    await until(() => warns('coverage'), Boolean, 2);
    coverage.push(elapsed());
    await until(() => warns('power.peak'), Boolean, 2);
    power.push(elapsed());
  }
  printTimes('edit to coverage verdict', coverage, 300);
  printTimes('edit to every-clock power', power, 1500);
}

async function timeQuestions(client: LspClient): Promise<void> {
  client.type(FILE, specWith(1, 5_000_000));
  const questions: Record<string, () => Promise<unknown>> = {
    'hover on the scheme': () => client.hover(FILE, 'bist pl|ain'),
    'hover on the LFSR': () => client.hover(FILE, 'lfsr pr|pg'),
    'hover on the CUT': () => client.hover(FILE, 'cut co|re'),
    completion: () => client.ask('completion', FILE, { position: client.positionOf(FILE, 'require |power') }),
  };
  const times = Object.values(questions).map((): Timing[] => []);
  await until(async () => (await client.lenses(FILE)).includes('so far'));
  for (let round = 0; round < QUESTIONS; round++) {
    for (const [index, ask] of Object.values(questions).entries()) {
      const elapsed = stopwatch([client.process.pid]);
      await ask();
      times[index].push(elapsed());
      await pause(20);
    }
  }
  if (!(await client.lenses(FILE)).includes('simulating')) {
    throw new Error('The long run ended before the questions did.');
  }
  Object.keys(questions).forEach((name, index) =>
    printTimes(`${name}, while 5,000,000 patterns run`, times[index], 50),
  );
}

async function countSimulations(client: LspClient): Promise<void> {
  client.type(FILE, `${specWith(1)}bist short extends plain { patterns 500 }`);
  await atRest(client);
  console.log();
  printHeader('edit', 'simulated again');
  const edits = [
    ['a comment', 'lfsr', '// Note.\nlfsr'],
    ['a require', '100%', '90%'],
    ['the patterns of the scheme short', '500', '600'],
  ];
  for (const [name, old, text] of edits) {
    const before = client.log.length;
    client.replace(FILE, old, text);
    await atRest(client);
    printRow(
      name,
      client.log
        .slice(before)
        .map((line) => line.replace(/^Simulated | in \d+ ms\.$/g, ''))
        .join(', ') || 'nothing',
    );
  }
}

/** A stage that follows the lens's figures shows in the lens only once it has run for a while. */
async function atRest(client: LspClient): Promise<void> {
  await client.finished(FILE);
  await pause(1500);
  await client.finished(FILE);
}

/** Four edits in five are outdated while they are simulated, as when typing. */
async function watchMemory(client: LspClient): Promise<void> {
  console.log();
  printHeader('edits', 'server MB', 'simulator MB');
  for (let edit = 1; edit <= MEMORY_EDITS; edit++) {
    client.type(FILE, specWith(1000 + edit));
    await (edit % 5 === 0 ? client.finished(FILE) : pause(120));
    if (edit % 100 === 0) {
      printRow(edit, residentMegabytes(client.process.pid), residentMegabytes(client.simulatorId));
    }
  }
}

function residentMegabytes(pid: number | undefined): number {
  return Math.round(Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)], { encoding: 'utf8' })) / 1024);
}

function stopwatch(pids: (number | undefined)[]): () => Timing {
  const cpuNow = (): number => pids.reduce((sum: number, pid) => sum + cpuMilliseconds(pid), 0);
  const start = { cpu: cpuNow(), clock: performance.now() };
  return () => ({ clock: performance.now() - start.clock, cpu: cpuNow() - start.cpu });
}

/** Only Linux tells another process's CPU time finely enough. */
function cpuMilliseconds(pid: number | undefined): number {
  const threads = `/proc/${pid}/task`;
  if (!existsSync(threads)) {
    return NaN;
  }
  const nanoseconds = readdirSync(threads).map((id) => parseInt(readFileSync(`${threads}/${id}/schedstat`, 'utf8')));
  return nanoseconds.reduce((sum, time) => sum + time, 0) / 1e6;
}

function printTimes(name: string, timings: Timing[], target: number): void {
  const sorted = (kind: keyof Timing): number[] => timings.map((each) => Math.round(each[kind])).sort((a, b) => a - b);
  const middle = timings.length >> 1;
  printRow(name, sorted('clock')[middle], sorted('clock')[timings.length - 1], sorted('cpu')[middle], target);
}
