/** `--sequential`, which takes a netlist without scan, for `faultsim` and `atpg`. */
import type { Command } from 'commander';
import { Option } from 'commander';
import type { Circuit } from '../engine/circuit/circuit.js';
import type { CutPlan } from '../engine/circuit/cut-plan.js';
import type { Problem } from '../engine/circuit/problem.js';
import type { FaultList } from '../engine/faults/stuck-at.js';
import type { Grading } from '../engine/flow/results.js';
import { findSequenceMismatches, gradeSequence } from '../engine/flow/sequence-replay.js';
import type { Crew } from '../engine/flow/simulate.js';
import { gradePatterns } from '../engine/flow/simulate.js';
import { readSteps } from '../engine/sim/sequential/read-steps.js';
import type { SequentialSetup, Start } from '../engine/sim/sequential/sequence.js';
import { sequentialSetup, withResetsHeld } from '../engine/sim/sequential/setup.js';
import { paceOf } from '../server/host/pace.js';
import { fileNamed, readText } from '../server/host/read-text.js';
import { showProgress } from './output.js';

export interface SequentialOptions {
  sequential?: boolean;
  start?: Start;
}

export interface SequentialSubject {
  circuit: Circuit;
  faults: FaultList;
  setup: SequentialSetup;
}

export interface Graded {
  patterns: number;
  grading: Grading;
  mismatches: Problem[];
}

export function takingSequential(command: Command, starts: Start[]): Command {
  const start = new Option('--start <state>', 'with --sequential, how the flip-flops begin (default: reset)');
  return command
    .option('--sequential', 'take the netlist without scan: only its ports are driven and observed')
    .addOption(start.choices(starts))
    .option('--reset <name>', 'with --sequential, a synchronous reset; add :low if it is active low')
    .hook('preAction', () => {
      const options = command.opts<SequentialOptions & { reset?: string }>();
      if (!options.sequential && (options.start ?? options.reset) !== undefined) {
        command.error('error: --start and --reset are for a test without scan: add --sequential');
      }
    });
}

export function sequentialSubject(
  circuit: Circuit,
  faults: FaultList,
  cut: CutPlan,
  { start = 'reset' }: SequentialOptions,
): SequentialSubject {
  return { circuit, faults: { ...faults, nonScan: true }, setup: sequentialSetup(circuit, start, cut) };
}

export async function gradeSequenceFile(subject: SequentialSubject, file: string): Promise<Graded> {
  const { path, at } = fileNamed(file);
  const written = readSteps(readText(path, at), path, subject.circuit, subject.setup);
  const grading = await gradeSequence(
    subject,
    written.map(({ step }) => step),
    paceOf(undefined, showProgress),
  );
  return {
    patterns: written.length,
    grading,
    mismatches: findSequenceMismatches(subject.circuit, subject.setup, written),
  };
}

export async function gradeRandomSequence(
  { circuit, faults, setup }: SequentialSubject,
  { random = 0, seed }: { random?: number; seed: number },
  crew: Crew,
): Promise<Graded> {
  const { held } = withResetsHeld(circuit, setup);
  const source = { random: { width: circuit.inputs.length, seed, held: circuit.inputs.map((net) => held.get(net)) } };
  const request = { circuit, faults, faultModel: 'stuck_at', source, nonScan: setup, patterns: random };
  const grading = await gradePatterns(request, crew, ({ fraction }) => showProgress('Grading', fraction));
  return { patterns: random, grading, mismatches: [] };
}
