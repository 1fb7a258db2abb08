import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { bistro } from '../support/command.js';
import { scratch } from '../support/scratch.js';

/** Logic makes the reset, and `spare` adds nothing to `y`. */
const NETLIST = `module t (input clk, a, b, d, output reg q, output y);
  and (wipe, a, b);
  always @(posedge clk or posedge wipe) if (wipe) q <= 0; else q <= d;
  and (spare, d, q);
  or (y, d, spare);
endmodule`;

describe('a fault that a repair hides', () => {
  it('is held, and only those that the netlist itself hides are redundant', () => {
    const folder = scratch({ 't.v': NETLIST });
    bistro(folder, 'atpg', 't.v', '--faults', 'list');
    const rows = readFileSync(path.join(folder, 'list'), 'utf8')
      .split('\n')
      .map((line) => line.split('\t'));
    const named = (kind: string) => rows.filter((row) => row[1] === kind).map(([name]) => name);
    assert.deepEqual(named('held'), ['a /1', 'b /1', 'wipe /0', 'wipe /1']);
    assert.deepEqual(named('redundant'), ['q->spare /1', 'spare /0']);
  });
});
