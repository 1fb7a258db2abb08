import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import Mocha from 'mocha';
import { HOSTILE, workspace } from '../server/fixtures.js';
import { needsTools } from '../support/needs.js';
import { until } from '../support/until.js';
import { launchBrowser } from './browser.js';
import { startCodeServer } from './code-server.js';
import { runOnDesktop } from './desktop.js';
import { packageExtension, packageSuite } from './packaging.js';
import { openWindow, photograph, reportIn, runCommand, SETTINGS } from './workbench-page.js';

/** A version of the desktop VS Code to download and test in, such as `stable`. Without it code-server is used. */
const DESKTOP = process.env.BISTRO_VSCODE;

const COUNTER = `module counter(input clk, input step, output reg [3:0] count);
  always @(posedge clk) count <= count + step;
endmodule
`;

describe('in a real VS Code', function () {
  this.timeout(900_000);
  let vsix, browser;
  needsTools(...(DESKTOP ? [] : ['chromium', 'rg', 'g++']));

  before(async () => {
    vsix = packageExtension();
    if (!DESKTOP) {
      browser = await launchBrowser();
    }
  });

  after(() => browser?.close());

  async function runInCodeServer({ folder, tests }, files) {
    const workbench = await startCodeServer(vsix, SETTINGS, true);
    let exit;
    const exited = new Promise((resolve) => (exit = resolve));
    const payload = [
      ['extensionDevelopmentPath', folder],
      ['extensionTestsPath', tests],
    ];
    const page = await openWindow(browser, workbench.authority, files, payload, (page) =>
      page.exposeFunction('codeAutomationExit', exit),
    );
    const status = await exited;
    await page.close();
    await workbench.stop();
    assert.equal(status, 0);
  }

  describe('the suite of inside/', () => {
    let results;

    // Each of its tests becomes one here, so that they are counted and shown with the others.
    before(async function () {
      const suite = await packageSuite();
      const files = workspace({ 'counter.v': COUNTER });
      await (DESKTOP ? runOnDesktop(DESKTOP, vsix, suite, files) : runInCodeServer(suite, files));
      results = JSON.parse(readFileSync(suite.results, 'utf8'));
      for (const { title, failure } of results) {
        this.test.parent.addTest(new Mocha.Test(title, () => assert.ifError(failure)));
      }
    });

    it('runs to its end', () => {
      const source = readFileSync(path.join(import.meta.dirname, 'inside/extension.suite.ts'), 'utf8');
      assert.equal(results.length, source.match(/^ +it\(/gm).length);
    });
  });

  describe('the workbench, on a folder that is not trusted', () => {
    let folder, workbench, page;

    before(async function () {
      if (DESKTOP) {
        this.skip();
      }
      folder = workspace();
      workbench = await startCodeServer(vsix, SETTINGS, false);
      page = await openWindow(browser, workbench.authority, folder, [['openFile', path.join(folder, 'main.bist')]]);
    });

    after(() => workbench?.stop());

    it('draws the lenses, the measured values and the warning', async () => {
      await page
        .locator('.codelens-decoration', { hasText: /coverage.*peak/ })
        .nth(1)
        .waitFor();
      await page.locator('.view-line', { hasText: /power\.peak.*✗\s[\d.]+%/ }).waitFor();
      await page.locator('.squiggly-warning').waitFor();
    });

    it('writes nothing, and says why', async () => {
      await page.locator('.codelens-decoration a', { hasText: 'Emit Verilog' }).first().click();
      await page.locator('.notification-toast', { hasText: 'not trusted' }).waitFor();
      assert.deepEqual(readdirSync(folder), ['core.bench', 'main.bist']);
      await runCommand(page, 'Clear All Notifications');
    });

    it('opens a report that follows the text and leads into the netlist', async () => {
      await page.locator('.codelens-decoration a', { hasText: 'Report' }).nth(1).click();
      const report = reportIn(page);
      await until(async () => (await report.locator('canvas').count()) === 4);
      assert.equal(await report.getByRole('tab', { selected: true }).innerText(), 'longer');
      await photograph(page, 'report');
      await page.locator('.view-line', { hasText: '20_000' }).click();
      await page.keyboard.press('End');
      await page.keyboard.press('Backspace');
      await report.getByRole('cell', { name: '2,000', exact: true }).waitFor();
      await report
        .getByRole('row', { name: `${HOSTILE} /0` })
        .getByRole('button')
        .click();
      await page.locator('.tab.active', { hasText: 'core.bench' }).waitFor();
      await page.locator('.statusbar', { hasText: 'Ln 14' }).waitFor();
    });

    it('marks undetected faults in the netlist, and clears them again', async () => {
      const marked = () =>
        page.evaluate(() =>
          [...document.querySelectorAll('.view-line span')]
            .map((span) => getComputedStyle(span, '::after').content)
            .join(),
        );
      await runCommand(page, 'Show or hide undetected faults');
      await page.locator('.quick-input-list .monaco-list-row', { hasText: 'longer' }).click();
      await until(marked, (text) => text.includes('undetected: never /0'));
      await photograph(page, 'marks');
      await page.locator('.statusbar-item', { hasText: 'undetected' }).click();
      await until(marked, (text) => !text.includes('undetected'));
    });
  });
});
