import assert from 'node:assert/strict';
import { frontPage } from '../../engine/emit/report-page.js';
import { formatMetric } from '../../engine/flow/metrics.js';
import { launchBrowser } from '../editor/browser.js';
import { workspace } from '../server/fixtures.js';
import { LspClient } from '../support/lsp-client.js';
import { needsTools } from '../support/needs.js';
import { until } from '../support/until.js';
import { NETLIST, SPEC } from './fixtures.js';

const FILE = 'main.bist';
const TITLE = 'Find a scheme that meets these requirements';

describe('finding a scheme in the editor', () => {
  let client, offered, front;
  const sent = (method) => client.received.filter((each) => each.method === method).map(({ params }) => params);
  const execute = (command, ...args) =>
    client.request('workspace/executeCommand', { command, arguments: [client.uri(FILE), ...args] });
  const actionsAt = (text) =>
    client.ask('codeAction', FILE, { range: client.rangeOf(FILE, text), context: { diagnostics: [] } });

  async function choose({ name }) {
    assert.equal(await execute('bistro.choose', name), true);
    client.apply(FILE, sent('workspace/applyEdit').at(-1).edit.changes[client.uri(FILE)]);
  }

  // The spec is not saved, and the search is cancelled as soon as it has something to show.
  before(async () => {
    client = await LspClient.start(workspace({ 'watchpoint.bench': NETLIST }));
    client.type(FILE, SPEC);
    await until(
      () => client.diagnostics(FILE),
      (found) => found.length === 2,
    );
    offered = (await actionsAt('require shift')).find(({ title }) => title === TITLE);
    const search = execute(offered.command.command, offered.command.arguments[1], { trials: 100_000 });
    await until(
      () => sent('bistro/frontChanged').at(-1)?.front.points ?? [],
      (points) => points.length >= 3 && points[0].misses.length === 0,
    );
    await execute('bistro.stopExploring');
    front = await search;
  });

  after(() => client?.stop());

  it('is offered on an unmet requirement, and not elsewhere', async () => {
    assert.deepEqual(offered.command.arguments, [client.uri(FILE), 'goal']);
    assert.ok(!(await actionsAt('emit verilog')).some(({ title }) => title === TITLE));
  });

  it('keeps what it has found when it is cancelled', async () => {
    assert.equal(front.running, false);
    assert.deepEqual(front.points, sent('bistro/frontChanged').findLast((each) => each.front.running).front.points);
    const [message] = await until(
      () => sent('window/showMessageRequest'),
      (messages) => messages.length > 0,
    );
    assert.match(message.actions[0].title, new RegExp(`^Add ${front.points[0].name}: generator`));
  });

  it('writes the chosen scheme in place of the last, and then shows the same figures', async () => {
    const [best, other] = front.points;
    await choose(other);
    await choose(best);
    assert.equal(client.textOf(FILE), SPEC + best.source);
    assert.ok((await client.finished(FILE)).includes(formatMetric('power.peak', best.figures['power.peak'])));
  });

  it('edits nothing once the figures no longer hold', async () => {
    client.replace(FILE, 'count 6', 'count 5');
    assert.equal(await execute('bistro.choose', front.points[1].name), false);
    assert.match(sent('window/showMessage').at(-1).message, /no longer hold/);
  });

  describe('on the plot', () => {
    let browser;
    needsTools('chromium');
    after(() => browser?.close());

    it('puts each candidate where its figures are, and asks for the one that is chosen', async () => {
      browser = await launchBrowser();
      const page = await browser.newPage();
      await page.evaluate(
        'asked = []; acquireVsCodeApi = () => ({ postMessage: (request) => asked.push(request) }); 0',
      );
      await page.setContent(frontPage());
      await page.evaluate(`postMessage(${JSON.stringify(front)}, '*')`);
      await page.getByLabel('y axis').selectOption('shift.average');
      const limit = Number(await page.locator('line.limit').getAttribute('y1'));
      for (const { name, misses } of front.points) {
        const isAbove = Number(await page.locator(`#point-${name}`).getAttribute('cy')) < limit;
        assert.equal(
          isAbove,
          misses.some(({ metric }) => metric === 'shift.average'),
        );
      }
      const [{ name }] = front.points;
      await page.locator(`#point-${name}`).click();
      assert.deepEqual(await page.evaluate('asked'), [{ kind: 'ready' }, { kind: 'choose', name }]);
    });
  });
});
