import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { bistro } from '../support/command.js';
import { tool } from '../support/icarus.js';
import { needsTools } from '../support/needs.js';
import { ROOT } from '../support/paths.js';
import { scratch } from '../support/scratch.js';
import { SETTLING } from '../support/sequential-netlists.js';

const MACHINES = readFileSync(path.join(ROOT, 'examples/learning/machines.v'), 'utf8');

/** Whether Yosys and its ABC prove that, from any state, `model.v` equals the machine once both have been reset. */
function provedByYosys(folder: string, top: string, input: string) {
  writeFileSync(
    path.join(folder, 'proof.v'),
    `module proof(input clk, input again, input data, output bad);
      reg started = 0;
      wire differs;
      always @(posedge clk) started <= 1;
      miter both(.in_clk(clk), .in_reset(again | !started), .in_${input}(data), .trigger(differs));
      assign bad = started & differs;
    endmodule`,
  );
  const script = `read_verilog model.v; rename ${top} model; read_verilog machines.v; proc; miter -equiv ${top} model miter;
    read_verilog proof.v; hierarchy -top proof; proc; flatten; techmap; opt_clean; dffunmap; aigmap; write_aiger -zinit proof.aig`;
  tool(folder, 'yosys', '-q', '-p', script.replaceAll('\n', ' '));
  return /Property proved/.test(tool(folder, 'yosys-abc', '-c', 'read proof.aig; strash; pdr'));
}

/** Drives the framer from the standard input or, with `+record`, at random into a dump. */
const BENCH = `module bench;
  reg clk = 0, reset = 0, line = 0;
  reg [63:0] word;
  wire stuffed, flag, aborted;
  framer dut(clk, reset, line, stuffed, flag, aborted);
  task tick; begin #1 clk = 1; #1 clk = 0; end endtask
  initial
    if ($test$plusargs("record")) begin
      $dumpfile("run.vcd"); $dumpvars;
      repeat (3) begin
        reset = 1; tick; reset = 0;
        repeat (1500) begin line = ($random & 7) != 0; tick; end
      end
    end else while ($fscanf(32'h8000_0000, "%s", word) == 1) begin
      reset = word == "reset";
      line = word == "1";
      #1 if (!reset) begin $display("%b%b%b", stuffed, flag, aborted); $fflush; end
      tick;
    end
endmodule`;
const FRAMER = [
  '--inputs',
  'line',
  '--outputs',
  'stuffed,flag,aborted',
  '--reset',
  'reset',
  '--top',
  'framer',
  '--output',
  'model.v',
  '--json',
];

describe('bistro learn', () => {
  needsTools('yosys', 'iverilog', 'verilator');
  const machines = [
    ['decade', 'enable', 10],
    ['receiver', 'line', 12],
    ['framer', 'line', 10],
    ['lock', 'key', 17],
    ['byte_receiver', 'line', 769],
  ] as const;

  for (const [top, input, states] of machines) {
    it(`learns ${top} with ${states} states, and Yosys proves the Verilog equivalent`, () => {
      const folder = scratch({ 'machines.v': MACHINES });
      tool(
        folder,
        'yosys',
        '-q',
        '-p',
        `read_verilog machines.v; synth -flatten -top ${top}; dffunmap; write_verilog -noattr gates.v`,
      );
      const result = bistro(folder, 'learn', 'gates.v', '--reset', 'reset', '--output', 'model.v', '--json').json();
      assert.deepEqual([result.states, result.verdict], [states, 'proved equivalent']);
      assert.equal(tool(folder, 'verilator', '--lint-only', 'model.v'), '');
      assert.ok(provedByYosys(folder, top, input));
      if (top === 'lock') {
        writeFileSync(path.join(folder, 'machines.v'), MACHINES.replace("run + 5'd1", "run + 5'd2"));
        assert.ok(!provedByYosys(folder, top, input));
      }
    });
  }

  it('learns from a simulator that it drives, and from what one has recorded', () => {
    const folder = scratch({ 'machines.v': MACHINES, 'bench.v': BENCH });
    tool(folder, 'iverilog', '-s', 'bench', 'bench.v', 'machines.v');
    const driven = bistro(folder, 'learn', ...FRAMER, '--cycles', '5000', '--run', '--', 'vvp', '-n', 'a.out').json();
    assert.deepEqual([driven.states, driven.verdict], [10, 'no mismatch in 5,000 cycles']);
    assert.ok(provedByYosys(folder, 'framer', 'line'));

    tool(folder, 'vvp', '-n', 'a.out', '+record');
    const recorded = bistro(folder, 'learn', 'run.vcd', ...FRAMER).json();
    assert.deepEqual([recorded.states, recorded.proved, recorded.cycles], [10, false, 4500]);
    assert.match(recorded.verdict, /of the traces.*may be wrong/);
    assert.ok(provedByYosys(folder, 'framer', 'line'));
  });

  it('says what is wrong with a source, and writes nothing', () => {
    const header = '$var wire 1 ! clk $end\n$var wire 1 " y $end\n$enddefinitions $end\n';
    const folder = scratch({
      'c.bench': SETTLING,
      'text.vcd': 'hello',
      'idle.vcd': header,
      'torn.vcd': `${header}#0\n?`,
    });
    const node = (code: string) => ['--outputs', 'y', '--run', '--', process.execPath, '-e', code];
    const cases: [string[], RegExp][] = [
      [['c.bench', '--states', '3'], /more than 3 states/],
      [['text.vcd', '--outputs', 'y'], /not a value change dump/],
      [['idle.vcd', '--outputs', 'z'], /no signal z\. Name one of clk, y/],
      [['idle.vcd', '--outputs', 'y'], /No rising edge/],
      [['torn.vcd', '--outputs', 'y'], /torn\.vcd:5:1/],
      [['--outputs', 'y', '--run', './absent'], /could not be started/],
      [node('process.exit(7)'), /ended \(exit code 7\)/],
      [node('console.log("Welcome"); process.stdin.resume()'), /printed 'Welcome'/],
    ];
    for (const [args, message] of cases) {
      const { status, stderr } = bistro(folder, 'learn', '--output', 'model.v', ...args);
      assert.deepEqual([status, message.test(stderr)], [2, true], stderr);
    }
    assert.throws(() => readFileSync(path.join(folder, 'model.v')));
  });
});
