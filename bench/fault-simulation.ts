import path from 'node:path';
import { gradeAll } from '../engine/faults/grader.js';
import { randomStimulus } from '../engine/faults/random-stimulus.js';
import { listStuckAtFaults } from '../engine/faults/stuck-at.js';
import type { BenchOptions } from './section.js';
import {
  cpuSeconds,
  geometricMean,
  leastOf,
  printHeader,
  printRow,
  programSeconds,
  readShared,
  SHARED,
} from './section.js';

const CIRCUITS = ['s38417', 's38584', 'b17', 'b22'];
const PATTERNS = 65_536;
const RUNS = 3;

/** Stuck-at fault simulation of random patterns on one thread, beside FSIM. */
export function faultSimulation({ fsim }: BenchOptions): void {
  printHeader('Circuit', 'Faults', 'Detected', 'Bistro', 'FSIM', 'Ratio');
  const ratios: number[] = [];
  for (const name of CIRCUITS) {
    const file = `reference/fullscan/${name}_fs.bench`;
    const { total, detected, seconds } = timeBistro(file);
    if (fsim) {
      const peer = timeFsim(fsim, file);
      ratios.push(peer / seconds);
      printRow(name, total, detected, `${seconds.toFixed(3)} s`, `${peer.toFixed(3)} s`, (peer / seconds).toFixed(1));
    } else {
      printRow(name, total, detected, `${seconds.toFixed(3)} s`, '', '');
    }
  }
  console.log(
    fsim ? `\nGeometric mean: ${geometricMean(ratios).toFixed(1)} times FSIM.` : '\nPass --fsim PATH to compare.',
  );
}

/** The first run also compiles the circuit, so the fastest run leaves loading out. */
function timeBistro(file: string): { total: number; detected: number; seconds: number } {
  const circuit = readShared(file);
  const faults = listStuckAtFaults(circuit);
  const stimulus = randomStimulus(circuit.inputs.length);
  let first: Int32Array = new Int32Array();
  const seconds = leastOf(RUNS, () =>
    cpuSeconds(() => (first = gradeAll(circuit, faults, stimulus, undefined, PATTERNS))),
  );
  return { total: faults.count, detected: first.filter(Boolean).length, seconds };
}

/** A run of one word of patterns stands for FSIM's loading. */
function timeFsim(fsim: string, file: string): number {
  const time = (patterns: number): number =>
    leastOf(RUNS, () => programSeconds(fsim, ['-s', '1', '-r', String(patterns), path.join(SHARED, file)]));
  return time(PATTERNS) - time(32);
}
