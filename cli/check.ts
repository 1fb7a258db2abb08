import type { Command } from 'commander';
import type { CommonOptions } from './options.js';
import { jsonOption, threadsOption } from './options.js';
import { printJson, printProblems, problemsJson } from './output.js';
import { runnerFor } from './runner.js';
import { checkSpec, readSpec } from './spec.js';

export function addCheck(program: Command): void {
  program
    .command('check')
    .description("show a spec's errors and warnings, without grading or writing anything")
    .argument('<spec>', 'a .bist file')
    .addOption(jsonOption())
    .addOption(threadsOption())
    .action(check);
}

async function check(file: string, options: CommonOptions): Promise<void> {
  const { problems } = await checkSpec(await readSpec(file), runnerFor(options));
  printProblems(problems);
  if (options.json) {
    printJson({ problems: problemsJson(problems) });
  }
}
