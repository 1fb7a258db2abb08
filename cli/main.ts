#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../engine/circuit/problem.js';
import manifest from '../package.json' with { type: 'json' };
import { addAtpg } from './atpg.js';
import { addCheck } from './check.js';
import { addDiagnose } from './diagnose.js';
import { addExplore } from './explore.js';
import { addFaultsim } from './faultsim.js';
import { addInit } from './init.js';
import { writeJunitFailure } from './junit.js';
import { addLearn } from './learn.js';
import { addLsp } from './lsp.js';
import { addMerge } from './merge.js';
import { addMethods } from './methods.js';
import { Exit, printJson, printProblems, problemsJson } from './output.js';
import { addRun } from './run.js';
import { addSignature } from './signature.js';

const COMMANDS = [
  addRun,
  addMerge,
  addCheck,
  addExplore,
  addInit,
  addFaultsim,
  addAtpg,
  addLearn,
  addDiagnose,
  addSignature,
  addMethods,
  addLsp,
];

async function main(): Promise<void> {
  const program = new Command('bistro')
    .description('Design, simulate and generate logic built-in self-test.')
    .version(manifest.version)
    .showHelpAfterError('Add --help to see what the command takes.')
    .addHelpText(
      'after',
      '\nExit codes: 0 all is well, 1 a requirement is not met, 2 bad input, 3 Bistro itself failed.',
    )
    .exitOverride();
  COMMANDS.forEach((add) => add(program));
  await program.parseAsync();
}

function exitCodeOf(error: unknown): Exit {
  if (error instanceof CommanderError) {
    return error.exitCode === 0 ? Exit.Well : Exit.BadInput;
  }
  if (error instanceof InputError) {
    printProblems(error.problems);
    if (process.argv.includes('--json')) {
      printJson({ problems: problemsJson(error.problems) });
    }
    return Exit.BadInput;
  }
  const cause = error instanceof Error ? error.message : String(error);
  console.error(process.env.BISTRO_DEBUG ? error : `bistro failed: ${cause} Set BISTRO_DEBUG=1 to see where.`);
  return Exit.Failed;
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? undefined : Exit.Failed),
);

main().catch(async (error: unknown) => {
  process.exitCode = exitCodeOf(error);
  if (process.exitCode !== Exit.Well) {
    await writeJunitFailure(process.argv, error);
  }
});
