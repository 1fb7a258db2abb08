import assert from 'node:assert/strict';
import fc from 'fast-check';
import { signal } from '../../engine/hardware/expression.js';
import { HardwareBuilder } from '../../engine/hardware/hardware.js';
import { PartialLogic } from '../../engine/hardware/partial-logic.js';
import { PlainMachine } from '../../engine/hardware/plain-machine.js';
import { bitOf, range } from '../../engine/math/bits.js';
import { Random } from '../../engine/math/random.js';
import { contains, cube, randomCube } from '../support/cubes.js';

/** Minimises a column of the truth table for each output, and checks the wires that come of it. Gives their number. */
function gatesFor(width: number, rows: number[], columns: Uint8Array[]) {
  const logic = new PartialLogic(width, rows);
  columns.forEach((column) => logic.addOutput((row) => column[row]));
  const builder = new HardwareBuilder().block('logic', '');
  logic.build(builder, 'out', signal('in', width));
  const words = rows.map((input) => new PlainMachine([builder.block], () => BigInt(input)).read('out'));
  columns.forEach((column, output) => {
    const built = words.map((word) => bitOf(word, output));
    assert.ok(contains(built, column));
    assert.deepEqual(
      built,
      rows.map((_, row) => logic.valueOf(output, row)),
    );
  });
  return builder.block.wires.length - 1;
}

describe('PartialLogic', () => {
  it('gives every specified bit', () => {
    const property = fc.property(
      fc.integer({ min: 1, max: 7 }),
      fc.nat(),
      fc.integer({ min: 0, max: 10 }),
      (width, seed, tenths) => {
        const random = new Random(seed);
        const rows = random.distinct(1 + random.below(2 ** width), 2 ** width);
        gatesFor(
          width,
          rows,
          range(4).map(() => randomCube(rows.length, tenths / 10, random)),
        );
      },
    );
    fc.assert(property, { seed: 1 });
  });

  it("takes Li and Dubrova's example from each index to the next tuple, in about their 5 gates", () => {
    const sequence = cube('00110111001011101100').subarray(2);
    const columns = [0, 1].map((stage) => sequence.filter((_, at) => at % 2 === stage));
    assert.ok(gatesFor(4, [1, 8, 4, 2, 9, 12, 6, 11, 5], columns) <= 6);
  });

  it('needs fewer gates the more is left free, under half a gate for each care bit', () => {
    const densities = [1, 0.5, 0.1];
    const random = new Random(1);
    const gates = densities.map((density) =>
      gatesFor(
        8,
        range(256),
        range(16).map(() => randomCube(256, density, random)),
      ),
    );
    assert.ok(gates[0] > 1.5 * gates[1] && gates[1] > 3 * gates[2], `${gates}`);
    assert.ok(
      gates.every((count, index) => count < 0.5 * 4096 * densities[index]),
      `${gates}`,
    );
  });
});
