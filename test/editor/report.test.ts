import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { toCsv } from '../../client/report/csv.js';
import { HOSTILE, SPEC, workspace } from '../server/fixtures.js';
import { bistro } from '../support/command.js';
import { needsTools } from '../support/needs.js';
import { launchBrowser } from './browser.js';

const FILES = { 'main.bist': SPEC.replace('patterns 20_000', 'patterns 3_000  emit report') };
const REPORT = 'generated/longer/longer.html';

describe('the emitted report', () => {
  let folder, longer, browser, page;
  const complaints = [];
  needsTools('chromium');

  before(async () => {
    folder = workspace(FILES);
    [, longer] = bistro(folder, 'run', 'main.bist', '--json', '--threads', '2').json().schemes;
    browser = await launchBrowser();
    page = await browser.newPage();
    page.on('console', (message) => complaints.push(message.text()));
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('request', (request) => request.isNavigationRequest() || complaints.push(request.url()));
    await page.goto(pathToFileURL(path.join(folder, REPORT)).href);
  });

  after(() => browser?.close());

  const section = (title) => page.locator('section', { has: page.getByRole('heading', { name: title, exact: true }) });

  async function exported(title) {
    const [download] = await Promise.all([page.waitForEvent('download'), section(title).getByText('CSV').click()]);
    const lines = readFileSync(await download.path(), 'utf8')
      .trimEnd()
      .split('\r\n');
    return lines.map((line) => line.split(','));
  }

  it('has the same bytes in any folder and on any number of threads', () => {
    const other = workspace(FILES);
    bistro(other, 'run', 'main.bist', '--threads', '1');
    assert.ok(readFileSync(path.join(other, REPORT)).equals(readFileSync(path.join(folder, REPORT))));
  });

  it('draws all schemes, four charts and the hardware, and loads nothing', async () => {
    assert.deepEqual(await page.getByRole('tab').allInnerTexts(), ['plain', 'longer']);
    assert.equal(await page.locator('canvas').count(), 4);
    assert.match(await section('Hardware').textContent(), /generator.*MISR/);
    assert.deepEqual(complaints, []);
  });

  it('exports traces that add up to the figures that the command prints', async () => {
    const column = async (title, index) => (await exported(title)).slice(1).map((row) => Number(row[index]));
    const near = (value, expected) => assert.ok(Math.abs(value - expected) < 0.006, `${value} is not ${expected}`);
    const clocks = await column('Power per clock', 1);
    near(Math.max(...clocks), longer.power.peak);
    near(clocks.reduce((sum, value) => sum + value) / clocks.length, longer.power.average);
    near(Math.max(...(await column('Power per pattern', 1))), longer.power.peak);
    near((await column('Fault coverage', 2)).at(-1), longer.coverage);
    near(
      (await column('Power histogram', 1)).reduce((sum, value) => sum + value),
      100,
    );
    near(
      (await column('Hottest nets', 3)).reduce((sum, value) => sum + value),
      100,
    );
    assert.equal((await exported('Undetected faults')).length - 1, longer.faults.total - longer.faults.detected);
  });

  it('zooms in on a drag, and out on a double click', async () => {
    const plot = section('Power per clock').locator('.u-over');
    const { width } = await plot.boundingBox();
    const at = (share) => ({ x: share * width, y: 30 });
    async function clockAtLeft() {
      await plot.hover({ position: at(0.5) });
      await plot.hover({ position: at(0.02) });
      await page.evaluate(() => new Promise(requestAnimationFrame));
      return Number((await section('Power per clock').locator('.u-value').first().innerText()).replace(',', ''));
    }
    await plot.hover({ position: at(0.5) });
    await page.mouse.down();
    await plot.hover({ position: at(0.6) });
    await page.mouse.up();
    assert.ok((await clockAtLeft()) > 0.45 * longer.cycles);
    await plot.dblclick();
    assert.ok((await clockAtLeft()) < 0.05 * longer.cycles);
  });

  it("finds a fault by its name, shows that as text, and links to the netlist's line", async () => {
    const faults = section('Undetected faults');
    await faults.getByRole('searchbox').fill('<B>');
    assert.deepEqual(await faults.locator('code').allInnerTexts(), [
      `${HOSTILE} /0 (redundant)`,
      `${HOSTILE} /1 (redundant)`,
    ]);
    const link = faults.getByRole('link', { name: 'core.bench:14' }).first();
    assert.equal(await link.evaluate((a) => a.href), pathToFileURL(path.join(folder, 'core.bench')).href);
    assert.equal((await exported('Undetected faults'))[1][0], `"'${HOSTILE} /0 (redundant)"`);
  });

  it('runs no script but its own', async () => {
    await assert.rejects(page.addScriptTag({ content: 'document.title = "ran"' }), /Content Security Policy/);
  });
});

describe('CSV', () => {
  it('keeps text from being read as a formula or as two cells', () => {
    assert.equal(toCsv([['=1+1', ' @a', 'a,"b"', -3, undefined]]), `"'=1+1","' @a","a,""b""",-3,\r\n`);
  });
});
