import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { gradeSteps } from '../engine/faults/sequential/sequence-grader.js';
import { listStuckAtFaults } from '../engine/faults/stuck-at.js';
import { Random } from '../engine/math/random.js';
import type { Vector } from '../engine/sim/sequential/sequence.js';
import { vectorText } from '../engine/sim/sequential/sequence.js';
import { sequentialSetup } from '../engine/sim/sequential/setup.js';
import { SHARED } from '../test/support/paths.js';
import type { BenchOptions } from './section.js';
import { cpuSeconds, leastOf, printHeader, printRow, programSeconds, readShared } from './section.js';

const CIRCUITS = ['s5378', 's35932'];
const VECTORS = 10_000;
const RUNS = 3;

/** Sequential fault simulation of random vectors from the unknown state, beside HOPE on the same vectors. */
export function sequential({ hope }: BenchOptions): void {
  printHeader('Circuit', 'Faults', 'Detected', 'Bistro', 'HOPE', 'Ratio');
  for (const name of CIRCUITS) {
    const file = `benchmarks/iscas89/${name}.bench`;
    const circuit = readShared(file);
    const faults = listStuckAtFaults(circuit);
    const setup = sequentialSetup(circuit, 'unknown');
    const random = new Random(1);
    const vectors = Array.from({ length: VECTORS }, () => Uint8Array.from(circuit.inputs, () => random.below(2)));
    let first: Int32Array = new Int32Array();
    const seconds = leastOf(RUNS, () => cpuSeconds(() => (first = gradeSteps(circuit, faults, setup, vectors))));
    const peer =
      hope === undefined
        ? undefined
        : timeHope(path.resolve(hope), file, vectors) - timeHope(path.resolve(hope), file, [vectors[0]]);
    const comparison = peer === undefined ? ['', ''] : [`${peer.toFixed(3)} s`, (peer / seconds).toFixed(1)];
    printRow(name, faults.count, first.filter(Boolean).length, `${seconds.toFixed(3)} s`, ...comparison);
  }
}

/** A run of one vector stands for HOPE's loading. */
function timeHope(hope: string, file: string, vectors: Vector[]): number {
  const folder = mkdtempSync(path.join(tmpdir(), 'bistro-bench-'));
  const patterns = path.join(folder, 'vectors.pat');
  const home = process.cwd();
  try {
    // HOPE leaves a file of warnings where it runs.
    process.chdir(folder);
    writeFileSync(patterns, vectors.map((vector, index) => `${index + 1}: ${vectorText(vector)}\n`).join(''));
    return leastOf(RUNS, () => programSeconds(hope, ['-t', patterns, path.join(SHARED, file)]));
  } finally {
    process.chdir(home);
    rmSync(folder, { recursive: true });
  }
}
