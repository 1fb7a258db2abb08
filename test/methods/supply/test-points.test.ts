import assert from 'node:assert/strict';
import { Driver, patternOutputs } from '../../../engine/circuit/circuit.js';
import { controllableNets } from '../../../engine/circuit/test-points.js';
import { faultAt } from '../../../engine/faults/stuck-at.js';
import { appliedTestOf } from '../../../engine/flow/simulate.js';
import { SliceOrder } from '../../../engine/flow/slice-order.js';
import { stimulusOf } from '../../../engine/flow/work.js';
import { range } from '../../../engine/math/bits.js';
import { sumOf } from '../../../engine/math/lists.js';
import { Random } from '../../../engine/math/random.js';
import { ranksOf } from '../../../engine/methods/supply/node-rank.js';
import { learn, play, randomPolicy } from '../../../engine/methods/supply/power-safe/agents.js';
import { Episode, Terrain } from '../../../engine/methods/supply/power-safe/environment.js';
import {
  activityOf,
  combine,
  controlled,
  launchChances,
} from '../../../engine/methods/supply/power-safe/transition-probabilities.js';
import { gateOfPin, isPin, STEM } from '../../../engine/sim/line.js';
import { UNHURRIED } from '../../../engine/sim/pace.js';
import { respondPlain } from '../../../engine/sim/plain.js';
import { unpackPatterns } from '../../../engine/sim/planes.js';
import { viaNets } from '../../../engine/supply/placement.js';
import { assertNear, circuitOf, SEQUENTIAL, supplied } from '../../supply/support.js';
import { iscas } from '../../support/golden.js';
import { needsShared } from '../../support/needs.js';

function terrainOf(circuit, tileOf, tiles, lost) {
  const sites = range(circuit.names.length).filter((net) => circuit.drivers[net] >= Driver.Buf);
  const tier = new Uint8Array(circuit.names.length);
  return new Terrain({
    circuit,
    tileOf: Int32Array.from(circuit.names, tileOf),
    tier,
    tiles,
    sites,
    controllable: controllableNets(circuit),
    lost,
  });
}

describe('power_safe', () => {
  it('combines the probabilities of transitions', () => {
    const even = [0.25, 0.25, 0.25, 0.25] as const;
    const sixteenths = (chances) => chances.map((chance) => 16 * chance);
    assert.deepEqual(sixteenths(combine(Driver.And, even, even)), [9, 1, 3, 3]);
    assert.deepEqual(sixteenths(combine(Driver.Or, even, even)), [1, 9, 3, 3]);
    assert.deepEqual(sixteenths(combine(Driver.And, even, [0.5, 0.5, 0, 0])), [10, 2, 2, 2]);
    assert.deepEqual(combine(Driver.Xor, [0, 0, 1, 0], [0, 0.5, 0, 0.5]), [0, 0.5, 0, 0.5]);
    assert.deepEqual(
      [0, 1].map((forced) => sixteenths(controlled(even, forced))),
      [
        [10, 2, 2, 2],
        [2, 10, 2, 2],
      ],
    );
  });

  describe('on s27', () => {
    needsShared();

    it('gives the sums and rewards that were worked out', () => {
      const circuit = iscas('s27');
      assertNear([sumOf(launchChances(circuit).map(activityOf))], [3.29037], 1e-5);
      const terrain = terrainOf(
        circuit,
        (name) => Number(!['G5', 'G6', 'G8', 'G10', 'G11', 'G14', 'G17'].includes(name)),
        2,
        [],
      );
      const net = circuit.names.indexOf('G8');
      const cases = [
        [0, 2.89062, -0.22464, -0.17512, 1],
        [1, 3.22977, 0.23578, -0.29639, 0],
        [undefined, 3.29037, 0, 0, -1],
      ];
      for (const [forces, ...expected] of cases) {
        const episode = new Episode(terrain);
        const effect = [...episode.effectOf({ net, forces }).tiles, 2 * episode.rewardOf({ net, forces })];
        episode.take({ net, forces });
        assertNear([sumOf(episode.chances.map(activityOf)), ...effect], expected, 2e-5);
      }
    });
  });

  it('learns: its late episodes beat its early ones, and random choice', async () => {
    const terrain = terrainOf(circuitOf(SEQUENTIAL), (_, net) => net % 6, 6, [20, 35, 50, 65, 80]);
    const { totals } = await learn(terrain, { count: 5, episodes: 200 }, new Random(1), UNHURRIED);
    const random = randomPolicy(new Random(2));
    const mean = (values) => sumOf(values) / values.length;
    const byChance = mean(range(40).map(() => sumOf(play(terrain, 5, random).rewards)));
    assert.ok(
      mean(totals.slice(-20)) > Math.max(mean(totals.slice(0, 10)), byChance) + 0.5,
      `${totals} against ${byChance}`,
    );
  });
});

describe('node_rank', () => {
  describe('on c17', () => {
    needsShared();

    it('ranks the outputs 2.75 and 3.25', () => {
      const circuit = iscas('c17');
      const ranks = ranksOf(circuit, new Uint8Array(circuit.names.length));
      assert.deepEqual(
        circuit.outputs.map(({ net }) => ranks[net]),
        [2.75, 3.25],
      );
    });
  });

  it('observes vias, and counts the faults seen on their own tier as plain simulation does', async () => {
    const { design, outline, grading } = await supplied('tiers 2', 'scan s patterns 12 testpoints node_rank(count: 4)');
    const { circuit, faults, layout, chip } = design;
    const { tier } = chip.placement;
    const vias = viaNets(circuit, chip.placement);
    assert.equal(
      circuit.flipFlops.slice(-4).filter(({ q, next }) => vias.includes(next) && tier[q] === tier[next]).length,
      4,
    );

    const order = new SliceOrder(circuit, layout);
    const patterns = unpackPatterns(stimulusOf(appliedTestOf(design)), order.rows, 12).map((load) =>
      order.toInputs(load),
    );
    const cells = [...circuit.outputs.map(({ net }) => tier[net]), ...circuit.flipFlops.map(({ q }) => tier[q])];
    const seenAt = range(faults.count).map((index) => {
      const fault = faultAt(faults, index);
      const atGate = isPin(circuit, fault.sink)
        ? tier[gateOfPin(circuit, fault.sink)]
        : cells[fault.sink - circuit.fanins.length];
      const own = fault.sink === STEM ? tier[fault.net] : atGate;
      return patterns.flatMap((pattern) => {
        const [good, bad] = [respondPlain(circuit, pattern), respondPlain(circuit, pattern, fault)];
        return range(cells.length).filter((cell) => good[cell] !== bad[cell] && cells[cell] === own);
      });
    });
    const share = (count) =>
      (100 * seenAt.filter((seen) => seen.some((cell) => cell < count)).length) / grading.detected;
    const all = patternOutputs(circuit).length;
    assert.deepEqual(outline.extras.localised, { withPoints: share(all), withoutPoints: share(all - 4) });
    assert.ok(share(all) > share(all - 4));
  });
});
