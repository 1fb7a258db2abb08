import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { EmptyFileSystemProvider, URI } from 'langium';
import { formatSpec } from '../../language/formatter.js';
import { createCoreServices } from '../../language/services.js';
import { ROOT } from '../support/paths.js';

const { shared, parser } = createCoreServices(new EmptyFileSystemProvider());

function format(text: string) {
  const document = shared.workspace.LangiumDocumentFactory.fromString(text, URI.file('/main.bist'));
  assert.deepEqual(document.parseResult.parserErrors, []);
  const gaps = formatSpec(document, '  ');
  return gaps.reduceRight((rest, gap) => rest.slice(0, gap.start) + gap.text + rest.slice(gap.end), text);
}

/** The words and comments of a text, in their order. */
function tokensOf(text: string) {
  const { tokens, hidden } = parser.Lexer.tokenize(text);
  return [...tokens, ...hidden].sort((a, b) => a.startOffset - b.startOffset).map((token) => token.image);
}

describe('the formatter', () => {
  it('keeps every word and comment of the examples, however they are laid out, and settles in one pass', () => {
    const folder = path.join(ROOT, 'examples');
    const specs = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.bist'));
    const words = specs.map((file) => parser.Lexer.tokenize(readFileSync(path.join(folder, file), 'utf8')).tokens);
    const gap = fc.constantFrom(
      ' ',
      ' ',
      ' ',
      '\t',
      '\n',
      '\n\n\n',
      ' // note\n',
      '\n// note\n',
      '/* a */',
      '/* a\n b */',
    );
    const property = fc.property(fc.constantFrom(...words), fc.infiniteStream(gap), (tokens, gaps) => {
      const messy = tokens.map((token) => gaps.next().value + token.image).join('');
      const tidy = format(messy);
      assert.deepEqual(tokensOf(tidy), tokensOf(messy));
      assert.equal(format(tidy), tidy);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });
});
