import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { until } from '../support/until.js';
import { HOSTILE, NETLIST, servers, SPEC } from './fixtures.js';

const FILE = 'main.bist';

const actionsAt = (client, text) =>
  client.ask('codeAction', FILE, { range: client.rangeOf(FILE, text), context: { diagnostics: [] } });

async function applyFix(client, text, title) {
  const actions = await actionsAt(client, text);
  const action = actions.find((each) => title.test(each.title));
  assert.ok(action, actions.map((each) => each.title).join('\n'));
  client.apply(FILE, action.edit.changes[client.uri(FILE)]);
}

describe('quick fixes', () => {
  const start = servers();
  const sound = SPEC.replace('  require power.peak <= 20%\n', '');

  it('mend a polynomial, a seed, a word and missing chains', async () => {
    const client = await start();
    const mistakes = [
      ['x^20 + x^3 + 1', 'x^20 + 1', 'x^20 + 1', /Take the primitive polynomial/],
      ['0xACE1', '0', 'seed 0', /Take the seed/],
      ['0xACE1', '0xFFFFFF', 'seed 0', /Take the seed 0xFFFFF$/],
      ['patterns 100', 'pattrens 100', 'pattrens', /Change to patterns/],
      [`, "${HOSTILE}"]`, '] // the rest is missing', 'scan chains for', /Add a chain/],
      [`{\n  chain first = [q0, "${HOSTILE}"]\n}`, '{ chain first = [q0] }', 'scan chains for', /Add a chain/],
    ];
    for (const [right, wrong, line, title] of mistakes) {
      client.type(FILE, sound.replace(right, wrong));
      await applyFix(client, line, title);
      await client.finished(FILE);
      await until(
        () => client.diagnostics(FILE),
        (found) => found.length === 0,
      );
    }
  });

  it('add an item to a block of any shape', async () => {
    const client = await start();
    const shapes = [
      ['bist b', 'bist b { cut c }'],
      ['bist b {}', 'bist b { cut c }'],
      ['bist b { patterns 5 }', 'bist b { patterns 5  cut c }'],
      ['bist b {\n\tpatterns 5 // few\n}', 'bist b {\n\tpatterns 5 // few\n\tcut c\n}'],
    ];
    for (const [before, after] of shapes) {
      client.type(FILE, `cut c from "core.bench"\n${before}`);
      await applyFix(client, 'bist b', /Add cut c/);
      assert.equal(client.textOf(FILE), `cut c from "core.bench"\n${after}`);
    }
  });

  it('find the count that meets the coverage asked, beyond the patterns simulated so far', async () => {
    const client = await start({ [FILE]: sound.replace('>= 50%', '>= 80%') });
    client.type(FILE);
    await client.finished(FILE);
    assert.match((await client.hints(FILE))[0], /^✗/);
    await applyFix(client, 'require coverage', /^Set the patterns of plain to [\d,]+, which meets coverage >= 80%/);
    await client.finished(FILE);
    assert.match((await client.hints(FILE))[0], /^✓/);
    const [item, count] = /patterns (\d+)/.exec(client.textOf(FILE));
    client.replace(FILE, item, `patterns ${count - 1}`);
    await client.finished(FILE);
    assert.match((await client.hints(FILE))[0], /^✗/);
  });

  it('cut a test after the last pattern that detects a fault', async () => {
    const client = await start({ [FILE]: sound });
    client.type(FILE);
    await client.finished(FILE);
    const before = await client.hints(FILE);
    await applyFix(client, 'patterns 20_000', /^Cut the patterns of longer/);
    await client.finished(FILE);
    assert.doesNotMatch(client.textOf(FILE), /20_000/);
    assert.deepEqual(await client.hints(FILE), before);
    assert.ok(!(await actionsAt(client, 'bist longer')).some(({ title }) => title.startsWith('Cut')));
  });

  it('say so where no count is found', async () => {
    const capabilities = { textDocument: { codeAction: { disabledSupport: true } } };
    const client = await start({ [FILE]: sound.replace('>= 50%', '>= 100%') }, { capabilities });
    client.type(FILE);
    await client.finished(FILE);
    const [action] = await actionsAt(client, 'bist plain');
    assert.match(action.disabled.reason, /patterns reach only [\d.]+%/);
  });
});

describe('generated files', () => {
  const start = servers();
  const generated = (client, ...parts) => path.join(client.folder, 'generated', ...parts);
  const emit = (client, ...args) =>
    client.request('workspace/executeCommand', { command: 'bistro.emit', arguments: [client.uri(FILE), ...args] });
  const lastMessage = (client) =>
    client.received.findLast(({ method }) => method === 'window/showMessage').params.message;

  async function save(client) {
    client.received.length = 0;
    client.save(FILE);
    await until(() => client.received.some(({ method }) => method === 'bistro/generated'));
  }

  it('are written on save for a client that sends no settings, from the text that was saved', async () => {
    const client = await start();
    client.type(FILE);
    client.replace(FILE, 'patterns 100', 'patterns 17');
    await save(client);
    assert.deepEqual(readdirSync(generated(client, 'plain')), [
      'plain.pat',
      'plain_bist.v',
      'plain_cut.v',
      'plain_tb.v',
    ]);
    assert.equal(readFileSync(generated(client, 'plain', 'plain.pat'), 'utf8').match(/^ *\d+:/gm).length, 17);
  });

  it('stay as they were when the spec has errors', async () => {
    const client = await start();
    client.type(FILE);
    await save(client);
    const before = readFileSync(generated(client, 'plain', 'plain_bist.v'));
    for (const mistake of ['lfsr zero { seed 0 }', 'cut gone from "gone.v"']) {
      client.type(FILE, SPEC.replace('patterns 100', 'patterns 5') + mistake);
      client.save(FILE);
      assert.deepEqual(await emit(client), []);
      assert.match(lastMessage(client), /has errors/);
    }
    assert.deepEqual(readFileSync(generated(client, 'plain', 'plain_bist.v')), before);
  });

  it('are written by the code actions alone where generate-on-save is off', async () => {
    const client = await start({}, { initializationOptions: { generateOnSave: false } });
    client.type(FILE);
    client.save(FILE);
    await client.finished(FILE);
    const { command } = (await actionsAt(client, 'cut core\n')).find(({ title }) => title === 'Emit vectors for plain');
    await client.request('workspace/executeCommand', command);
    assert.deepEqual(readdirSync(generated(client), { recursive: true }), ['plain', path.join('plain', 'plain.pat')]);
  });

  it('are not written in a workspace that is not trusted, until it is', async () => {
    const client = await start({}, { initializationOptions: { trusted: false } });
    client.type(FILE);
    client.save(FILE);
    await client.finished(FILE);
    await emit(client, 'plain', ['verilog', 'report']);
    assert.match(lastMessage(client), /not trusted/);
    assert.ok(!existsSync(generated(client)));
    client.notify('bistro/trustGranted', {});
    await save(client);
    assert.ok(existsSync(generated(client, 'plain', 'plain_bist.v')));
  });

  it("go neither outside the workspace nor over the user's own file", async () => {
    const client = await start({ [FILE]: SPEC.replace('patterns 20_000', 'emit verilog to "../outside"') });
    mkdirSync(generated(client, 'plain'), { recursive: true });
    writeFileSync(generated(client, 'plain', 'plain_bist.v'), 'mine');
    client.type(FILE);
    client.save(FILE);
    await until(
      () =>
        client.diagnostics(FILE).filter(({ message }) => /lies outside|not generated by Bistro/.test(message))
          .length === 2,
    );
    assert.equal(readFileSync(generated(client, 'plain', 'plain_bist.v'), 'utf8'), 'mine');
    assert.ok(!existsSync(path.join(client.folder, '../outside')));
  });
});

describe("Bistro's own requests", () => {
  const start = servers();

  it('mark each undetected fault on its line in the netlist', async () => {
    const client = await start();
    client.type(FILE);
    await client.finished(FILE);
    const marks = () => client.request('bistro/faultMarks', { uri: client.uri(FILE), scheme: 'longer' });
    const { old, files } = await until(marks, (found) => JSON.stringify(found).includes('redundant'));
    assert.deepEqual([old, files.map(({ uri }) => uri)], [false, [client.uri('core.bench')]]);
    const marked = files[0].lines.map(({ line, faults }) => [NETLIST.split('\n')[line].split(' ')[0], faults]);
    assert.deepEqual(marked, [
      [HOSTILE, [`${HOSTILE} /0 (redundant)`, `${HOSTILE} /1 (redundant)`]],
      ['never', ['never /0 (redundant)']],
    ]);
  });

  it('write a first spec that runs', async () => {
    const client = await start();
    const { uri, text } = await client.request('bistro/starterSpec', { netlist: client.uri('core.bench') });
    assert.equal(uri, client.uri('core.bist'));
    client.type('core.bist', text);
    assert.match(await client.finished('core.bist'), /^coverage/);
    await assert.rejects(
      client.request('bistro/starterSpec', { netlist: client.uri('gone.bench') }),
      /gone\.bench:1:1/,
    );
  });
});
