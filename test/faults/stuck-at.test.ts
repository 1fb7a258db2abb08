import assert from 'node:assert/strict';
import { faultNames, listStuckAtFaults } from '../../engine/faults/stuck-at.js';
import { readBench } from '../../engine/formats/bench.js';

function names(circuit, collapse = true) {
  return faultNames(circuit, listStuckAtFaults(circuit, { collapse })).sort().join(', ');
}

const bench = (...lines) => readBench(lines.join('\n'), 'test.bench');

describe('listStuckAtFaults', () => {
  const nand = () => bench('INPUT(a)', 'INPUT(b)', 'OUTPUT(y)', 'n = NOT(a)', 'y = NAND(n, b)');

  it('keeps the member of each class that is nearest the outputs', () => {
    assert.equal(names(nand()), 'b /1, n /1, y /0, y /1');
  });

  it('lists both faults of every line when it does not collapse', () => {
    assert.equal(names(nand(), false), 'a /0, a /1, b /0, b /1, n /0, n /1, y /0, y /1');
  });

  it('numbers the observed branches of a net, ports first', () => {
    const circuit = bench('INPUT(a)', 'OUTPUT(a)', 'q = DFF(a)', 'OUTPUT(q)');
    const branches = 'a->a_PO /0, a->a_PO /1, a->a_PO_PO /0, a->a_PO_PO /1';
    assert.equal(names(circuit), `a /0, a /1, ${branches}, q /0, q /1`);
  });

  it('keeps both faults of a net with no load', () => {
    assert.equal(names(bench('INPUT(a)', 'INPUT(idle)', 'OUTPUT(y)', 'y = NOT(a)')), 'idle /0, idle /1, y /0, y /1');
  });

  it('has no faults inside a cell, and both on the pins that enter it', () => {
    const circuit = nand();
    circuit.internal[circuit.names.indexOf('n')] = 1;
    assert.equal(names(circuit), 'a /0, a /1, b /1, y /0, y /1');
  });

  it('has no faults on a clock', () => {
    const circuit = bench('INPUT(a)', 'INPUT(clock)', 'OUTPUT(a)');
    circuit.clocks = circuit.inputs.splice(1);
    assert.equal(names(circuit), 'a /0, a /1');
  });
});
