import assert from 'node:assert/strict';
import { METHODS } from '../../engine/methods/registry.js';
import { DECLARATIONS } from '../../language/vocabulary.js';
import { LspClient } from '../support/lsp-client.js';
import { HOSTILE, NETLIST, SPEC, workspace } from './fixtures.js';

const FILE = 'main.bist';
const DECLARED = Object.values(DECLARATIONS).map(({ keyword }) => keyword);
const HEAD = SPEC.slice(0, SPEC.indexOf('bist longer'));

describe('language support', () => {
  let client;
  before(async () => {
    const files = {
      'lib/common.bist': 'misr sig\n',
      'user.bist': 'import "main.bist"\nbist more extends plain { generator prpg }',
    };
    const capabilities = { textDocument: { completion: { completionItem: { snippetSupport: true } } } };
    client = await LspClient.start(workspace(files), { capabilities });
  });
  beforeEach(() => client.type(FILE, SPEC));
  after(() => client.stop());

  /** Asks at the ‸ in a text. */
  function askAt(feature, marked, params = {}) {
    const lines = marked.slice(0, marked.indexOf('‸')).split('\n');
    client.type(FILE, marked.replace('‸', ''));
    return client.ask(feature, FILE, {
      position: { line: lines.length - 1, character: lines.at(-1).length },
      ...params,
    });
  }

  describe('completion', () => {
    const cases = [
      ['‸', DECLARED],
      ['bist b ‸', ['extends', ...DECLARED]],
      ['bist b extends ‸', ['plain']],
      ['lfsr p { width 8 s‸ }', ['polynomial', 'seed', 'form']],
      ['lfsr p { form ‸ }', ['external', 'internal']],
      ['lfsr ‸', []],
      ['scan s for ‸', ['core']],
      ['bist b {\n  cut ‸\n  patterns 5\n}', ['core']],
      ['import "lib/common.bist" bist b { compactor ‸ }', ['sig']],
      ['bist b {\n  patterns\n  oops ! \n  scan ‸\n}', ['chains']],
      ['bist b { require coverage ‸ }', ['<=', '>=', '<', '>']],
      ['bist b { require area <= 5% of ‸ }', ['plain']],
      ['bist b { faults stuck_at(‸) }', ['true', 'false', 'collapse:']],
      ['bist b { faults stuck_at(collapse: ‸ }', ['true', 'false']],
      ['scan s for core { chain c = [a1, a‸] }', ['a0', 'a2', 'a3', 'a4', 'a5', 'a6', 'a7', 'a8', 'a9', 'rare']],
      ['bist b extends plain { testpoints [observe ne‸] }', ['never']],
      ['cut d from "‸"', ['core.bench', 'lib/']],
      ['import "lib/‸"', ['common.bist']],
      ['// ‸', []],
      ['/* bist b {\n ‸ */', []],
    ];
    for (const [marked, labels] of cases) {
      it(JSON.stringify(marked), async () => {
        const { items } = await askAt('completion', HEAD + marked);
        assert.deepEqual(items.map((item) => item.label).sort(), labels.toSorted());
      });
    }

    async function itemAt(marked, label) {
      return (await askAt('completion', HEAD + marked)).items.find((item) => item.label === label);
    }

    it('offers every method of the registry where it belongs, with its help', async () => {
      for (const { name, slot, summary } of METHODS.filter(({ slot }) => slot === 'generator' || slot === 'faults')) {
        assert.equal((await itemAt(`bist b { ${slot} ‸ }`, name))?.detail, summary);
      }
      assert.ok(await itemAt('bist b { generator ‸ }', 'prpg'));
    });

    it('offers items after a finished one, and what can be emitted', async () => {
      assert.ok(await itemAt('bist b { generator prpg\n ‸ }', 'patterns'));
      assert.ok(await itemAt('bist b { emit verilog, ‸ }', 'report'));
      assert.ok(!(await itemAt('bist b { emit verilog, ‸ }', 'verilog')));
    });

    it('replaces the whole of a dotted metric, and quotes a signal that needs it', async () => {
      client.apply(FILE, [(await itemAt('bist b { require power.p‸ }', 'power.peak')).textEdit]);
      assert.match(client.textOf(FILE), /require power\.peak }$/);
      for (const marked of ['scan s for core { chain c = [‸] }', 'scan s for core { chain c = ["-‸"] }']) {
        client.apply(FILE, [(await itemAt(marked, HOSTILE)).textEdit]);
        assert.ok(client.textOf(FILE).endsWith(`["${HOSTILE}"] }`));
      }
    });

    it('writes a block as a snippet', async () => {
      assert.match((await itemAt('‸', 'lfsr')).textEdit.newText, /^lfsr \$\{1:prpg\} \{/);
    });
  });

  it('shows the parameters of the call being typed', async () => {
    const help = await askAt('signatureHelp', `${HEAD}bist b { faults stuck_at(coll‸`);
    const { label, parameters } = help.signatures[0];
    assert.equal(label.slice(...parameters[help.activeParameter].label), 'collapse: true');
    assert.equal(await askAt('signatureHelp', `${HEAD}bist b { faults stuck_at() ‸`), null);
  });

  it('goes from a name to its block, from a path to its file and from a signal to its line', async () => {
    async function target(marked) {
      const [link] = await client.ask('definition', FILE, { position: client.positionOf(FILE, marked) });
      return [link.targetUri, link.targetSelectionRange.start.line];
    }
    assert.deepEqual(await target('generator pr|pg'), [client.uri(FILE), 3]);
    assert.deepEqual(await target('"core|.bench'), [client.uri('core.bench'), 0]);
    assert.deepEqual(await target('[q|0'), [client.uri('core.bench'), NETLIST.split('\n').indexOf('q0 = DFF(d0)')]);
  });

  it('finds and renames the uses of a block in other files too', async () => {
    const position = client.positionOf(FILE, 'lfsr p|rpg');
    const uses = await client.ask('references', FILE, { position, context: { includeDeclaration: false } });
    assert.deepEqual(uses.map(({ uri }) => uri).sort(), [client.uri(FILE), client.uri('user.bist')]);
    const { changes } = await client.ask('rename', FILE, { position, newName: 'seed' });
    assert.equal(changes[client.uri('user.bist')].length, 1);
    client.apply(FILE, changes[client.uri(FILE)]);
    assert.equal(client.textOf(FILE), SPEC.replaceAll('prpg', 'seed'));
  });

  it('refuses a new name that is taken or is no name', async () => {
    const position = client.positionOf(FILE, 'bist l|onger');
    await assert.rejects(client.ask('rename', FILE, { position, newName: 'plain' }), /already named/);
    await assert.rejects(client.ask('rename', FILE, { position, newName: '2 x' }), /letters, digits/);
  });

  it('outlines and folds the blocks', async () => {
    const symbols = await client.ask('documentSymbol', FILE);
    assert.deepEqual(
      symbols.map(({ detail, name, children }) => [detail, name, ...children.map((child) => child.name)].join(' ')),
      ['cut core', 'lfsr prpg', 'scan chains first', 'bist plain coverage >= 50%', 'bist longer power.peak <= 20%'],
    );
    const folds = await client.ask('foldingRange', FILE);
    assert.deepEqual(
      folds.map((fold) => fold.startLine),
      [3, 8, 12, 20],
    );
  });

  it('colours a keyword that is used as a name like a name', async () => {
    const text = 'cut top from "core.bench" { reset reset active low } bist b { faults stuck_at(collapse: true) }';
    client.type(FILE, text);
    const { data } = await client.ask('semanticTokens/full', FILE);
    const legend = client.server.semanticTokensProvider.legend.tokenTypes;
    const words = [];
    for (let index = 0, column = 0; index < data.length; index += 5) {
      column += data[index + 1];
      words.push(`${text.slice(column, column + data[index + 2])}:${legend[data[index + 3]]}`);
    }
    assert.equal(
      words.join(' '),
      'top:type reset:variable low:enumMember b:type stuck_at:function collapse:parameter true:enumMember',
    );
  });

  describe('formatting', () => {
    async function format(text) {
      client.type(FILE, text);
      client.apply(FILE, await client.ask('formatting', FILE, { options: { tabSize: 2, insertSpaces: true } }));
      return client.textOf(FILE);
    }

    it('leaves a tidy spec, and a broken one, alone', async () => {
      assert.equal(await format(SPEC), SPEC);
      assert.equal(await format('bist   b {  cut'), 'bist   b {  cut');
    });

    it('tidies a spec and keeps its comments', async () => {
      const messy = `\n // head\ncut c from "core.bench" lfsr p{polynomial x ^ 4+x+1 seed 1}\n\n\n
scan s for c { chain k=[ a0 ,\na1 // why\n] }\nbist b\n{ cut c /* here */ faults stuck_at ( collapse : false )\n\n
        // a note\nrequire power . peak<=5 % // too low\n// last\n\n}  misr m { }`;
      const tidy = `// head\ncut c from "core.bench"\nlfsr p { polynomial x^4 + x + 1  seed 1 }\n
scan s for c {\n  chain k = [a0,\n    a1 // why\n  ]\n}\nbist b {\n  cut c /* here */\n  faults stuck_at(collapse: false)\n
  // a note\n  require power.peak <= 5% // too low\n  // last\n}\nmisr m {}\n`;
      assert.equal(await format(messy), tidy);
      assert.equal(await format(tidy), tidy);
      assert.equal(await format(messy.replaceAll('\n', '\r\n')), tidy.replaceAll('\n', '\r\n'));
    });
  });

  it('answers every request at every stage of typing a spec', async () => {
    const text = `import "lib/common.bist"\n${SPEC.replace('patterns 100', 'faults stuck_at(collapse: true) emit report to "x"')}`;
    const options = { tabSize: 2, insertSpaces: true };
    const cuts = [...text.matchAll(/\w+|\S/g)].map((token) => [token.index, token.index + token[0].length]);
    for (const [start, end] of cuts) {
      for (const marked of [`${text.slice(0, end)}‸`, `${text.slice(0, start)}‸${text.slice(end)}`]) {
        await askAt('completion', marked);
        const lines = marked.slice(0, marked.indexOf('‸')).split('\n');
        const position = { line: lines.length - 1, character: Math.max(0, lines.at(-1).length - 2) };
        const params = { position, range: { start: position, end: position }, options, context: { diagnostics: [] } };
        const features = [
          'hover',
          'definition',
          'signatureHelp',
          'documentSymbol',
          'foldingRange',
          'formatting',
          'codeLens',
          'inlayHint',
          'codeAction',
          'semanticTokens/full',
          'documentHighlight',
        ];
        await Promise.all(
          features.map((feature) =>
            client.ask(feature, FILE, params).catch((error) => assert.fail(`${feature} at ${marked}: ${error}`)),
          ),
        );
      }
    }
    assert.deepEqual(
      client.log.filter((line) => /error/i.test(line)),
      [],
    );
  });
});
