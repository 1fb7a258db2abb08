import assert from 'node:assert/strict';
import { bit, concat, slice, ZERO } from '../../engine/hardware/expression.js';
import { range, vectorOf } from '../../engine/math/bits.js';
import { lookAhead } from '../../engine/math/lfsr.js';
import { buildCalming } from '../../engine/methods/generators/high-reduction.js';
import { buildSubstitution } from '../../engine/methods/generators/substitute.js';
import { columnsOf, distance, loadsOf, registerOf, stepDistances, streamsOf, togglesOf } from './streams.js';

describe('substitute', () => {
  const register = registerOf([4, 1], '1000');
  const cells = (numbers: string) => [...numbers].map((cell) => 4 - Number(cell));
  const channels = '4 1 1234 12 2 134 23 3 14 34 4 1'.split(' ').map(cells);

  it("finds the paper's table of past and future values, with its two errors corrected", () => {
    const row = (...outputs: number[]) => vectorOf(outputs.flatMap((output) => channels[output - 1]));
    const shifted = (clocks) => channels.map((taps) => lookAhead(register, vectorOf(taps), clocks));
    const past = [[10], [1], [2], [4, 11], [4], [5], [4, 7], [7], [8], [7, 10], [10], [11]];
    const future = [[2], [3], [5, 11], [5], [6], [3, 11], [8], [9], [3, 2], [11], [12], [3]];
    assert.deepEqual(
      shifted(-3n),
      past.map((outputs) => row(...outputs)),
    );
    assert.deepEqual(
      shifted(3n),
      future.map((outputs) => row(...outputs)),
    );
  });

  it("gives the worked example's loads and distances", () => {
    const loads = loadsOf(
      (site) => buildSubstitution(register, site, channels, cells('2')),
      { chains: 12, shifts: 3 },
      11,
    );
    assert.deepEqual(
      loads.slice(0, 5).map((load) => load.join(' ')),
      [
        '000 111 101 100 011 110 010 001 111 001 000 111',
        '100 111 101 110 111 110 110 010 110 111 100 111',
        '101 011 001 110 101 100 111 010 110 111 101 011',
        '101 000 101 100 100 100 110 010 100 111 101 000',
        '001 000 111 100 100 011 110 010 001 011 001 000',
      ],
    );
    assert.deepEqual(stepDistances(loads.map((load) => load.join(''))), [10, 8, 9, 9, 13, 11, 6, 9, 10, 11]);
  });

  it('splits the distance between the loads on either side, and so halves the mean', async () => {
    const streams = await streamsOf('lfsr g { width 20 }', 'substitute(g)', { chains: 6, shifts: 25 }, 601);
    const loads = range(601).map((pattern) =>
      streams.map((stream) => stream.slice(25 * pattern, 25 * pattern + 25)).join(''),
    );
    const steps = stepDistances(loads);
    range(300).forEach((pair) =>
      assert.equal(steps[2 * pair] + steps[2 * pair + 1], distance(loads[2 * pair], loads[2 * pair + 2])),
    );
    assert.ok(Math.abs(steps.reduce((a, b) => a + b) / (600 * 150) - 0.25) < 0.005);
  });
});

describe('lca and hra', () => {
  /** A register that plays the given bits, one string for each pattern. */
  function player(site, loads: string[]) {
    const values = loads.map((bits) => BigInt(`0b${[...bits].reverse().join('')}`));
    const register = site.register('player', loads[0].length, { from: range(loads.length), values });
    site.block.update(register, { value: concat([slice(register, 1, register.width - 1), ZERO]) });
    return bit(register, 0);
  }

  const calmed = (offered: string[], random: string[], repeats: number) =>
    loadsOf(
      (site) => buildCalming(site, player(site, offered), player(site, random), repeats),
      { chains: 1, shifts: offered[0].length },
      offered.length,
    ).flat();

  it("give the paper's figure 3, and the worked loads for each repeat count", () => {
    assert.deepEqual(calmed(['101100'], ['010000'], 0), ['111100']);
    const loads = range(5).flatMap((repeats) => calmed(['110000101110'], ['111000111010'], repeats));
    assert.equal(loads.join(' '), '111000111110 111100111111 111000111111 111100001111 111110000011');
  });

  it('toggle on average as the exact formula says, and never more than once in a group', () => {
    const all = range(2 ** 14).map((value) => value.toString(2).padStart(14, '0'));
    const [offered, random] = range(2).map((half) => all.map((bits) => columnsOf(bits, 2)[half]));
    [2, 5 / 4, 1, 3 / 4, 3 / 4].forEach((mean, repeats) => {
      const toggles = calmed(offered, random, repeats).map(togglesOf);
      // The first cell toggles against an old response, half the time.
      assert.equal(toggles.reduce((a, b) => a + b) / all.length + 1 / 2, mean);
      assert.equal(Math.max(...toggles) + 1, Math.ceil(7 / (repeats + 1)));
    });
  });
});
