import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { countGates } from '../../engine/circuit/circuit.js';
import { traceChains } from '../../engine/circuit/existing-chains.js';
import { formatSignature } from '../../engine/flow/metrics.js';
import { findMismatches } from '../../engine/flow/replay.js';
import { InputError, loadNetlist, loadPatterns } from '../../library/index.js';
import { runIcarus, tool } from '../support/icarus.js';
import { needsShared, needsTools } from '../support/needs.js';
import { assertAgreesWithIcarus } from '../support/netlists.js';
import { shared } from '../support/paths.js';
import { simulated } from '../support/schemes.js';
import { scratch } from '../support/scratch.js';

const benchmark = (file: string) => shared('benchmarks', file);
const NANGATE = benchmark('liberty/nangate45_typ.lib.gz');
const SKY130 = benchmark('liberty/sky130hd_tt.lib.gz');

/** As docs/netlists.md lists them. */
const REFUSED = {
  'iscas89-verilog/s38584a.v': /Unknown cell delta/,
  'mapped/kyupy-saed/b01.v': /Unknown cell/,
  'mapped/kyupy-saed/b15_2ig.v.gz': /Unknown cell/,
  'mapped/kyupy-saed/rng_haltonBase2.synth_yosys.v': /Unknown cell/,
};

describe('the public netlists', () => {
  needsShared();
  const buffer = path.join(scratch({ 'buf.v': 'module BUF_X3 (input A, output Z); buf (Z, A); endmodule' }), 'buf.v');
  const load = async (file: string) =>
    (await loadNetlist(benchmark(file), { libraries: file.startsWith('mapped') ? [NANGATE, SKY130, buffer] : [] }))
      .circuit;

  it('all load, with the sizes on record, or are refused for want of a cell', async () => {
    const rows = readFileSync(shared('reference/circuits.tsv'), 'utf8')
      .split('\n')
      .map((line) => line.split('\t'));
    const files = readdirSync(benchmark('.'), { recursive: true, encoding: 'utf8' }).map((file) =>
      file.replaceAll('\\', '/'),
    );
    let compared = 0;
    for (const file of files.filter((name) => /\.(v|bench|blif)(\.gz)?$/.test(name))) {
      if (file in REFUSED) {
        await assert.rejects(load(file), (error) => error instanceof InputError && REFUSED[file].test(error.message));
        continue;
      }
      const circuit = await load(file);
      const row = rows.find(([name]) => `${name}.bench` === path.basename(file));
      if (row) {
        const sizes = [circuit.inputs.length, circuit.outputs.length, circuit.flipFlops.length, countGates(circuit)];
        assert.deepEqual(sizes, row.slice(1, 5).map(Number), file);
        compared++;
      }
    }
    assert.ok(compared > 60);
  });

  it("replay FAN_ATPG's patterns with no mismatch", async () => {
    for (const name of ['s27', 's208', 's1196', 's5378', 's9234']) {
      const circuit = await load(`mapped/fan-nangate45/${name}.v`);
      const patterns = loadPatterns(benchmark(`stil/FAN_${name}.stil`), circuit);
      assert.deepEqual(findMismatches(circuit, patterns, name), []);
      const unchecked = patterns.expected.map((bits) => bits!.replace(/[01]/g, '').length);
      assert.deepEqual(new Set(unchecked), new Set([1]), 'Only the scan output goes unchecked.');
    }
  });

  describe('in other tools', () => {
    needsTools('iverilog', 'yosys');

    for (const file of ['iscas85-verilog/c2670.v', 'iscas89-verilog/s27.v', 'iscas89-verilog/s5378.v']) {
      it(`${file} responds as in Icarus`, async () => assertAgreesWithIcarus(await load(file), [benchmark(file)], 100));
    }

    // Icarus has no trireg, so the switch-level flip-flop is held to the same circuit's .bench file.
    it('iscas89-verilog/s298.v has the gates of s298.bench', async () => {
      const gatesOf = ({ names, drivers, internal }) =>
        names
          .flatMap((name, net) =>
            internal[net] || /GND|VDD/.test(name) ? [] : [`${name.replace('II', 'I')} ${drivers[net]}`],
          )
          .sort();
      assert.deepEqual(gatesOf(await load('iscas89-verilog/s298.v')), gatesOf(await load('iscas89/s298.bench')));
    });

    it('blif-epfl/cavlc.blif responds as in Icarus, translated by Yosys', async () => {
      const folder = scratch();
      tool(folder, 'yosys', '-q', '-p', `read_blif ${benchmark('blif-epfl/cavlc.blif')}; write_verilog out.v`);
      assertAgreesWithIcarus(await load('blif-epfl/cavlc.blif'), [path.join(folder, 'out.v')], 200);
    });

    for (const [file, library] of [
      ['mapped/fan-nangate45/s1196.v', NANGATE],
      ['mapped/opensta/gcd_nangate45_yosys.v', NANGATE],
      ['mapped/opensta/gcd_sky130hd.v', SKY130],
    ]) {
      it(`${file} responds as in Icarus, with the cells as Yosys reads them`, async () => {
        const folder = scratch({
          'cells.lib': gunzipSync(readFileSync(library)),
          'tap.v': 'module sky130_fd_sc_hd__tapvpwrvgnd_1; endmodule',
        });
        tool(folder, 'yosys', '-q', '-p', 'read_liberty -ignore_miss_func cells.lib; write_verilog cells.v');
        const cells = path.join(folder, 'cells.v');
        writeFileSync(cells, readFileSync(cells, 'utf8').replaceAll('reg IQ;', 'reg IQ = 0;'));
        assertAgreesWithIcarus(await load(file), [benchmark(file), cells, path.join(folder, 'tap.v')], 300);
      });
    }

    for (const [file, cut, scan, patterns] of [
      ['mapped/opensta/gcd_sky130hd.v', `library "${SKY130}"`, 'count 4', 200],
      ['mapped/ri5cy-dc-nangate45/riscv_core_scan.v', `library "${NANGATE}"`, 'count 200', 3],
    ]) {
      it(`${file} passes its self-test in Icarus`, async () => {
        const scheme = await simulated(
          `cut c from "${benchmark(`${file}`)}" { ${cut} } scan s for c { ${scan} } bist b { scan s patterns ${patterns} }`,
        );
        assert.deepEqual(runIcarus(await scheme.write()), [
          `PASS signature=${formatSignature(scheme.grading.signature, 32)}`,
        ]);
      });
    }
  });

  it("has RI5CY's chains as its protocol file gives them", async () => {
    const options = { libraries: [NANGATE], constraints: { test_mode: 0 } } as const;
    const { circuit } = await loadNetlist(benchmark('mapped/ri5cy-dc-nangate45/riscv_core_scan.v'), options);
    const traced = traceChains(circuit).map(({ source, cells }) => `${cells.length} ${circuit.names[source]}`);
    const protocol = readFileSync(benchmark('mapped/ri5cy-dc-nangate45/riscv_core_scan.spf'), 'utf8');
    const listed = [...protocol.matchAll(/ScanLength (\d+);\s+ScanIn "(\w+)"/g)].map(
      ([, length, port]) => `${length} ${port}`,
    );
    assert.deepEqual(traced.sort(), listed.slice(0, 7).sort());
  });
});
