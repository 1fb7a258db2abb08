import assert from 'node:assert/strict';
import path from 'node:path';
import { nandAreaOf } from '../../engine/circuit/cell-template.js';
import { faultNames, listStuckAtFaults } from '../../engine/faults/stuck-at.js';
import { loadNetlist, readLiberty, readVerilog } from '../../library/index.js';
import { LIBERTY } from '../support/cell-library.js';
import { assertRefused, truthTable } from '../support/netlists.js';
import { scratch } from '../support/scratch.js';

const library = readLiberty(LIBERTY, 'small.lib');
const netlist = (body: string) => `module t (input a, b, c, output y);\n${body}\nendmodule`;
const read = (body: string) => readVerilog(netlist(body), 't.v', { libraries: [library] });

function faultsOf(circuit, collapse = true) {
  return faultNames(circuit, listStuckAtFaults(circuit, { collapse })).sort();
}

const both = (...pins: string[]) => pins.flatMap((pin) => [`${pin} /0`, `${pin} /1`]).sort();

describe('Liberty cells', () => {
  it('follow the operators and precedence of the format', () => {
    assert.equal(truthTable(read('AOI21 u (.A(a), .B(b), .C(c), .Y(y));')), '1 0 1 0 1 0 0 0');
    assert.equal(truthTable(read('ODD u (.A(a), .B(b), .C(c), .Y(y));')), '0 0 0 0 0 1 1 0');
    assert.equal(truthTable(read('BUF u (.A(c), .POWER(a), .Y(y)); FILL f ();')), '0 1 0 1 0 1 0 1');
    assert.equal(nandAreaOf(library.everydayCells()), 0.8);
  });

  it('have both faults on each pin, under the instance name', () => {
    const circuit = read('MUX2 m (.A(a), .B(b), .S(c), .Y(n)); AOI21 g (.A(n), .B(a), .C(b), .Y(y));');
    assert.deepEqual(faultsOf(circuit), both('m/A', 'm/B', 'm/S', 'm/Y', 'g/A', 'g/B', 'g/C', 'g/Y', 'a', 'b'));
  });

  it('collapse only where they are plain gates', () => {
    const circuit = read('NAND2 p (.A(a), .B(b), .Y(n)); NOR2 q (.A(n), .B(c), .Y(y));');
    assert.deepEqual(faultsOf(circuit), ['p/A /1', 'p/B /1', 'q/A /0', 'q/B /0', 'q/Y /0', 'q/Y /1']);
    assert.deepEqual(faultsOf(circuit, false), both('p/A', 'p/B', 'p/Y', 'q/A', 'q/B', 'q/Y'));
  });

  it('have no faults on clock pins, clock trees or open outputs', () => {
    const circuit = read("BUF tree (.A(c), .Y(clock)); DFFRS f (.D(a), .CK(clock), .RN(b), .S(1'b0), .Q(y));");
    assert.deepEqual(faultsOf(circuit), both('f/D', 'f/RN', 'f/S', 'f/Q'));
  });

  it('can be given as Verilog models, as a library or one by one', async () => {
    const folder = scratch({
      't.v': netlist('AO u (y, a, b, c);'),
      'cells.v': 'module AO (Y, A, B, C); output Y; input A, B, C; and (n, A, B); or (Y, n, C); endmodule',
    });
    const cells = path.join(folder, 'cells.v');
    for (const options of [{ libraries: [cells] }, { models: { AO: cells } }]) {
      const { circuit } = await loadNetlist(path.join(folder, 't.v'), options);
      assert.equal(truthTable(circuit), '0 1 0 1 0 1 1 1');
      assert.deepEqual(faultsOf(circuit), both('u/A', 'u/B', 'u/C', 'u/Y'));
    }
  });

  it('are refused by name where a test cannot model them', () => {
    assertRefused(() => read('TABLE u (.A(a), .Q(y));'), 2, /cannot model cell TABLE: only a state table/);
    assertRefused(() => read('JK u (.J(a), .K(b), .CK(c), .Q(y));'), 2, /u cannot be scanned/);
    assertRefused(() => read('INV u (y, a);'), 2, /Connect them by name/);
  });

  it('give a located error for a broken file', () => {
    assertRefused(
      () => readLiberty('library (x) {\n cell (A) {\n area : 1;', 'x.lib'),
      2,
      /cell group is never closed/,
    );
    assertRefused(() => readLiberty('library (x) {\n\n area 1; }', 'x.lib'), 3, /Expected ":" or "\("/);
    assertRefused(() => readLiberty('', 'x.lib'), 1, /no library group/);
  });
});
