import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { SHARED } from '../test/support/paths.js';
import type { CommandRun } from './command.js';
import { inScratchFolder, inTurns, least, timeCommand, timeProgram } from './command.js';
import type { BenchOptions } from './section.js';
import { geometricMean, printHeader, printRow } from './section.js';

/** FSIM takes over a minute on the last, so the larger circuits get fewer rounds. */
const CIRCUITS = [
  { file: 'iscas89/s38417.bench', rounds: 9 },
  { file: 'iscas89/s38584.bench', rounds: 9 },
  { file: 'itc99/b17.bench', rounds: 3 },
  { file: 'itc99/b22.bench', rounds: 5 },
  { file: 'itc99/b18_opt.bench', rounds: 2 },
];
const PATTERNS = 65_536;

/** A time with loading left out, and the whole program's. */
interface Times {
  simulating: number;
  whole: number;
}

interface Contest {
  faults: CommandRun['faults'];
  oneThread: Times;
  twoThreads: Times;
  fsim: Times;
}

/** Stuck-at fault simulation of random patterns by `bistro faultsim`, beside FSIM. */
export async function faultSimulation({ fsim }: BenchOptions): Promise<void> {
  printHeader('Circuit', 'Faults', 'FSIM', 'One thread', 'Two threads', 'Whole run: FSIM', 'Whole run: Bistro');
  const contests: Contest[] = [];
  await inScratchFolder(async (folder) => {
    for (const { file, rounds } of CIRCUITS) {
      const netlist = path.join(folder, path.basename(file));
      writeFileSync(netlist, inFullScan(readFileSync(path.join(SHARED, 'benchmarks', file), 'utf8')));
      const contest = await hold(netlist, rounds, fsim);
      contests.push(contest);
      printContest(path.basename(file, '.bench'), contest);
    }
  });
  const mean = (threads: 'oneThread' | 'twoThreads'): string =>
    geometricMean(contests.map((contest) => contest.fsim.simulating / contest[threads].simulating)).toFixed(1);
  console.log(
    fsim
      ? `\nGeometric mean: ${mean('oneThread')} times FSIM on one thread, ${mean('twoThreads')} times on two.`
      : '\nPass --fsim PATH to compare.',
  );
}

/** FSIM takes no flip-flops, so both tools get them as ports. */
function inFullScan(bench: string): string {
  return bench.replace(/^(\S+) = DFF\((\S+)\)/gm, 'INPUT($1)\nOUTPUT($2)');
}

/** A run of one word of patterns stands for FSIM's loading. */
async function hold(netlist: string, rounds: number, fsim: string | undefined): Promise<Contest> {
  const bistro = (threads: number) => () =>
    timeCommand('faultsim', netlist, '--random', String(PATTERNS), '--threads', String(threads));
  const peer = (patterns: number) => async () =>
    fsim ? (await timeProgram(fsim, ['-s', '1', '-r', String(patterns), netlist])).wall : NaN;
  const [one, two, loading, whole] = await inTurns(rounds, bistro(1), bistro(2), peer(32), peer(PATTERNS));
  return {
    faults: one[0].faults,
    oneThread: timesOf(one),
    twoThreads: timesOf(two),
    fsim: { simulating: Math.min(...whole) - Math.min(...loading), whole: Math.min(...whole) },
  };
}

function timesOf(runs: CommandRun[]): Times {
  return { simulating: least(runs, ({ seconds }) => seconds.faults), whole: least(runs, ({ wall }) => wall) };
}

function printContest(name: string, { faults, oneThread, twoThreads, fsim }: Contest): void {
  const time = (seconds: number): string => (Number.isNaN(seconds) ? '' : `${seconds.toFixed(3)} s`);
  const against = ({ simulating }: Times): string =>
    time(simulating) + (fsim.simulating ? `, ${(fsim.simulating / simulating).toFixed(1)}×` : '');
  const simulations = [time(fsim.simulating), against(oneThread), against(twoThreads)];
  printRow(name, faults.total, ...simulations, time(fsim.whole), time(twoThreads.whole));
}
