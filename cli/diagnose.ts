import type { Command } from 'commander';
import { placeOf } from '../engine/circuit/circuit.js';
import { alignColumns, counted } from '../engine/circuit/wording.js';
import { faultName } from '../engine/faults/stuck-at.js';
import type { Design } from '../engine/flow/design.js';
import type { Diagnosis } from '../engine/flow/diagnosis.js';
import { diagnose } from '../engine/flow/diagnosis.js';
import { readFailureLog } from '../engine/formats/failure-log.js';
import { paceOf } from '../server/host/pace.js';
import { fileNamed, readText } from '../server/host/read-text.js';
import type { CommonOptions } from './options.js';
import { jsonOption, threadsOption, wholeNumber } from './options.js';
import { print, printJson, showProgress, shownPath } from './output.js';
import { runnerFor } from './runner.js';
import { readScheme } from './spec.js';

interface DiagnoseOptions extends CommonOptions {
  scheme?: string;
  most: number;
}

interface Row {
  rank: number;
  fault: string;
  file: string;
  line: number;
  explained: number;
  contradicted: number;
}

export function addDiagnose(program: Command): void {
  program
    .command('diagnose')
    .description("rank the faults that explain a failing chip's signatures or responses")
    .argument('<spec>', 'a .bist file')
    .argument('<log>', 'the failure log')
    .option('--scheme <name>', 'the scheme that the chip ran, if the spec has several')
    .option('--most <n>', 'show the faults up to this rank', wholeNumber(1, 1_000_000), 10)
    .addOption(jsonOption())
    .addOption(threadsOption())
    .action(run);
}

async function run(file: string, logFile: string, options: DiagnoseOptions): Promise<void> {
  const runner = runnerFor(options);
  const { path, at } = fileNamed(logFile);
  const log = readFailureLog(readText(path, at), path);
  const scheme = await readScheme(file, options.scheme, runner);
  const design = await runner.design(scheme);
  const { signature } = await runner.grade(scheme);
  const diagnosis = await diagnose(design, signature, log, runner.team.crew(), paceOf(undefined, showProgress));
  const rows = rowsOf(diagnosis, design).filter(({ rank }) => rank <= options.most);
  if (options.json) {
    printJson({ scheme: scheme.name, failures: diagnosis.failures, suspects: rows });
  } else {
    print(verdictOf(diagnosis), ...(rows.length > 0 ? ['', ...rowsText(rows)] : []));
  }
}

function rowsOf({ suspects }: Diagnosis, { circuit, faults }: Design): Row[] {
  return suspects.map(({ rank, fault, explained, contradicted }) => {
    const { file, line } = placeOf(circuit, faults.net[fault]);
    return { rank, fault: faultName(circuit, faults, fault), file, line, explained, contradicted };
  });
}

function verdictOf({ failures, suspects }: Diagnosis): string {
  if (failures === 0) {
    return 'The log shows no failure.';
  }
  if (suspects.at(0)?.contradicted === 0) {
    return `The faults of rank 1 explain the whole log, with its ${counted(failures, 'failure')}.`;
  }
  return `No single stuck-at fault explains the whole log, with its ${counted(failures, 'failure')}. The chip may have several, or a defect of another kind.`;
}

function rowsText(rows: Row[]): string[] {
  const cells = rows.map(({ rank, fault, file, line, explained, contradicted }) =>
    [fault, rank, explained, contradicted, `${shownPath(file)}:${line}`].map(String),
  );
  return alignColumns([['fault', 'rank', 'explains', 'contradicts', 'netlist'], ...cells]);
}
