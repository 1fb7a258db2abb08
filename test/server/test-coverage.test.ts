import assert from 'node:assert/strict';
import { range } from '../../engine/math/bits.js';
import { until } from '../support/until.js';
import { servers } from './fixtures.js';

const FILE = 'main.bist';

describe('test_coverage in the editor', () => {
  const start = servers();

  it('is worked out once a requirement asks for it, on a scheme too large to get it unasked', async () => {
    const gates = range(6000).map((gate) => `x${gate + 1} = XOR(x${gate}, a)`);
    const netlist = ['INPUT(a)', 'INPUT(x0)', 'OUTPUT(x6000)', ...gates].join('\n');
    const spec = (line) => `cut c from "large.bench"\nbist b { cut c patterns 2 ${line} }`;
    const client = await start({ 'large.bench': netlist, [FILE]: spec('') });
    const messages = () =>
      client
        .diagnostics(FILE)
        .map(({ message }) => message)
        .join('\n');
    client.type(FILE);
    await client.finished(FILE);
    client.type(FILE, spec('require test_coverage >= 100%'));
    assert.ok(await until(messages, (text) => /test_coverage is [\d.]+% but must be at least 100/.test(text)));
  });
});
