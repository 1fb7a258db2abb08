import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { METHODS } from '../engine/methods/registry.js';
import { SHARED } from '../test/support/paths.js';
import type { CommandRun } from './command.js';
import { inScratchFolder, inTurns, least, peakMegabytes, timeCommand } from './command.js';
import { printHeader, printRow } from './section.js';

const SETTINGS = {
  'test-per-scan': { netlist: 'iscas89/s38417.bench', width: 64, items: 'scan s patterns 10_000' },
  'test-per-clock': { netlist: 'iscas85/c7552.bench', width: 207, items: 'patterns 200_000' },
};

type Mode = keyof typeof SETTINGS;

/** Whole runs of the command: a plain scheme, and each generator against it. */
export function schemes(): Promise<void> {
  return inScratchFolder(async (folder) => {
    const args = argumentsFor(path.join(folder, 'plain.bist'), 'test-per-scan', 'prpg');
    const [runs] = await inTurns(5, () => timeCommand(...args));
    const [seconds, megabytes] = [least(runs, ({ wall }) => wall), await peakMegabytes(...args)];
    console.log(`s38417, 32 chains, 10,000 patterns: ${seconds.toFixed(2)} s and ${megabytes.toFixed(0)} MB\n`);
    printHeader('Generator', 'Mode', 'Simulation, against the plain LFSR');
    await compareGenerators(folder, 'test-per-scan');
    await compareGenerators(folder, 'test-per-clock');
  });
}

async function compareGenerators(folder: string, mode: Mode): Promise<void> {
  const plain = argumentsFor(path.join(folder, 'plain.bist'), mode, 'prpg');
  for (const { example, slot, modes } of METHODS) {
    if (slot === 'generator' && modes.includes(mode)) {
      const other = argumentsFor(path.join(folder, 'other.bist'), mode, example);
      const [plainRuns, runs] = await inTurns(
        3,
        () => timeCommand(...plain),
        () => timeCommand(...other),
      );
      printRow(example, mode, (least(runs, simulating) / least(plainRuns, simulating)).toFixed(2));
    }
  }
}

/** Faults and power, so without a method's search. */
function simulating({ seconds }: CommandRun): number {
  return seconds.faults + seconds.power;
}

function argumentsFor(spec: string, mode: Mode, generator: string): string[] {
  const { netlist, width, items } = SETTINGS[mode];
  const declarations = [
    `cut c from "${path.join(SHARED, 'benchmarks', netlist)}"`,
    `lfsr prpg { width ${width} }`,
    'scan s for c { count 32 }',
    `bist b { cut c generator ${generator} ${items} }`,
  ];
  writeFileSync(spec, declarations.join('\n'));
  return ['run', spec, '--no-emit'];
}
