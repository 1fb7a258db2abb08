import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../engine/circuit/problem.js';
import manifest from '../package.json' with { type: 'json' };
import { Exit, printJson, printProblems, problemsJson } from './output.js';

type AddCommand = (program: Command) => void;

/** Runs the command that the arguments name, and sets the exit code. */
export async function runProgram(commands: AddCommand[], onFailure?: (error: unknown) => Promise<void>): Promise<void> {
  // A reader such as `head` may close the pipe early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) =>
    process.exit(error.code === 'EPIPE' ? undefined : Exit.Failed),
  );
  try {
    await programOf(commands).parseAsync();
  } catch (error) {
    process.exitCode = exitCodeOf(error);
    if (process.exitCode !== Exit.Well) {
      await onFailure?.(error);
    }
  }
}

function programOf(commands: AddCommand[]): Command {
  const program = new Command('bistro')
    .description('Design, simulate and generate logic built-in self-test.')
    .version(manifest.version)
    .showHelpAfterError('Add --help to see what the command takes.')
    .addHelpText(
      'after',
      '\nExit codes: 0 all is well, 1 a requirement is not met, 2 bad input, 3 Bistro itself failed.',
    )
    .exitOverride();
  commands.forEach((add) => add(program));
  return program;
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
  const cause = messageOf(error);
  console.error(process.env.BISTRO_DEBUG ? error : `bistro failed: ${cause} Set BISTRO_DEBUG=1 to see where.`);
  return Exit.Failed;
}
