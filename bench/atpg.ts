import { classificationOf } from '../engine/atpg/fault-class.js';
import { generateTests } from '../engine/atpg/generate-tests.js';
import { listStuckAtFaults } from '../engine/faults/stuck-at.js';
import { printHeader, printRow, readShared } from './section.js';

const CIRCUITS = {
  iscas85: ['c432', 'c499', 'c880', 'c1355', 'c1908', 'c2670', 'c3540', 'c5315', 'c6288', 'c7552'],
  iscas89: ['s5378', 's9234', 's15850', 's35932', 's38417', 's38584'],
  itc99: ['b17'],
};

/** Stuck-at test generation in full scan, with the default options. It runs on one thread. */
export async function atpg(): Promise<void> {
  printHeader('Circuit', 'Faults', 'Redundant', 'Aborted', 'Patterns', 'CPU time');
  for (const [folder, names] of Object.entries(CIRCUITS)) {
    for (const name of names) {
      const circuit = readShared(`benchmarks/${folder}/${name}.bench`);
      const faults = listStuckAtFaults(circuit);
      const start = process.cpuUsage();
      const { patterns, classes } = await generateTests(circuit, faults);
      const { user, system } = process.cpuUsage(start);
      const { redundant, aborted, seconds } = classificationOf(classes, (user + system) / 1e6);
      printRow(name, faults.count, redundant, aborted, patterns.length, `${seconds.toFixed(1)} s`);
    }
  }
}
