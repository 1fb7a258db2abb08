import { lstatSync } from 'node:fs';
import type { Command } from 'commander';
import { refuse } from '../engine/circuit/problem.js';
import { loadCircuit } from '../server/host/netlists.js';
import { fileNamed } from '../server/host/read-text.js';
import { starterPathOf, starterSpec } from '../server/host/starter-spec.js';
import { writeNamedFile } from '../server/host/write-files.js';
import type { CommonOptions, NetlistOptions } from './options.js';
import { checkOutput, cutPlanOf, jsonOption, takingNetlist } from './options.js';
import { print, printJson, printProblems, shownPath } from './output.js';

interface InitOptions extends CommonOptions, NetlistOptions {
  output?: string;
}

export function addInit(program: Command): void {
  takingNetlist(program.command('init').description('write a starter spec beside a netlist'))
    .option('--output <file>', 'write the spec here instead')
    .addOption(jsonOption())
    .action(init);
}

async function init(netlist: string, options: InitOptions): Promise<void> {
  checkOutput(options, [netlist]);
  const cut = cutPlanOf(netlist, options);
  const { circuit, problems } = await loadCircuit(cut);
  printProblems(problems);
  const { path, at } = fileNamed(options.output ?? starterPathOf(netlist));
  if (!options.output && lstatSync(path, { throwIfNoEntry: false })) {
    refuse(at, 'This spec exists already, so it is left alone. Name another file with --output.');
  }
  await writeNamedFile(path, [starterSpec(path, cut, circuit)], at);
  if (options.json) {
    printJson({ files: [path] });
  } else {
    print(`Wrote ${shownPath(path)}. Open it in the editor, or simulate it with 'bistro run'.`);
  }
}
