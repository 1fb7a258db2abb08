import type { Circuit } from '../engine/circuit/circuit.js';
import { randomStimulus } from '../engine/faults/random-stimulus.js';
import { PowerMeter } from '../engine/power/power-meter.js';
import type { ScanCell, ScanLayout } from '../engine/sim/stimulus.js';
import { cpuSeconds, leastOf, printHeader, printRow, readShared } from './section.js';

const CIRCUITS = { s38417: 'benchmarks/iscas89/s38417.bench', b17: 'benchmarks/itc99/b17.bench' };
const CHAINS = 32;
const PATTERNS = 10_000;

/** Switching activity on every clock of a scan test of random loads, on one thread. */
export function power(): void {
  printHeader('Circuit', 'Clocks', 'Time');
  for (const [name, file] of Object.entries(CIRCUITS)) {
    const circuit = readShared(file);
    const layout = dealCells(circuit);
    let clocks = 0;
    const seconds = leastOf(3, () => cpuSeconds(() => (clocks = measure(circuit, layout))));
    printRow(name, clocks, `${seconds.toFixed(3)} s`);
  }
}

function measure(circuit: Circuit, layout: ScanLayout): number {
  const meter = new PowerMeter(circuit, randomStimulus(layout.shifts * CHAINS), layout, PATTERNS);
  for (let block = 0; block < meter.blocks; block++) {
    meter.measureBlock(block);
  }
  const { shift, capture } = meter.share();
  return shift.clocks + capture.clocks;
}

function dealCells({ inputs, outputs, flipFlops }: Circuit): ScanLayout {
  const cells: ScanCell[] = [
    ...inputs.map((_, drives) => ({ drives })),
    ...flipFlops.map((_, index) => ({ drives: inputs.length + index, captures: outputs.length + index })),
    ...outputs.map((_, captures) => ({ captures })),
  ];
  const chains = Array.from({ length: CHAINS }, (_, chain) => cells.filter((_, cell) => cell % CHAINS === chain));
  return { shifts: chains[0].length, chains };
}
