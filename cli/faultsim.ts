import type { Command } from 'commander';
import { Option } from 'commander';
import type { Circuit } from '../engine/circuit/circuit.js';
import { patternInputs } from '../engine/circuit/circuit.js';
import type { Problem } from '../engine/circuit/problem.js';
import { counted, formatCount } from '../engine/circuit/wording.js';
import { sitesOf } from '../engine/faults/fault-sites.js';
import type { FaultList } from '../engine/faults/stuck-at.js';
import { listStuckAtFaults } from '../engine/faults/stuck-at.js';
import { classifyMisses } from '../engine/flow/classification.js';
import { MAX_PATTERNS } from '../engine/flow/plan.js';
import { findMismatches, gradeReplay } from '../engine/flow/replay.js';
import type { Crew, GradingProgress, GradingRequest } from '../engine/flow/simulate.js';
import { gradePatterns } from '../engine/flow/simulate.js';
import { loadCircuit } from '../server/host/netlists.js';
import { paceOf } from '../server/host/pace.js';
import { loadPatternFile } from '../server/host/pattern-files.js';
import { fileNamed } from '../server/host/read-text.js';
import { Team } from '../server/host/team.js';
import type { FaultOptions } from './fault-report.js';
import { checkFaultFiles, faultsJson, faultsText, takingFaultOptions, writeFaultFiles } from './fault-report.js';
import type { CommonOptions, NetlistOptions } from './options.js';
import { cutPlanOf, jsonOption, takingNetlist, teamOptions, threadsOption, wholeNumber } from './options.js';
import { Exit, print, printJson, printProblems, roundSeconds, showProgress } from './output.js';
import type { Graded, SequentialOptions, SequentialSubject } from './sequential.js';
import { gradeRandomSequence, gradeSequenceFile, sequentialSubject, takingSequential } from './sequential.js';

interface FaultsimOptions extends CommonOptions, NetlistOptions, FaultOptions, SequentialOptions {
  patterns?: string;
  random?: number;
  seed: number;
  classify?: boolean;
}

const MOST_MISMATCHES_SHOWN = 10;
/** Faults times patterns. The helpers for so long a job are started while the circuit is still being compiled. */
const SURELY_LONG = 4e9;

export function addFaultsim(program: Command): void {
  const random = new Option('--random <n>', 'apply this many random patterns').argParser(wholeNumber(1, MAX_PATTERNS));
  const seed = new Option('--seed <n>', 'the seed of the random patterns').argParser(wholeNumber(0, 2 ** 32 - 1));
  const command = takingNetlist(program.command('faultsim'))
    .description('grade patterns on a netlist, taken as full scan unless --sequential')
    .option('--patterns <file>', 'apply the patterns in this file: STIL, .pat or rows of 0, 1 and X')
    .addOption(random.conflicts('patterns'))
    .addOption(seed.default(1).conflicts('patterns'))
    .option('--classify', 'find out which of the undetected faults are redundant');
  takingSequential(command, ['reset', 'unknown']);
  takingFaultOptions(command).addOption(jsonOption()).addOption(threadsOption()).action(faultsim);
}

async function faultsim(netlist: string, options: FaultsimOptions, command: Command): Promise<void> {
  if (options.patterns === undefined && options.random === undefined) {
    command.error('error: say what to apply, with --patterns <file> or --random <n>');
  }
  checkFaultFiles(options);
  const team = new Team(teamOptions(options));
  const started = performance.now();
  const cut = cutPlanOf(netlist, options);
  const { circuit, problems } = await loadCircuit(cut);
  printProblems(problems);
  const listed = listStuckAtFaults(circuit, options);
  if (listed.count * (options.random ?? 0) >= SURELY_LONG) {
    team.assemble();
  }
  sitesOf(circuit, listed);
  const subject = options.sequential ? sequentialSubject(circuit, listed, cut, options) : { circuit, faults: listed };
  const { patterns, grading, mismatches: wrong } = await grade(subject, options, team.crew());
  const load = (performance.now() - started) / 1000 - grading.seconds;
  const mismatches = wrong.length;
  printProblems(wrong.slice(0, MOST_MISMATCHES_SHOWN));

  const pace = paceOf(undefined, showProgress);
  const classification = options.classify ? await classifyMisses(subject, grading, 'thorough', pace) : undefined;
  await writeFaultFiles(options, subject, grading, classification);
  if (options.json) {
    const seconds = { load: roundSeconds(load), faults: roundSeconds(grading.seconds) };
    printJson({ patterns, ...faultsJson(grading, classification), mismatches, seconds });
  } else {
    print(
      ...faultsText(counted(patterns, 'pattern'), grading, classification),
      ...(mismatches > 0
        ? [`${formatCount(mismatches)} of the patterns give another response than the file expects.`]
        : []),
    );
  }
  process.exitCode = mismatches > 0 ? Exit.Unmet : Exit.Well;
}

async function grade(
  subject: Omit<SequentialSubject, 'setup'> | SequentialSubject,
  options: FaultsimOptions,
  crew: Crew,
): Promise<Graded> {
  const file = options.patterns;
  if ('setup' in subject) {
    return file === undefined ? gradeRandomSequence(subject, options, crew) : gradeSequenceFile(subject, file);
  }
  const { circuit, faults } = subject;
  const onProgress = ({ fraction }: GradingProgress): void => showProgress('Grading', fraction);
  if (file === undefined) {
    const request = randomRequest(circuit, faults, options);
    return {
      patterns: request.patterns,
      grading: await gradePatterns(request, crew, onProgress),
      mismatches: [],
    };
  }
  const problems: Problem[] = [];
  const named = fileNamed(file);
  const patterns = loadPatternFile(named, circuit, problems);
  printProblems(problems);
  const grading = await gradeReplay(circuit, faults, patterns, crew, onProgress);
  return { patterns: patterns.inputs.length, grading, mismatches: findMismatches(circuit, patterns, named.path) };
}

function randomRequest(circuit: Circuit, faults: FaultList, { random = 0, seed }: FaultsimOptions): GradingRequest {
  const source = { random: { width: patternInputs(circuit).length, seed } };
  return { circuit, faults, faultModel: 'stuck_at', source, patterns: random };
}
