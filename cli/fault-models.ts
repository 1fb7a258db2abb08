/** The fault models on the command line, where no spec gives the chains. */
import type { Command } from 'commander';
import { Option } from 'commander';
import { findLongestPaths } from '../engine/atpg/longest-paths.js';
import type { Circuit } from '../engine/circuit/circuit.js';
import type { Place } from '../engine/circuit/problem.js';
import { atSpeedLayout, listPathFaults, listTransitionFaults, oneChain } from '../engine/faults/delay-faults.js';
import type { Detection } from '../engine/faults/path-delay.js';
import { DETECTIONS } from '../engine/faults/path-delay.js';
import type { FaultList } from '../engine/faults/stuck-at.js';
import { listStuckAtFaults } from '../engine/faults/stuck-at.js';
import { describePaths, MOST_PATHS } from '../engine/methods/delay-faults.js';
import type { AtSpeed } from '../engine/hardware/pacer.js';
import { paceOf } from '../server/host/pace.js';
import { wholeNumber } from './options.js';
import { printProblems, showProgress } from './output.js';

export interface ModelOptions {
  model: 'stuck_at' | 'double_stuck_at' | 'transition' | 'path_delay';
  launch: AtSpeed['launch'];
  paths: number;
  detection: Detection;
}

export function takingModel(command: Command): Command {
  const choice = (flags: string, help: string, choices: readonly string[], preset = choices[0]): Option =>
    new Option(flags, help).choices(choices).default(preset);
  return command
    .addOption(choice('--model <name>', 'the fault model', ['stuck_at', 'double_stuck_at', 'transition', 'path_delay']))
    .addOption(choice('--launch <kind>', 'how a delay test makes its second vector', ['capture', 'shift']))
    .option('--paths <n>', 'how many testable paths to find', wholeNumber(1, MOST_PATHS), 100)
    .addOption(choice('--detection <kind>', 'what counts as a test of a path', DETECTIONS, 'strong'))
    .hook('preAction', checkModelOptions);
}

/** The models with which each of these options means something. */
const APPLIES: Record<string, ModelOptions['model'][]> = {
  launch: ['transition', 'path_delay'],
  paths: ['path_delay'],
  detection: ['path_delay'],
  sequential: ['stuck_at'],
  cubes: ['stuck_at'],
};

function checkModelOptions(command: Command): void {
  const { model } = command.opts<ModelOptions>();
  for (const [option, models] of Object.entries(APPLIES)) {
    if (command.getOptionValueSource(option) === 'cli' && !models.includes(model)) {
      command.error(`error: --${option} goes only with --model ${models.join(' or ')}`);
    }
  }
}

/** A list of paths also holds the longer ones that have no test, so that the result names them. */
export async function listFaults(
  circuit: Circuit,
  at: Place,
  options: ModelOptions & { collapse: boolean },
): Promise<FaultList> {
  const { model, launch, paths: count, detection } = options;
  if (model === 'stuck_at' || model === 'double_stuck_at') {
    return listStuckAtFaults(circuit, options);
  }
  const layout = atSpeedLayout(oneChain(circuit), { launch, divider: 1 });
  if (model === 'transition') {
    return listTransitionFaults(circuit, layout);
  }
  const found = await findLongestPaths(circuit, { layout, detection, count, pace: paceOf(undefined, showProgress) });
  if (found.gaveUp) {
    printProblems([{ severity: 'warning', message: describePaths(circuit, found, detection), at }]);
  }
  return listPathFaults([...found.testable, ...found.untestable, ...found.aborted], detection, layout);
}
