import type { Command } from 'commander';
import { Option } from 'commander';
import type { Cube, Fill } from '../engine/atpg/cube.js';
import { cubeText, FILLS } from '../engine/atpg/cube.js';
import { classificationOf } from '../engine/atpg/fault-class.js';
import { generateTests } from '../engine/atpg/generate-tests.js';
import { DEFAULT_CONFLICTS } from '../engine/atpg/workbench.js';
import type { Circuit } from '../engine/circuit/circuit.js';
import { MARK } from '../engine/emit/files.js';
import { patternLines } from '../engine/emit/vectors.js';
import { listStuckAtFaults } from '../engine/faults/stuck-at.js';
import { formatCount } from '../engine/flow/metrics.js';
import { paceOf } from '../server/host/pace.js';
import { writeNamedFile } from '../server/host/write-files.js';
import type { FaultOptions } from './fault-report.js';
import { checkFaultFiles, faultsJson, faultsText, takingFaultOptions, writeFaultFiles } from './fault-report.js';
import type { CommonOptions, NetlistOptions } from './options.js';
import { cutPlanOf, fileNamed, jsonOption, runnerFor, takingNetlist, threadsOption, wholeNumber } from './options.js';
import { print, printJson, printProblems, roundSeconds, showProgress } from './output.js';

interface AtpgOptions extends CommonOptions, NetlistOptions, FaultOptions {
  output?: string;
  cubes?: boolean;
  fill: Fill;
  conflicts: number;
}

const MOST_CONFLICTS = 10_000_000;

export function addAtpg(program: Command): void {
  const fill = new Option('--fill <kind>', 'how to set the bits that no fault cares about').choices(FILLS);
  const command = takingNetlist(program.command('atpg'))
    .description('generate a stuck-at test for a netlist, taken as full scan, and prove the other faults redundant')
    .option('--output <file>', 'write the patterns to this file')
    .option('--cubes', 'leave as x the bits that no fault cares about')
    .addOption(fill.default('random').conflicts('cubes'))
    .option(
      '--conflicts <n>',
      'abort a fault after so many SAT conflicts',
      wholeNumber(0, MOST_CONFLICTS),
      DEFAULT_CONFLICTS,
    );
  takingFaultOptions(command).addOption(jsonOption()).addOption(threadsOption().hideHelp()).action(atpg);
}

async function atpg(netlist: string, options: AtpgOptions): Promise<void> {
  checkFaultFiles(options);
  const started = performance.now();
  const { circuit, problems } = await runnerFor(options).circuit(cutPlanOf(netlist, options));
  printProblems(problems);
  const faults = listStuckAtFaults(circuit, options);
  const loaded = performance.now();
  const { patterns, classes, firstDetected } = await generateTests(circuit, faults, {
    fill: options.cubes ? 'none' : options.fill,
    conflicts: options.conflicts,
    pace: paceOf(undefined, showProgress),
  });
  const classification = classificationOf(classes, (performance.now() - loaded) / 1000);
  const detected = firstDetected.filter((pattern) => pattern > 0).length;
  const detections = { model: 'stuck_at', total: faults.count, detected, firstDetected };

  if (options.output) {
    const { path, at } = fileNamed(options.output);
    await writeNamedFile(path, testFile(circuit, patterns, options), at);
  }
  await writeFaultFiles(options, { circuit, faults }, detections, classification);
  if (options.json) {
    const seconds = { load: roundSeconds((loaded - started) / 1000), faults: roundSeconds(classification.seconds) };
    printJson({ patterns: patterns.length, ...faultsJson(detections, classification), seconds });
  } else {
    print(
      ...faultsText(
        `${formatCount(patterns.length)} ${options.cubes ? 'cubes' : 'patterns'}`,
        detections,
        classification,
      ),
    );
  }
}

/** A cube's response depends on its fill, so only patterns have one. */
function* testFile(circuit: Circuit, tests: Cube[], { cubes }: AtpgOptions): Generator<string | Uint8Array> {
  yield `* ${MARK}: a full-scan stuck-at test for ${circuit.name}.\n`;
  if (cubes) {
    yield* tests.map((cube, index) => `${index + 1}: ${cubeText(cube)}\n`);
  } else {
    yield* patternLines(circuit, { source: { stored: tests }, patterns: tests.length });
  }
}
