import assert from 'node:assert/strict';
import fc from 'fast-check';
import { PlainMachine } from '../../engine/hardware/plain-machine.js';
import { drivenInputs } from '../../engine/hardware/wrapper.js';
import { onesOf, range } from '../../engine/math/bits.js';
import { StreamMeter } from '../../engine/power/stream-meter.js';
import { correlationOf, entropyOf, neighbourPairs } from '../../engine/power/stream.js';
import { respondPlain } from '../../engine/sim/plain.js';
import { unpackPatterns } from '../../engine/sim/planes.js';
import { parityTree } from '../methods/streams.js';
import { figureOf } from '../support/figures.js';
import { tests } from '../support/random-test.js';
import { simulated } from '../support/schemes.js';

const differing = (a, b) => a.filter((bit, index) => bit !== b[index]).length;
const tally = (counts) => ({
  count: counts.length,
  sum: counts.reduce((a, b) => a + b, 0),
  peak: Math.max(0, ...counts),
});

/** The cells after each load, and how many toggled on its last shift. */
function shiftPlainly(circuit, { chains, shifts }, loads) {
  const cells = chains.flat();
  let state = chains.map((chain) => chain.map(() => 0));
  return loads.map((load) => {
    let before;
    for (const shift of range(shifts)) {
      before = state.flat();
      state = state.map((bits, chain) => [load[shift * chains.length + chain], ...bits.slice(0, -1)]);
    }
    const loaded = state.flat();
    const inputs = [...circuit.inputs, ...circuit.flipFlops].map((net) => circuit.held.get(net) ?? 0);
    cells.forEach(({ drives }, cell) => {
      if (drives !== undefined) {
        inputs[drives] = loaded[cell];
      }
    });
    const response = respondPlain(circuit, inputs);
    state = chains.map((chain, index) => chain.map(({ captures }, at) => response[captures] ?? state[index][at]));
    return { loaded, launch: differing(before, loaded) };
  });
}

describe('the stream meter', () => {
  it('counts what a plain shift register shows', () => {
    const property = fc.property(tests(), ({ circuit, layout, rows, stimulus, patterns }) => {
      fc.pre(layout !== undefined || circuit.flipFlops.length === 0);
      const meter = new StreamMeter(circuit, stimulus, layout, patterns);
      range(meter.blocks)
        .reverse()
        .forEach((block) => meter.measureBlock(block));
      const loads = unpackPatterns(stimulus, rows, patterns).map((bits) => [...bits]);
      const shifted = layout ? shiftPlainly(circuit, layout, loads) : [];
      const applied = layout ? shifted.map(({ loaded }) => loaded) : loads;
      const width = layout?.chains.length ?? drivenInputs(circuit).length;
      const outputs = range(width).map((output) => loads.flat().filter((_, index) => index % width === output));
      assert.deepEqual(meter.counts, {
        cells: applied[0].length,
        launch: tally(shifted.map(({ launch }) => launch)),
        distance: tally(applied.slice(1).map((bits, index) => differing(bits, applied[index]))),
        bits: outputs[0].length,
        ones: outputs.map((bits) => bits.filter(Boolean).length),
        differences: neighbourPairs(width).map(([a, b]) => differing(outputs[a], outputs[b])),
        generatorToggles: undefined,
      });
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });

  it("counts the toggles of the generator's own flip-flops", async () => {
    for (const items of [
      'generator low_transition(g)',
      'generator folding(g, gated: true)',
      'scan s generator hra(g, repeat: 2)',
    ]) {
      const spec = `cut c from "c.bench" lfsr g { width 16 } scan s for c { count 2 } bist b { cut c patterns 520 ${items} }`;
      const scheme = await simulated(spec, { 'c.bench': parityTree(7) });
      const { blocks } = scheme.design.hardware;
      const { registers } = blocks.find(({ name }) => name === 'generator')!;
      const machine = new PlainMachine(blocks, () => 1n);
      const states = range(scheme.outline.cycles + 1).flatMap(() => {
        const advances = machine.read(scheme.design.layout ? 'loading' : 'advance') === 1n;
        machine.clock();
        return advances ? [registers.map(({ signal }) => machine.read(signal.name))] : [];
      });
      const changes = states
        .slice(1)
        .flatMap((values, index) => values.flatMap((value, at) => onesOf(value ^ states[index][at])));
      assert.equal(figureOf(scheme, 'generator.toggles'), changes.length);
    }
  });

  it('takes entropy and correlation as the papers do', () => {
    assert.equal((20 * entropyOf({ ones: [493], bits: 1000 })).toFixed(3), '19.997');
    assert.equal(entropyOf({ ones: [0, 8], bits: 16 }), 0.5);
    assert.equal(correlationOf({ differences: [8, 14, 6], bits: 16 }), 0.75);
  });
});
