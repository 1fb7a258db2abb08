import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Driver } from '../../engine/circuit/circuit.js';
import { faultAt } from '../../engine/faults/stuck-at.js';
import { range } from '../../engine/math/bits.js';
import { STEM } from '../../engine/sim/line.js';
import { assertHardwareAgrees, assertPlainAgrees } from '../support/conformance.js';
import { runIcarus, tool } from '../support/icarus.js';
import { needsTools } from '../support/needs.js';
import { randomBench } from '../support/random-circuit.js';
import { problemsWith, simulated } from '../support/schemes.js';

const FILES = { 'c.bench': randomBench(22, { inputs: 5, outputs: 3, flipFlops: 9, gates: 45 }) };

const spec = (items: string) =>
  `cut c from "c.bench" lfsr prpg { width 33 } scan s for c { count 3 } bist b { cut c scan s ${items} }`;

/** The testbench's rated clock has a period of 10. Runs it with each gate in turn delayed for one direction. */
function passesWithSlowGates(folder: string, gates: { name: string; rises: boolean; delay: number }[]) {
  const file = path.join(folder, 'b_cut.v');
  const original = readFileSync(file, 'utf8');
  return gates.map(({ name, rises, delay }) => {
    const slow = original.replace(
      new RegExp(`(\\w+) \\(${name},`),
      `$1 #(${rises ? `${delay}, 0` : `0, ${delay}`}) (${name},`,
    );
    assert.notEqual(slow, original);
    writeFileSync(file, slow);
    return runIcarus(folder).at(-1)!.startsWith('PASS');
  });
}

describe('the at-speed self-test', () => {
  needsTools('iverilog', 'verilator', 'yosys');

  for (const launch of ['capture', 'shift']) {
    const faults = `faults transition(launch: ${launch})`;

    it(`fails for a slow gate at each detected site, launching on ${launch}`, async () => {
      const scheme = await simulated(spec(`${faults} patterns 20`), FILES);
      const { circuit, faults: list } = scheme.design;
      const sites = range(list.count)
        .filter((fault) => scheme.grading.firstDetected[fault] > 0)
        .map((fault) => faultAt(list, fault))
        .filter(({ net, sink }) => sink === STEM && circuit.drivers[net] >= Driver.Buf)
        .map(({ net, value }) => ({ name: circuit.names[net], rises: value === 0, delay: 15 }));
      assert.ok(sites.length > 15);
      const folder = await scheme.write();
      tool(folder, 'yosys', '-q', '-p', 'synth -top b_bist; check -assert', 'b_bist.v', 'b_cut.v');
      const passes = passesWithSlowGates(folder, [{ ...sites[0], delay: 8 }, ...sites]);
      assert.deepEqual(passes, [true, ...sites.map(() => false)]);
    });

    it(`is topped off by a decoder that stalls it, launching on ${launch}`, async () => {
      const scheme = await simulated(spec(`${faults} patterns 3 topoff nine_code(length: 4)`), FILES);
      assert.ok(scheme.outline.topoff!.stalls > 0);
      await assertHardwareAgrees(scheme);
      const long = await simulated(spec(`${faults} patterns 200_000`), FILES);
      assert.equal(scheme.grading.detected, long.grading.detected);
    });

    it(`keeps its signature past a block of patterns, launching on ${launch}`, async () => {
      assertPlainAgrees(await simulated(spec(`faults transition(launch: ${launch}, divider: 2) patterns 520`), FILES));
    });
  }

  it('refuses what it cannot build, and says the way out', async () => {
    const errors = async (text, files = FILES) =>
      (await problemsWith(text, files))
        .flatMap(({ severity, message }) => (severity === 'error' ? message : []))
        .join();
    const gate = { 'c.bench': 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = AND(a, b)' };
    assert.match(await errors('cut c from "c.bench" bist b { cut c faults transition() }', gate), /Add 'scan'/);
    assert.match(await errors(spec('faults transition()'), gate), /Use 'launch: shift'/);
    assert.match(await errors(spec('faults transition() generator substitute(prpg, hold: true)')), /Leave out/);
    assert.match(await errors(spec('faults transition() topoff nine_code(stream: tester)')), /stream: rom/);
    await assert.rejects((await simulated(spec('faults transition() emit stil'), FILES)).write(), /Emit 'vectors'/);
  });
});
