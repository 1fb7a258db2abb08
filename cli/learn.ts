import type { Command } from 'commander';
import { Option } from 'commander';
import { refuse } from '../engine/circuit/problem.js';
import { counted, formatCount } from '../engine/circuit/wording.js';
import { learnedVerilog } from '../engine/emit/learned-verilog.js';
import type { Annealing, EncodedMachine } from '../engine/learning/encode.js';
import { ANNEALINGS, encodeMachine } from '../engine/learning/encode.js';
import type { Learned } from '../engine/learning/learn.js';
import { DEFAULT_CYCLES, DEFAULT_STATES, describeVerdict, MOST_TRANSITIONS } from '../engine/learning/learn.js';
import { LearningFailure } from '../engine/learning/state-miner.js';
import { paceOf } from '../server/host/pace.js';
import { fileNamed } from '../server/host/read-text.js';
import { writeNamedFile } from '../server/host/write-files.js';
import type { Lesson, SourceOptions } from './learn-sources.js';
import { learnNetlist, learnProcess, learnRecordings } from './learn-sources.js';
import { checkOutput, jsonOption, libraryOption, wholeNumber } from './options.js';
import { print, printJson, roundSeconds, showProgress } from './output.js';

interface LearnCommandOptions extends SourceOptions {
  run?: boolean;
  output?: string;
  states: number;
  cycles: number;
  seed: number;
  annealing: Annealing;
}

function commaSeparated(text: string): string[] {
  const names = text.split(',').map((name) => name.trim());
  return names.filter((name) => name !== '');
}

export function addLearn(program: Command): void {
  program
    .command('learn')
    .description('learn a state machine from how a block behaves, and write it as Verilog')
    .argument('<source...>', 'a netlist; or VCD files; or, with --run and after --, a simulator and its arguments')
    .option('--run', 'start the source as a program, and drive it through its standard input and output')
    .option('--inputs <ports>', 'of traces or a simulator: go,data:8 (widths only for a simulator)', commaSeparated)
    .option('--outputs <ports>', 'likewise', commaSeparated)
    .option('--clock <name>', 'the clock (default: as in the netlist, or clk)')
    .option('--reset <name>', 'the reset; add :low if it is active low')
    .option('--top <name>', 'the top module of a netlist, and the name of the learned module')
    .addOption(libraryOption())
    .option('--output <file>', 'write the Verilog to this file')
    .option('--states <n>', 'give up on a block with more states', wholeNumber(1, MOST_TRANSITIONS), DEFAULT_STATES)
    .option('--cycles <n>', 'without a proof, the cycles that must match', wholeNumber(1, 1e10), DEFAULT_CYCLES)
    .option('--seed <n>', 'the seed of the experiments and the annealing', wholeNumber(0, 2 ** 32 - 1), 1)
    .addOption(new Option('--annealing <kind>', 'how state codes are improved').choices(ANNEALINGS).default('cyclic'))
    .addOption(jsonOption())
    .action(learn);
}

async function learn(source: string[], options: LearnCommandOptions, command: Command): Promise<void> {
  checkOutput(options, source);
  const started = performance.now();
  const pace = paceOf(undefined, showProgress);
  const { block, learned } = await learnFrom(source, options, command).catch((error: unknown) => {
    if (error instanceof LearningFailure) {
      refuse(fileNamed(source[0]).at, error.message);
    }
    throw error;
  });
  const machine = await encodeMachine(learned.machine, { ...options, pace });
  if (options.output) {
    const { path, at } = fileNamed(options.output);
    await writeNamedFile(path, [learnedVerilog(machine, block, learned.verdict)], at);
  }
  if (options.json) {
    printJson({
      ...learnedJson(learned, machine),
      seconds: { learn: roundSeconds((performance.now() - started) / 1000) },
    });
  } else {
    print(...learnedText(learned, machine));
  }
}

function learnFrom(source: string[], options: LearnCommandOptions, command: Command): Promise<Lesson> {
  const learning = { ...options, mostStates: options.states, pace: paceOf(undefined, showProgress) };
  const areTraces = source.every((file) => /\.vcd$/i.test(file));
  if (options.run || areTraces) {
    if (!options.outputs?.length) {
      command.error('error: name the ports, with --inputs <ports> and --outputs <ports>');
    }
    return (options.run ? learnProcess : learnRecordings)(source, options, learning);
  }
  if (source.length > 1 || options.inputs || options.outputs) {
    command.error(
      'error: a netlist is one file and names its own ports; traces end in .vcd, and a program needs --run',
    );
  }
  return learnNetlist(source[0], options, learning);
}

function learnedJson({ verdict, queries, counterexamples }: Learned, machine: EncodedMachine): object {
  return {
    states: machine.codes.length,
    flip_flops: machine.stateBits,
    nodes: { before: machine.nodesAtFirst, after: machine.nodes.length },
    queries,
    counterexamples,
    verdict: describeVerdict(verdict),
    proved: verdict.kind === 'proved',
    cycles: verdict.kind === 'proved' ? null : verdict.cycles,
    transitions_seen: verdict.kind === 'traces' ? Math.floor(10_000 * verdict.seen) / 100 : 100,
  };
}

function learnedText({ verdict, queries, counterexamples }: Learned, machine: EncodedMachine): string[] {
  const nodes = `${counted(machine.nodes.length, 'decision node')} (${formatCount(machine.nodesAtFirst)} before encoding)`;
  return [
    `${counted(machine.codes.length, 'state')}: ${describeVerdict(verdict)}`,
    `${counted(machine.stateBits, 'flip-flop')} and ${nodes}`,
    ...(queries > 0 ? [`${formatCount(queries)} queries, ${counted(counterexamples, 'counterexample')}`] : []),
  ];
}
