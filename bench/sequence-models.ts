import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { COMMAND, SHARED } from '../test/support/paths.js';
import { printHeader, printRow, programSeconds } from './section.js';

const CIRCUITS = ['s382', 's5378'];

/** `bistro run` from a spec to its Verilog, with test generation and the choice among all sizes of model. */
export function sequenceModels(): void {
  printHeader('Circuit', 'hmmp, CPU time');
  const folder = mkdtempSync(path.join(tmpdir(), 'bistro-bench-'));
  const spec = path.join(folder, 'model.bist');
  try {
    for (const name of CIRCUITS) {
      const netlist = path.join(SHARED, `benchmarks/iscas89/${name}.bench`);
      const items = 'cut c generator hmmp(g) patterns 6000 faults stuck_at(collapse: false)';
      writeFileSync(spec, `cut c from "${netlist}" lfsr g bist b { ${items} }`);
      printRow(name, `${programSeconds(process.execPath, [COMMAND, 'run', spec]).toFixed(1)} s`);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
