import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { cutInstanceName } from '../../engine/emit/bist-verilog.js';
import { CutNames } from '../../engine/emit/cut-names.js';
import type { Simulated } from './schemes.js';
import { scratch } from './scratch.js';

/** Runs a program that must succeed, and gives all that it printed. */
export function tool(folder: string, command: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 28 });
  assert.equal(status, 0, `${command} failed:\n${stdout}${stderr}`);
  return stdout + stderr;
}

export function verilogIn(folder: string) {
  return readdirSync(folder)
    .filter((name) => name.endsWith('.v'))
    .map((name) => path.join(folder, name));
}

/** Runs the generated testbench, with the module `probe` beside it if one is given, and gives the printed lines. */
export function runIcarus(folder: string, probe?: string) {
  const work = scratch(probe ? { 'probe.v': probe } : {});
  assert.equal(tool(work, 'iverilog', ...verilogIn(folder), ...verilogIn(work)), '');
  return tool(work, 'vvp', '-n', 'a.out').trimEnd().split('\n');
}

/** A net of the CUT, as seen from outside the testbench. */
export function netPaths({ name, design }: Simulated) {
  return new CutNames(design.circuit).nets.map((net) => `${name}_tb.dut.${cutInstanceName(design.circuit)}.${net}`);
}

/** The values of `nets` after each clock of the test, from the edge that samples `bist_start` on, and the verdict. */
export function traceInIcarus(scheme: Simulated, folder: string, nets: number[]) {
  const paths = netPaths(scheme);
  const bench = `${scheme.name}_tb`;
  const lines = runIcarus(
    folder,
    `module probe;
      reg running = 0;
      always @(posedge ${bench}.clock) begin
        if (${bench}.start) running = 1;
        #2 if (running && !${bench}.done) $display("%b", {${nets.map((net) => paths[net]).join(', ')}});
      end
    endmodule`,
  );
  return { trace: lines.slice(0, -1), verdict: lines.at(-1) };
}

/** Runs the test once for each fault, forced on its net, and once more with none. Gives `bist_pass` of each run. */
export function passesWithFaults(scheme: Simulated, folder: string, faults: { net: number; value: number }[]) {
  const paths = netPaths(scheme);
  const runs = faults.map(({ net, value }) => `force ${paths[net]} = 1'b${value}; run; release ${paths[net]};`);
  const bench = readFileSync(path.join(folder, `${scheme.name}_tb.v`), 'utf8').replace(
    /initial begin[^]*\$finish;/,
    () => `task run; begin
      @(negedge clock) start = 1;
      @(negedge clock) start = 0;
      wait (done) @(negedge clock) $display("%b", pass);
    end endtask
    initial begin #1 reset_n = 0; #1 reset_n = 1; ${runs.join('\n')} run; $finish;`,
  );
  const work = scratch({ [`${scheme.name}_tb.v`]: bench });
  for (const file of verilogIn(folder).filter((name) => !name.endsWith('_tb.v'))) {
    writeFileSync(path.join(work, path.basename(file)), readFileSync(file));
  }
  return runIcarus(work).map((line) => line === '1');
}
