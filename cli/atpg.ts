import type { Command } from 'commander';
import { Option } from 'commander';
import type { Cube, Fill } from '../engine/atpg/cube.js';
import { cubeText, FILLS } from '../engine/atpg/cube.js';
import { classificationOf, FaultClass } from '../engine/atpg/fault-class.js';
import { generateDoubleTests } from '../engine/atpg/double-tests.js';
import { generateTests } from '../engine/atpg/generate-tests.js';
import { fillSequences } from '../engine/atpg/sequential/fill.js';
import { generateSequences } from '../engine/atpg/sequential/generate-sequences.js';
import { DEFAULT_CONFLICTS } from '../engine/atpg/workbench.js';
import type { Circuit } from '../engine/circuit/circuit.js';
import { refuse } from '../engine/circuit/problem.js';
import { counted } from '../engine/circuit/wording.js';
import { MARK } from '../engine/emit/mark.js';
import { stepLines } from '../engine/emit/sequence-vectors.js';
import { patternLines } from '../engine/emit/vectors.js';
import { countDetected } from '../engine/faults/detections.js';
import type { FaultList } from '../engine/faults/stuck-at.js';
import { gradeSequence } from '../engine/flow/sequence-replay.js';
import { joinWithResets } from '../engine/sim/sequential/read-steps.js';
import { loadOf } from '../engine/sim/two-frames.js';
import { detectFormat } from '../engine/formats/detect.js';
import { paceOf } from '../server/host/pace.js';
import { fileNamed } from '../server/host/read-text.js';
import { writeNamedFile } from '../server/host/write-files.js';
import { loadCircuit } from '../server/host/netlists.js';
import type { ModelOptions } from './fault-models.js';
import { listFaults, takingModel } from './fault-models.js';
import type { FaultOptions } from './fault-report.js';
import { checkFaultFiles, faultsJson, faultsText, takingFaultOptions, writeFaultFiles } from './fault-report.js';
import type { CommonOptions, NetlistOptions } from './options.js';
import { checkOutput, cutPlanOf, jsonOption, takingNetlist, threadsOption, wholeNumber } from './options.js';
import { print, printJson, printProblems, roundSeconds, showProgress } from './output.js';
import type { SequentialOptions, SequentialSubject } from './sequential.js';
import { sequentialSubject, takingSequential } from './sequential.js';

interface AtpgOptions extends CommonOptions, NetlistOptions, FaultOptions, SequentialOptions, ModelOptions {
  output?: string;
  cubes?: boolean;
  fill: Fill;
  conflicts: number;
}

const MOST_CONFLICTS = 10_000_000;

export function addAtpg(program: Command): void {
  const fill = new Option('--fill <kind>', 'how to set the bits that no fault cares about').choices(FILLS);
  const command = takingNetlist(program.command('atpg'))
    .description(
      'generate a test for a netlist, taken as full scan unless --sequential, and prove the other faults redundant',
    )
    .option('--output <file>', 'write the patterns to this file')
    .option('--cubes', 'leave as x the bits that no fault cares about')
    .addOption(fill.default('random').conflicts('cubes'))
    .option(
      '--conflicts <n>',
      'abort a fault after so many SAT conflicts',
      wholeNumber(0, MOST_CONFLICTS),
      DEFAULT_CONFLICTS,
    );
  takingSequential(takingModel(command), ['reset']);
  takingFaultOptions(command).addOption(jsonOption()).addOption(threadsOption().hideHelp()).action(atpg);
}

async function atpg(netlist: string, options: AtpgOptions): Promise<void> {
  checkOutput(options, [netlist]);
  checkFaultFiles(options);
  if (options.output && detectFormat({ file: options.output, text: '' }) === 'stil') {
    refuse(
      fileNamed(options.output).at,
      "atpg writes rows of bits, not STIL. Name a .pat file; a scheme can 'emit stil'.",
    );
  }
  const started = performance.now();
  const cut = cutPlanOf(netlist, options);
  const { circuit, problems } = await loadCircuit(cut);
  printProblems(problems);
  const loaded = performance.now();
  const { model } = options;
  const listed = await listFaults(circuit, cut.at, options);
  const test = await (options.sequential
    ? generateSequential(sequentialSubject(circuit, listed, cut, options), options)
    : generateWithScan(circuit, listed, options));
  const { faults, firstDetected, patterns, sequences } = test;
  const classification = classificationOf(test.classes, (performance.now() - loaded) / 1000);
  const detected = countDetected(firstDetected);
  const detections = { model, total: faults.count, detected, firstDetected };

  if (options.output) {
    const { path, at } = fileNamed(options.output);
    await writeNamedFile(path, test.file, at);
  }
  await writeFaultFiles(options, { circuit, faults }, detections, classification);
  if (options.json) {
    const seconds = { load: roundSeconds((loaded - started) / 1000), faults: roundSeconds(classification.seconds) };
    printJson({ patterns, sequences, ...faultsJson(detections, classification), seconds });
  } else {
    const grouping = sequences === undefined ? '' : ` in ${counted(sequences, 'sequence')}`;
    print(
      ...faultsText(`${counted(patterns, options.cubes ? 'cube' : 'pattern')}${grouping}`, detections, classification),
    );
  }
}

interface GeneratedTest {
  faults: FaultList;
  classes: Uint8Array;
  firstDetected: Int32Array;
  patterns: number;
  sequences?: number;
  file: Iterable<string | Uint8Array>;
}

async function generateWithScan(circuit: Circuit, listed: FaultList, options: AtpgOptions): Promise<GeneratedTest> {
  const search = {
    fill: options.cubes ? 'none' : options.fill,
    conflicts: options.conflicts,
    pace: paceOf(undefined, showProgress),
  } as const;
  const { faults, patterns, classes, firstDetected } =
    options.model === 'double_stuck_at'
      ? await generateDoubleTests(circuit, listed, search)
      : { faults: listed, ...(await generateTests(circuit, listed, search)) };
  return {
    faults,
    classes,
    firstDetected,
    patterns: patterns.length,
    file: testFile(circuit, faults, patterns, options),
  };
}

/** The resets between the sequences count as patterns. A fill may detect a fault that the search gave up on. */
async function generateSequential(subject: SequentialSubject, options: AtpgOptions): Promise<GeneratedTest> {
  const { circuit, faults, setup } = subject;
  const pace = paceOf(undefined, showProgress);
  const effort = options.conflicts / DEFAULT_CONFLICTS;
  const { sequences, classes } = await generateSequences(circuit, faults, setup, { pace, effort });
  const steps = joinWithResets(options.cubes ? sequences : fillSequences(sequences, options.fill));
  const { firstDetected } = await gradeSequence(subject, steps, pace);
  return {
    faults,
    firstDetected,
    classes: classes.map((found, fault) => (firstDetected[fault] > 0 ? FaultClass.Testable : found)),
    patterns: steps.length,
    sequences: sequences.length,
    file: [
      `* ${MARK}: a stuck-at test without scan for ${circuit.name}, after a reset.\n`,
      ...stepLines(circuit, setup, steps),
    ],
  };
}

/** A cube's response depends on its fill, so only patterns have one. */
function* testFile(
  circuit: Circuit,
  { timed }: FaultList,
  tests: Cube[],
  { cubes, model }: AtpgOptions,
): Generator<string | Uint8Array> {
  yield `* ${MARK}: a full-scan ${model} test for ${circuit.name}.\n`;
  if (cubes) {
    yield* tests.map((cube, index) => `${index + 1}: ${cubeText(cube)}\n`);
  } else {
    const stored = timed ? tests.map((bits) => loadOf(circuit, timed, bits)) : tests;
    yield* patternLines(circuit, { source: { stored }, layout: timed, patterns: tests.length });
  }
}
