import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { formatCount } from '../../engine/circuit/wording.js';
import { formatMetric } from '../../engine/flow/metrics.js';
import { bistro } from '../support/command.js';
import { until } from '../support/until.js';
import { HOSTILE, NETLIST, servers, SPEC } from './fixtures.js';

const FILE = 'main.bist';
const ENDLESS = SPEC.replace('20_000', '1_000_000_000').replace('x^20 + x^3 + 1', 'x^47 + x^5 + 1');

const simulations = (client) =>
  client.log.flatMap((line) => /^Simulated ((?:faults|power) of .*) in/.exec(line)?.[1] ?? []);
const messages = (client, file = FILE) =>
  client
    .diagnostics(file)
    .map(({ message }) => message)
    .join('\n');
const shows = (client, pattern) =>
  until(
    () => client.lenses(FILE),
    (lenses) => pattern.test(lenses),
  );
const says = (client, pattern, file = FILE) =>
  until(
    () => messages(client, file),
    (text) => pattern.test(text),
  );
const command = (client, name, ...args) =>
  client.request('workspace/executeCommand', { command: name, arguments: [client.uri(FILE), ...args] });

describe('live results', () => {
  const start = servers();
  async function opened(files, options) {
    const client = await start(files, options);
    client.type(FILE);
    await client.finished(FILE);
    return client;
  }

  it('are the figures that the command prints', async () => {
    const client = await opened();
    const { schemes } = bistro(client.folder, 'run', FILE, '--json', '--no-emit').json();
    const percent = (value) => formatMetric('coverage', value);
    const lenses = schemes.map(
      ({ coverage, power, cycles, area }) =>
        `coverage ${percent(coverage)} · peak ${percent(power.peak)} · cycles ${formatCount(cycles)} · area ${formatCount(area)} | Emit Verilog | Report`,
    );
    assert.equal(await client.lenses(FILE), lenses.join(' | '));
    const [plain, longer] = schemes;
    assert.deepEqual(await client.hints(FILE), [
      `✓ ${percent(plain.coverage)} · longer ✓ ${percent(longer.coverage)}`,
      `✗ ${percent(longer.power.peak)}`,
    ]);
    const hover = await client.hover(FILE, 'bist pl|ain');
    assert.ok(
      new RegExp(`toggles +${formatCount(plain.toggles)} `).test(hover) && hover.includes(plain.signature),
      hover,
    );
  });

  it('put an unmet requirement on its own line, with the pattern, the clock and the clocks over the limit', async () => {
    const client = await opened();
    await says(
      client,
      /^longer: power.peak is [\d.]+% but must be at most 20.00%. The peak is at pattern [\d,]+, clock [\d,]+; [\d,]+ of/,
    );
    assert.deepEqual(
      client.diagnostics(FILE).map(({ range, severity }) => [range, severity]),
      [[client.rangeOf(FILE, 'require power.peak <= 20%'), 2]],
    );
  });

  it('simulate nothing for a comment or a requirement, and only the scheme that an edit changes', async () => {
    const client = await opened();
    client.replace(FILE, 'A small', 'A\n// smaller');
    client.replace(FILE, '<= 20%', '<= 99% require area <= 50% of plain');
    await says(client, /area is/);
    assert.match((await client.hints(FILE)).at(-1), /^✗ [\d,.]+ = \d+\.\d% of plain$/);
    assert.equal(simulations(client).length, 4);
    client.replace(FILE, '20_000', '3_000');
    await client.finished(FILE);
    assert.deepEqual(simulations(client).slice(4), ['faults of longer', 'power of longer']);
  });

  it('stay through half-typed text, marked as old', async () => {
    const client = await opened();
    const [lenses, hints] = [await client.lenses(FILE), await client.hints(FILE)];
    for (const [old, text] of [
      ['seed 0xACE1', 'seed'],
      ['lfsr prpg', 'lfs prpg'],
      ['generator prpg', 'generator pr'],
    ]) {
      client.type(FILE, SPEC.replace(old, text));
      assert.equal(await client.lenses(FILE), lenses.replaceAll('coverage', '(old) coverage'), text);
    }
    assert.deepEqual(
      await client.hints(FILE),
      hints.map((hint) => hint.replaceAll('%', '% (old)')),
    );
    client.type(FILE, SPEC);
    assert.equal(await client.lenses(FILE), lenses);
    assert.equal(simulations(client).length, 4);
  });

  it('follow a netlist as it is changed, broken, removed and mended', async () => {
    const client = await opened();
    const netlist = path.join(client.folder, 'core.bench');
    const first = await client.lenses(FILE);
    writeFileSync(netlist, NETLIST.replace('OR(never', 'OR(nowhere'));
    await says(client, /^core\.bench:\d+:\d+: .*nowhere/);
    await says(client, /nowhere/, 'core.bench');
    assert.deepEqual(client.diagnostics(FILE)[0].range, client.rangeOf(FILE, '"core.bench"'));
    assert.match(await client.lenses(FILE), /^\(old\)/);
    rmSync(netlist);
    await until(() => /core\.bench/.test(messages(client)) && !/nowhere/.test(messages(client)));
    writeFileSync(netlist, NETLIST.replace('never = AND', 'never = XOR'));
    assert.notEqual(await client.finished(FILE), first);
    assert.deepEqual(client.diagnostics('core.bench'), []);
  });

  it('follow an import, on disk and in the editor, also from outside the workspace', async () => {
    const client = await start({ [FILE]: 'import "../base.bist"\nbist mine extends plain' });
    client.type(FILE);
    await says(client, /no such file/);
    writeFileSync(path.join(client.folder, '../base.bist'), SPEC.replace('core.bench', 'mon café/core.bench'));
    const first = await client.finished(FILE);
    client.type('../base.bist');
    client.replace('../base.bist', 'patterns 100', 'patterns 7');
    assert.notEqual(await client.finished(FILE), first);
    client.replace('../base.bist', 'seed', 'sead');
    await says(client, /^base\.bist:6:3: .*Did you mean 'seed'/);
    client.close('../base.bist');
    assert.equal(await client.finished(FILE), first);
  });

  it('show progress and coverage so far, answer meanwhile, and can be cancelled and taken up again', async () => {
    const client = await opened({}, { capabilities: { window: { workDoneProgress: true } } });
    client.type(FILE, ENDLESS);
    await shows(client, /simulating faults \d+%, coverage so far [\d.]+% \| Cancel \| coverage [\d.]+% \(old\)/);
    assert.match(await client.hover(FILE, 'cut co|re'), /inputs +10\noutputs +2\nflip-flops +2\ngates +5\n/);
    client.replace(FILE, 'patterns 100\n', 'patterns 200\n');
    await until(() => simulations(client).filter((line) => line === 'power of plain').length >= 2);
    await command(client, 'bistro.cancel', 'longer');
    await shows(client, /cancelled at faults.* \| Simulate to the end/);
    client.received.length = 0;
    await command(client, 'bistro.simulate', 'longer');
    const { params } = await until(() => client.received.find(({ params }) => params?.value?.kind === 'begin'));
    assert.equal(params.value.title, 'Simulating longer');
    client.notify('window/workDoneProgress/cancel', { token: params.token });
    await shows(client, /cancelled at faults/);
  });

  it('stop at the live budget', async () => {
    const client = await start({ [FILE]: ENDLESS }, { initializationOptions: { liveBudget: 0 } });
    client.type(FILE);
    await shows(client, /^(stopped by the live budget at faults \| Simulate to the end \| cycles.*){2}/);
    await command(client, 'bistro.simulate', 'plain');
    await shows(client, /^coverage [^|]*peak/);
    client.notify('workspace/didChangeConfiguration', { settings: { bistro: { liveBudget: 0.5, threads: 1 } } });
    await shows(client, /stopped by the live budget at faults \d+%, coverage so far/);
    assert.match(
      client.log.findLast((line) => line.includes('in process')),
      /threads: 1/,
    );
  });

  it('report a simulator that dies, and work again after the next edit', async () => {
    const client = await start({ [FILE]: ENDLESS });
    client.type(FILE);
    await shows(client, /coverage so far/);
    process.kill(client.simulatorId, 'SIGKILL');
    await says(client, /the simulator died.*The next edit or save tries again/);
    client.type(FILE, SPEC);
    await client.finished(FILE);
    assert.doesNotMatch(messages(client), /died/);
  });

  it('work again after a path that no file can have', async () => {
    const client = await start();
    client.type(FILE, SPEC.replace('core.bench', 'a\0b'));
    await says(client, /Cannot read/);
    client.type(FILE, SPEC);
    await client.finished(FILE);
    await until(() => !/Cannot read/.test(messages(client)));
  });

  it('serve a spec that has no file yet', async () => {
    const client = await start();
    client.type('untitled:Untitled-1', SPEC.replace('core.bench', path.join(client.folder, 'core.bench')));
    assert.match(await client.finished('untitled:Untitled-1'), /^coverage/);
  });
});

describe('hovers', () => {
  const start = servers();

  it("give an LFSR's period, first states and toggles, and the factors of its polynomial", async () => {
    const client = await start();
    client.type(FILE, 'lfsr good { polynomial x^4 + x + 1 seed 0b1000 } lfsr bad { polynomial x^4 + x^2 + 1 seed 1 }');
    const good = await client.hover(FILE, 'go|od');
    assert.match(good, /period is 2\^4 − 1 = 15/);
    assert.match(good, /1000\n1100\n1110\n1111/);
    assert.match(good, /one period of 15 clocks[^]*C1–C4 +8 +8 +8 +8/);
    const bad = (await client.hover(FILE, 'x^|2')).replaceAll('\\', '');
    assert.match(bad, /not primitive\*\*: it is \(x\^2 \+ x \+ 1\)\^2\. The period from this seed is 6/);
  });

  it('give the transitions of chains, generators and signals, and help on methods and metrics', async () => {
    const client = await start({ [FILE]: SPEC.replace('patterns 100', 'patterns 100 faults stuck_at') });
    client.type(FILE);
    await client.finished(FILE);
    assert.match(
      await client.hover(FILE, 'chain fi|rst'),
      /chain +length +scan-in +scan-out +weighted in +weighted out\nfirst +2( +[\d,]+){4}\n/,
    );
    assert.match(await client.hover(FILE, 'scan ch|ains\n'), /all 7 +14 /);
    assert.match(await client.hover(FILE, 'generator p|rpg'), /plain +[\d,]+ +(4[5-9]|5[0-4])\.\d%/);
    assert.match(await client.hover(FILE, '[q|0'), /flip-flop, core\.bench\\:13[^]*longer +[\d,]+ +0\.(49|50)\d +none/);
    assert.match(await client.hover(FILE, 'stuck|_at'), /stuck_at\(collapse: true\)[^]*Applies to/);
    assert.match(
      await client.hover(FILE, 'power.|peak'),
      /Weighted switching activity[^]*\*\*longer\*\*: power\.peak is/,
    );
    const inNetlist = await client.request('bistro/signalHelp', {
      uri: client.uri('core.bench'),
      lineText: 'out = OR(never, q0)',
      character: 11,
    });
    assert.match(inNetlist, /AND gate[^]*longer +0 +0\.000 +never \/0/);
  });

  it("hold a generator's transitions against those of its plain LFSR", async () => {
    const client = await start({ [FILE]: SPEC.replace('generator prpg', 'generator lca(prpg)') });
    const count = (text) => Number(text.replaceAll(',', ''));
    client.type(FILE);
    const row = async () => /^plain +([\d,]+) +\S+ +([\d,]+) +(\S+)%$/m.exec(await client.hover(FILE, 'l|ca'));
    const [, own, plain, change] = await until(row);
    assert.equal(change, (100 * (count(own) / count(plain) - 1)).toFixed(1));
    client.replace(FILE, 'lca(prpg)', 'prpg');
    await client.finished(FILE);
    assert.match(await client.hover(FILE, 'bist pl|ain'), new RegExp(`^plain +${plain} `, 'm'));
  });

  it("keep a signal's name text", async () => {
    const client = await start();
    client.type(FILE);
    await client.finished(FILE);
    const hover = await client.hover(FILE, ', "-|<b>');
    assert.ok(hover.startsWith('**-\\<b\\>\\*x\\*\\|\\[y\\]\\</script\\>**'), hover);
    assert.ok(!hover.replace(/```text[^]*```/, '').includes(HOSTILE));
  });
});
