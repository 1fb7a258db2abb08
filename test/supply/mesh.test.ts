import assert from 'node:assert/strict';
import { range } from '../../engine/math/bits.js';
import { Random } from '../../engine/math/random.js';
import { criticalDroop, slowdown } from '../../engine/supply/chip.js';
import { withDefaults } from '../../engine/supply/constants.js';
import { floatingNodes, meshOf, meshSolver, SUPPLY } from '../../engine/supply/mesh.js';
import { tool } from '../support/icarus.js';
import { needsTools } from '../support/needs.js';
import { scratch } from '../support/scratch.js';
import { assertNear } from './support.js';

describe('a supply mesh', () => {
  const resistors = [
    [SUPPLY, 0, 1],
    [0, 1, 1],
    [2, 3, 2],
    [0, 2, 0.5],
    [1, 3, 0.5],
  ].map(([from, to, ohms]) => ({ from, to, ohms }));

  it('of four nodes droops by 70, 105, 82.5 and 112.5 mV', () => {
    const vector = Float64Array.of(10, 20, 10, 30);
    meshSolver({ nodes: 4, resistors }).solve(vector);
    assertNear(vector, [70, 105, 82.5, 112.5]);
  });

  it('knows which nodes float', () => {
    assert.deepEqual(floatingNodes({ nodes: 4, resistors }), []);
    assert.deepEqual(floatingNodes({ nodes: 4, resistors: resistors.slice(0, 3) }), [2, 3]);
  });

  it("stretches delays as the paper's equation does", () => {
    const chip = { volts: 1.1, period: 1000, constants: withDefaults({}) };
    assertNear(
      [0, 0.238, 0.247, 0.264].map((droop) => slowdown(chip, droop)),
      [1, 1.04558, 1.04791, 1.05248],
      1e-5,
    );
    assertNear(
      [969.3, 980.7, 973.1, 981.4].map((delay) => criticalDroop(chip, delay)),
      [0.179, 0.12, 0.16, 0.116],
      1e-3,
    );
  });

  describe('of 2,880 nodes', () => {
    needsTools('ngspice');

    it('agrees with ngspice to 0.1%', () => {
      const grid = { columns: 40, rows: 36, tiers: 2, bumps: { columns: 3, rows: 4 }, vias: { columns: 9, rows: 7 } };
      const mesh = meshOf(grid, withDefaults({ segment_resistance: 0.7 }));
      assert.equal(mesh.resistors.length, 2 * (39 * 36 + 40 * 35) + 12 + 63);
      const random = new Random(1);
      const vector = new Float64Array(mesh.nodes).map(() => 2e-4 * random.fraction());
      const deck = [
        'mesh',
        'V1 vdd 0 1.1',
        ...mesh.resistors.map(
          ({ from, to, ohms }, index) => `R${index} ${from === SUPPLY ? 'vdd' : `n${from}`} n${to} ${ohms}`,
        ),
        ...range(mesh.nodes).map((node) => `I${node} n${node} 0 ${vector[node]}`),
        '.op',
        '.end\n',
      ];
      const output = tool(scratch({ 'mesh.cir': deck.join('\n') }), 'ngspice', '-b', '-n', 'mesh.cir');
      meshSolver(mesh).solve(vector);
      const ratios = [...output.matchAll(/^\s*n(\d+)\s+(\S+)\s*$/gm)].map(
        ([, node, volts]) => (1.1 - Number(volts)) / vector[Number(node)],
      );
      assertNear(ratios, new Array(mesh.nodes).fill(1), 1e-3);
    });
  });
});
