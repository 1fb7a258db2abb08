import { statSync } from 'node:fs';
import type { Command } from 'commander';
import { Option } from 'commander';
import type { Circuit } from '../engine/circuit/circuit.js';
import { patternInputs } from '../engine/circuit/circuit.js';
import type { Problem } from '../engine/circuit/problem.js';
import { refuse } from '../engine/circuit/problem.js';
import type { FaultList } from '../engine/faults/stuck-at.js';
import { faultNames, listStuckAtFaults } from '../engine/faults/stuck-at.js';
import { coveragePercent, formatCount, formatMetric } from '../engine/flow/metrics.js';
import { MAX_PATTERNS } from '../engine/flow/plan.js';
import { findMismatches, replayRequest } from '../engine/flow/replay.js';
import type { Grading } from '../engine/flow/results.js';
import type { GradingRequest } from '../engine/flow/simulate.js';
import { gradePatterns } from '../engine/flow/simulate.js';
import { loadPatternFile } from '../server/host/pattern-files.js';
import { readText } from '../server/host/read-text.js';
import { writeNamedFile } from '../server/host/write-files.js';
import type { CommonOptions, NetlistOptions } from './options.js';
import { cutPlanOf, fileNamed, jsonOption, runnerFor, takingNetlist, threadsOption, wholeNumber } from './options.js';
import { Exit, print, printJson, printProblems, roundSeconds, showProgress } from './output.js';
import { gradingJson } from './scheme-runs.js';

interface FaultsimOptions extends CommonOptions, NetlistOptions {
  patterns?: string;
  random?: number;
  seed: number;
  undetected?: string;
}

export function addFaultsim(program: Command): void {
  const random = new Option('--random <n>', 'apply this many random patterns').argParser(wholeNumber(1, MAX_PATTERNS));
  takingNetlist(program.command('faultsim').description('grade patterns on a netlist, taken as full scan'))
    .option('--patterns <file>', 'apply the patterns in this file: STIL, .pat or rows of 0, 1 and X')
    .addOption(random.conflicts('patterns'))
    .option('--seed <n>', 'the seed of the random patterns', wholeNumber(0, 2 ** 32 - 1), 1)
    .option('--undetected <file>', 'list the undetected faults in this file')
    .addOption(jsonOption())
    .addOption(threadsOption())
    .action(faultsim);
}

async function faultsim(netlist: string, options: FaultsimOptions, command: Command): Promise<void> {
  if (options.patterns === undefined && options.random === undefined) {
    command.error('error: say what to apply, with --patterns <file> or --random <n>');
  }
  const runner = runnerFor(options);
  const started = performance.now();
  const { circuit, problems } = await runner.circuit(cutPlanOf(netlist, options));
  printProblems(problems);
  const faults = listStuckAtFaults(circuit);
  const { request, mismatches } =
    options.patterns === undefined
      ? { request: randomRequest(circuit, faults, options), mismatches: 0 }
      : replay(options.patterns, circuit, faults);
  const load = (performance.now() - started) / 1000;

  const grading = await gradePatterns(request, runner.team.crew(), ({ fraction }) => showProgress('Grading', fraction));
  if (options.undetected) {
    await writeUndetected(options.undetected, circuit, faults, grading);
  }
  if (options.json) {
    const seconds = { load: roundSeconds(load), faults: roundSeconds(grading.seconds) };
    printJson({ patterns: request.patterns, ...gradingJson(grading), mismatches, seconds });
  } else {
    const { detected, total } = grading;
    const coverage = formatMetric('coverage', coveragePercent(detected, total));
    print(
      `${formatCount(request.patterns)} patterns detect ${formatCount(detected)} of ${formatCount(total)} faults: coverage ${coverage}`,
      ...(mismatches > 0 ? [`${formatCount(mismatches)} of them give another response than the file expects.`] : []),
    );
  }
  process.exitCode = mismatches > 0 ? Exit.Unmet : Exit.Well;
}

function randomRequest(circuit: Circuit, faults: FaultList, { random = 0, seed }: FaultsimOptions): GradingRequest {
  const source = { random: { width: patternInputs(circuit).length, seed } };
  return { circuit, faults, faultModel: 'stuck_at', source, patterns: random };
}

const MOST_MISMATCHES_SHOWN = 10;

/** Reads the patterns, and counts those whose responses are not what the file expects. */
function replay(file: string, circuit: Circuit, faults: FaultList): { request: GradingRequest; mismatches: number } {
  const problems: Problem[] = [];
  const named = fileNamed(file);
  const patterns = loadPatternFile(named, circuit, problems);
  const mismatches = findMismatches(circuit, patterns, named.path);
  printProblems([...problems, ...mismatches.slice(0, MOST_MISMATCHES_SHOWN)]);
  return { request: replayRequest(circuit, faults, patterns), mismatches: mismatches.length };
}

/** The list has no heading, so that it compares with other tools'. An earlier one is known by its lines. */
async function writeUndetected(file: string, circuit: Circuit, faults: FaultList, grading: Grading): Promise<void> {
  const { path, at } = fileNamed(file);
  const earlier = statSync(path, { throwIfNoEntry: false })?.isFile() ? readText(path, at) : '';
  if (!earlier.split('\n').every((line) => /^$| \/\w+$/.test(line))) {
    refuse(at, 'This file is not a fault list from Bistro, so it is not overwritten. Name another.');
  }
  const names = faultNames(circuit, faults).filter((_, fault) => grading.firstDetected[fault] === 0);
  await writeNamedFile(
    path,
    [
      names
        .sort()
        .map((name) => `${name}\n`)
        .join(''),
    ],
    at,
  );
}
