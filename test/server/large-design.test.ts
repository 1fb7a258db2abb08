import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { runSpec } from '../../library/index.js';
import { bistro } from '../support/command.js';
import { until } from '../support/until.js';
import { servers, workspace } from './fixtures.js';

const FILE = 'main.bist';
const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index));

/** It has nets enough to be sampled. Most are inverters, which cost the kernel nothing, so exact power is quick too. */
const FILES = {
  'core.bench': [
    'INPUT(n0)\nOUTPUT(n100000)',
    ...lines(100_000, (index) => `n${index + 1} = NOT(n${index})`),
    ...lines(200, (index) => `q${index} = DFF(d${index})\nd${index} = NAND(n${index}, q${(index * 7) % 200})`),
  ].join('\n'),
  [FILE]: `cut core from "core.bench" { constrain n0 = 1 }
scan chains for core { count 1 }
bist plain {
  scan chains
  patterns 30_000
  require power.peak <= 99%
  emit report
}`,
};

describe('a design too large for exact power as one types', () => {
  const start = servers();

  it('is sampled in the editor, which says so until it has simulated to the end', async () => {
    const client = await start(FILES);
    const messages = () =>
      client
        .diagnostics(FILE)
        .map(({ message }) => message)
        .join();
    client.type(FILE);
    assert.match(await client.hover(FILE, 'cut co|re'), /still being read/);

    assert.match(await client.finished(FILE), /^Simulate to the end .* peak ≥ [\d.]+% \(sampled\)/);
    assert.match((await client.hints(FILE))[0], /^\? ≥ [\d.]+% \(sampled\)$/);
    assert.match(await client.hover(FILE, 'cut co|re'), /100,200/);
    assert.match(await client.hover(FILE, 'bist pl|ain'), /Power is sampled/);
    assert.match(await client.hover(FILE, 'scan cha|ins for'), /sampled/);
    assert.match(await client.hover(FILE, 'n|0 ='), /sampled/);
    assert.match(await until(messages), /On a sample of the clocks.*not proved.*Simulate to the end/);
    const execute = (command) =>
      client.request('workspace/executeCommand', { command, arguments: [client.uri(FILE), 'plain'] });
    await execute('bistro.emit');
    assert.match(readFileSync(path.join(client.folder, 'generated/plain/plain.html'), 'utf8'), /Power is sampled: \d/);

    await execute('bistro.simulate');
    const lenses = await until(
      () => client.lenses(FILE),
      (text) => !/sampled|Cancel/.test(text),
    );
    const [{ power, sampled_clocks, requirements }] = bistro(client.folder, 'run', FILE, '--json', '--no-emit').json()
      .schemes;
    assert.deepEqual([sampled_clocks, requirements[0].unproved], [undefined, undefined]);
    assert.match(lenses, new RegExp(`^coverage .* peak ${power.peak.toFixed(2)}% `));
    assert.deepEqual(await client.hints(FILE), [`✓ ${power.peak.toFixed(2)}%`]);
    await until(() => messages() === '');
  });

  it('is sampled by the command on request, which marks the table, JSON and JUnit', async () => {
    const folder = workspace(FILES);
    const run = (...args) => bistro(folder, 'run', FILE, '--sample-power', '--no-emit', ...args);
    const { status, stdout, stderr } = run('--junit', 'junit.xml');
    assert.equal(status, 0);
    assert.match(stdout, /≥ [\d.]+% \(sampled\) .* 1\/1 \(sampled\)\n[^]*Power is sampled/);
    assert.match(stderr, /info: plain: On a sample/);
    assert.match(readFileSync(path.join(folder, 'junit.xml'), 'utf8'), /<skipped message="On a sample/);
    const [scheme] = run('--json').json().schemes;
    assert.ok(scheme.sampled_clocks > 0 && scheme.sampled_clocks < scheme.cycles / 10);
    assert.deepEqual(scheme.requirements, [{ text: 'power.peak <= 99%', met: true, unproved: true }]);
    const { schemes } = await runSpec(path.join(folder, FILE), { samplePower: true, emit: false });
    assert.deepEqual({ ...schemes[0], seconds: 0 }, { ...scheme, seconds: 0 });
    assert.equal(run('--shard', '1/2').status, 2);
  });
});
