import assert from 'node:assert/strict';
import { faninsOf } from '../../engine/circuit/circuit.js';
import type { Problem } from '../../engine/circuit/problem.js';
import { readBench } from '../../engine/formats/bench.js';
import { assertRefused, respond, truthTable } from '../support/netlists.js';
import { randomBench } from '../support/random-circuit.js';

const read = (...lines: string[]) => readBench(lines.join('\n'), 'folder/t.bench');

describe('the .bench reader', () => {
  it('numbers every gate after its inputs', () => {
    for (let seed = 0; seed < 20; seed++) {
      const circuit = read(randomBench(seed, { inputs: 4, outputs: 5, flipFlops: 3, gates: 60 }));
      assert.equal(circuit.names.length, 67);
      circuit.names.forEach((_, net) => assert.ok(faninsOf(circuit, net).every((fanin) => fanin < net)));
    }
  });

  it('gives a port of its own to an output that repeats or is an input', () => {
    const circuit = read('OUTPUT(a)', 'INPUT(a)', 'OUTPUT(y)', 'OUTPUT(y)', 'OUTPUT(y)', 'y = NOT(a)');
    assert.deepEqual(
      circuit.ports.map((port) => port.name),
      ['a', 'a_PO', 'y', 'y_PO', 'y_PO_PO'],
    );
    assert.equal(truthTable(circuit), '0111 1000');
  });

  it('takes any letter case, MUX and supplies', () => {
    const ports = ['input(s)', 'Input(a)', 'INPUT (b)', 'output(y)'];
    const circuit = read(...ports, 'y = and(m, one, vdd) # note', 'm = Mux(s, a, c)', 'c = buf(b)', 'one = vdd');
    assert.equal(truthTable(circuit), '0 0 1 1 0 1 0 1');
  });

  it('reads every LUT of three inputs, the first input as the lowest bit', () => {
    for (let table = 0; table < 256; table++) {
      const circuit = read('INPUT(c)', 'INPUT(b)', 'INPUT(a)', 'OUTPUT(y)', `y = LUT 0x${table.toString(16)} (a,b,c)`);
      assert.equal(truthTable(circuit), [...table.toString(2).padStart(8, '0')].reverse().join(' '));
    }
  });

  it('reads logic 100,000 levels deep', () => {
    const gates = Array.from({ length: 100_001 }, (_, level) => `n${level} = NOT(n${level + 1})`);
    assert.equal(respond(read('INPUT(n100001)', 'OUTPUT(n0)', gates.join('\n')), '1'), '0');
  });

  it('warns of an undriven net in dead logic', () => {
    const problems: Problem[] = [];
    readBench('INPUT(a)\nOUTPUT(a)\ndead = NOT(ghost)', 't.bench', problems);
    assert.deepEqual(
      problems.map(({ severity, at }) => [severity, at.line]),
      [['warning', 3]],
    );
  });

  for (const [gates, line, message] of [
    ['y = AND(a, x)\nx = NOT(y)', 4, /loop: x → y → x/],
    ['y = AND(a, x)', 3, /x is undriven/],
    ['y = NOT(a)\ny = BUF(a)', 4, /y has two drivers: the other is at line 3/],
    ['a = NOT(y)', 3, /a has two drivers: it is an input/],
    ['y = FOO(a)', 3, /Unknown gate "FOO"/],
    ['y = NOT(a, a)', 3, /takes 1 input, but has 2/],
    ['y = AND(a a)', 3, /one comma/],
    ['y = AND(a, a', 3, /Cannot read/],
    ['y = LUT 0x1f (a, a)', 3, /more than the 4 bits/],
  ] as const) {
    it(`refuses ${JSON.stringify(gates)}`, () =>
      assertRefused(() => read('INPUT(a)', 'OUTPUT(y)', gates), line, message));
  }
});
