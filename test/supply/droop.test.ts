import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Driver, faninsOf, patternOutputs } from '../../engine/circuit/circuit.js';
import { appliedTestOf } from '../../engine/flow/simulate.js';
import { stimulusOf } from '../../engine/flow/work.js';
import { range } from '../../engine/math/bits.js';
import { sumOf } from '../../engine/math/lists.js';
import { netWeights } from '../../engine/power/weights.js';
import { respondPlain, simulatePlain } from '../../engine/sim/plain.js';
import { unpackPatterns } from '../../engine/sim/planes.js';
import { netDelays, slowdown } from '../../engine/supply/chip.js';
import { meshNodesOf } from '../../engine/supply/droop-meter.js';
import { meshOf, meshSolver } from '../../engine/supply/mesh.js';
import { launchBrowser } from '../editor/browser.js';
import { bistro } from '../support/command.js';
import { needsTools } from '../support/needs.js';
import { twoVectorTest } from '../support/plain-delay.js';
import { scratch } from '../support/scratch.js';
import { assertNear, COMBINATIONAL, SEQUENTIAL, specOf, supplied } from './support.js';

function plainDroop({ circuit, chip }, before, after) {
  const [weights, nodeOf] = [netWeights(circuit), meshNodesOf(chip)];
  const mesh = meshOf(chip.grid, chip.constants);
  const vector = new Float64Array(mesh.nodes);
  weights.forEach((weight, net) => (vector[nodeOf[net]] += (before[net] ^ after[net]) * weight * 1e-3));
  meshSolver(mesh).solve(vector);
  return Math.max(...vector);
}

const CONTROLLING = { [Driver.And]: 0, [Driver.Nand]: 0, [Driver.Or]: 1, [Driver.Nor]: 1 };

function plainDelay({ circuit, chip }, before, after) {
  const delays = netDelays(circuit, chip.constants);
  const toggles = (net) => before[net] !== after[net];
  function arrival(gate) {
    const inputs = [...faninsOf(circuit, gate)].filter(toggles);
    const controlling = inputs.filter((net) => after[net] === CONTROLLING[circuit.drivers[gate]]);
    return (
      delays[gate] +
      (controlling.length > 0 ? Math.min(...controlling.map(arrival)) : Math.max(0, ...inputs.map(arrival)))
    );
  }
  return Math.max(0, ...patternOutputs(circuit).filter(toggles).map(arrival));
}

async function csvHead(page, title) {
  const button = page
    .locator(`section`, { has: page.getByRole('heading', { name: title }) })
    .last()
    .getByText('CSV');
  const [download] = await Promise.all([page.waitForEvent('download'), button.click()]);
  return readFileSync(await download.path(), 'utf8')
    .trim()
    .split('\r\n')[0]
    .replaceAll('"', '');
}

describe('droop', () => {
  for (const launch of ['capture', 'shift']) {
    it(`and slack are those of each pattern simulated plainly, launched on ${launch}`, async () => {
      const supply = 'tiers 2 frequency 5 GHz assume load_current = 1 mA';
      const { design, activity } = await supplied(supply, `scan s faults transition(launch: ${launch}) patterns 530`);
      const { circuit, layout, chip } = design;
      const loads = unpackPatterns(stimulusOf(appliedTestOf(design)), layout.shifts * layout.chains.length, 530);
      const expected = loads.map((load) => {
        const { second, before, after } = twoVectorTest(circuit, layout, load);
        const captured = respondPlain(circuit, second).slice(circuit.outputs.length);
        const last = simulatePlain(circuit, [...second.slice(0, circuit.inputs.length), ...captured]);
        const droop = Math.max(plainDroop(design, before, after), plainDroop(design, after, last));
        const delay = plainDelay(design, before, after);
        return { droop, delay, slack: 200 - delay * slowdown(chip, droop) };
      });
      const { byPattern, timing, worst, riskyPatterns, risky } = activity.droop;
      assertNear(
        byPattern,
        expected.map(({ droop }) => droop),
        1e-7,
      );
      assertNear(
        timing.delays,
        expected.map(({ delay }) => delay),
      );
      assertNear(
        timing.slacks,
        expected.map(({ slack }) => slack),
        1e-3,
      );
      assertNear([worst], [Math.max(...expected.map(({ droop }) => droop))]);
      assert.deepEqual(
        riskyPatterns,
        range(530)
          .filter((index) => expected[index].slack < 0)
          .map((index) => index + 1),
      );
      assert.equal(timing.riskyAtWorst, expected.filter(({ delay }) => delay * slowdown(chip, worst) > 200).length);
      assert.ok(risky > 0 && risky < 530);
    });
  }

  const SCHEMES = [
    ['', COMBINATIONAL],
    ['', SEQUENTIAL],
    ['scan s', SEQUENTIAL],
    ['scan s faults transition() generator guarded(prpg, limit: 25%)', SEQUENTIAL],
    ['scan s faults transition() testpoints cop(count: 2)', SEQUENTIAL],
  ];
  for (const [index, [items, netlist]] of SCHEMES.entries()) {
    it(`sees the switching that the power meter sees on launch and capture clocks, case ${index + 1}`, async () => {
      const { design, activity } = await supplied('tiers 2', `${items} patterns 600`, netlist);
      const weights = netWeights(design.circuit);
      const full = (tier) => sumOf(weights.filter((_, net) => design.chip.placement.tier[net] === tier));
      const mean = sumOf(activity.droop.tiers.map(({ switching }, tier) => (switching * full(tier)) / 100));
      assertNear([mean], [activity.capture.weight / activity.capture.clocks]);
    });
  }

  describe('through the command', () => {
    needsTools('chromium');

    it('is required, called an IR estimate, drawn for each tier, and the same on any threads', async () => {
      const scheme =
        'scan s faults transition() patterns 1500 extra droop_test(effort: 5) require droop <= 0.0001 V emit report';
      const folder = scratch({ 'c.bench': SEQUENTIAL, 'a.bist': specOf('tiers 2', scheme) });
      const [one, two] = ['1', '2'].map((threads) => bistro(folder, 'run', 'a.bist', '--json', '--threads', threads));
      assert.equal(one.status, 1);
      assert.match(
        one.stderr,
        /droop is [\d.]+ mV \(IR estimate\) but must be at most 0.1 mV. The worst is at pattern/,
      );
      const [first, second] = [one, two].map((run) => ({ ...run.json().schemes[0], seconds: 0 }));
      assert.deepEqual(second, first);
      assert.ok(first.ir_estimate.assumed.includes('assume load_current = 10 uA'));

      const browser = await launchBrowser();
      try {
        const page = await browser.newPage();
        await page.goto(pathToFileURL(path.join(folder, first.files[0])).href);
        assert.equal(await page.locator('.heat-maps rect').count(), 2 * 16);
        assert.match(
          await page.locator('figcaption').last().innerText(),
          new RegExp(`bottom tier, up to ${Number(first.droop.toPrecision(3))} mV`),
        );
        assert.equal(await page.locator('section:has-text("Droop sequence") canvas').count(), 1);
        assert.match(await csvHead(page, 'Schemes'), /,droop mV \(IR estimate\),risky \(IR estimate\),/);
        assert.equal(
          await csvHead(page, 'Droop per pattern'),
          'pattern,droop mV (IR estimate),delay ps (estimated),slack ps (IR estimate),risky (IR estimate)',
        );
      } finally {
        await browser.close();
      }
    });

    it('reports a single risky pattern, and leaves room for the ticks of a slow clock', async () => {
      const scheme = 'scan s faults transition() patterns 1 emit report';
      const folder = scratch({ 'c.bench': SEQUENTIAL, 'a.bist': specOf('frequency 1 MHz limit 0.001 mV', scheme) });
      const [{ files }] = bistro(folder, 'run', 'a.bist', '--json').json().schemes;
      const browser = await launchBrowser();
      try {
        const page = await browser.newPage();
        await page.goto(pathToFileURL(path.join(folder, files[0])).href);
        assert.equal(await page.getByText('1 pattern risks yield loss: 1.').count(), 1);
        const plot = page.locator('section:has-text("Delay and slack") .u-over').last();
        const { margin, tick } = await plot.evaluate((area: HTMLElement) => {
          const context = document.createElement('canvas').getContext('2d');
          context.font = '12px sans-serif';
          return { margin: area.offsetLeft, tick: context.measureText('500,000 ps').width };
        });
        const [label, mark] = [20, 15];
        assert.ok(margin >= label + tick + mark, `${margin} pixels are too few for a tick of ${tick}.`);
      } finally {
        await browser.close();
      }
    });
  });
});
