/** How the commands report on faults: as JSON, as a sentence and as files. */
import { statSync } from 'node:fs';
import type { Command } from 'commander';
import type { Classification } from '../engine/atpg/fault-class.js';
import { CLASS_NAMES, FaultClass } from '../engine/atpg/fault-class.js';
import type { Circuit } from '../engine/circuit/circuit.js';
import { refuse } from '../engine/circuit/problem.js';
import { formatCount } from '../engine/circuit/wording.js';
import { MARK } from '../engine/emit/mark.js';
import type { FaultList } from '../engine/faults/stuck-at.js';
import { faultNames } from '../engine/faults/stuck-at.js';
import { coveragePercent, formatMetric, roundPercent } from '../engine/flow/metrics.js';
import type { Grading } from '../engine/flow/results.js';
import { fileNamed, readText } from '../server/host/read-text.js';
import { writeNamedFile } from '../server/host/write-files.js';
import { checkDistinct } from './options.js';

export interface FaultOptions {
  collapse: boolean;
  undetected?: string;
  faults?: string;
}

export type Detections = Pick<Grading, 'model' | 'total' | 'detected' | 'firstDetected'>;

export function takingFaultOptions(command: Command): Command {
  return command
    .option('--no-collapse', 'count equivalent faults one by one')
    .option('--undetected <file>', 'list the undetected faults in this file')
    .option('--faults <file>', 'list every fault in this file, with its class and first detecting pattern');
}

export function faultsJson({ model, total, detected }: Detections, classification?: Classification): object {
  const { redundant = null, held = null, aborted = null } = classification ?? {};
  return {
    faults: { model, total, detected, redundant, held, aborted },
    coverage: roundPercent(coveragePercent(detected, total)),
    test_coverage: redundant === null ? null : roundPercent(coveragePercent(detected, total - redundant)),
  };
}

/** `applied` says what was applied: `89 patterns`. */
export function faultsText(
  applied: string,
  { total, detected }: Detections,
  classification?: Classification,
): string[] {
  const coverage = (of: number): string => formatMetric('coverage', coveragePercent(detected, of));
  const verb = applied.startsWith('1 ') ? 'detects' : 'detect';
  const lines = [
    `${applied} ${verb} ${formatCount(detected)} of ${formatCount(total)} faults: coverage ${coverage(total)}`,
  ];
  if (classification) {
    const { redundant, held, aborted } = classification;
    const counts = [
      `${formatCount(redundant)} redundant`,
      ...(held > 0 ? [`${formatCount(held)} hidden by held inputs or repairs`] : []),
      `${formatCount(aborted)} aborted`,
    ];
    lines.push(`${counts.join(', ')}: test coverage ${coverage(total - redundant)}`);
  }
  return lines;
}

const HEADING = `# ${MARK}. Columns: fault, class, first detecting pattern.\n`;

/** Refuses, before any long work, to replace a file that is no such list. The plain list is known by its lines. */
export function checkFaultFiles({ output, undetected, faults }: FaultOptions & { output?: string }): void {
  checkDistinct({ output, undetected, faults });
  checkReplaceable(undetected, (text) => text.split('\n').every((line) => /^$| \/\w+$/.test(line)));
  checkReplaceable(faults, (text) => text === '' || text.startsWith(HEADING));
}

export async function writeFaultFiles(
  options: FaultOptions,
  { circuit, faults }: { circuit: Circuit; faults: FaultList },
  { firstDetected }: Detections,
  classification?: Classification,
): Promise<void> {
  const names = options.undetected || options.faults ? faultNames(circuit, faults) : [];
  if (options.undetected) {
    // This list has no heading, so that it compares with other tools'.
    const missed = names.filter((_, fault) => firstDetected[fault] === 0).sort();
    await writeLines(options.undetected, '', missed);
  }
  if (options.faults) {
    const rows = names.map((name, fault) => {
      const faultClass: FaultClass = classification?.classes[fault] ?? FaultClass.Testable;
      const pattern = firstDetected[fault];
      return pattern > 0 ? `${name}\tdetected\t${pattern}` : `${name}\t${CLASS_NAMES[faultClass]}\t-`;
    });
    await writeLines(options.faults, HEADING, rows.sort());
  }
}

function checkReplaceable(file: string | undefined, isList: (text: string) => boolean): void {
  if (file === undefined) {
    return;
  }
  const { path, at } = fileNamed(file);
  if (statSync(path, { throwIfNoEntry: false })?.isFile() && !isList(readText(path, at))) {
    refuse(at, 'This file is not a fault list from Bistro, so it is not overwritten. Name another.');
  }
}

function writeLines(file: string, heading: string, lines: string[]): Promise<void> {
  const { path, at } = fileNamed(file);
  return writeNamedFile(path, [heading, lines.map((line) => `${line}\n`).join('')], at);
}
