import { readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from '../support/paths.js';

export const NETLIST = readFileSync(path.join(ROOT, 'examples/watchpoint/watchpoint.bench'), 'utf8');

/** `goal_2` takes a name that the search would pick, and the last line has no end. */
export const SPEC = `cut watchpoint from "watchpoint.bench"
scan chains for watchpoint { count 6 }
bist plain { scan chains  patterns 200  emit nothing }
bist goal_2 extends plain {}
bist goal extends plain {
  require test_coverage >= 99.5%
  require shift.average <= 85% of plain
  emit verilog, testbench
}
// The end.`;
