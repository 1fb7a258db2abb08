import type { CstNode, LangiumDocument, LangiumDocuments } from 'langium';
import type { TextEdit, WorkspaceEdit } from 'vscode-languageserver';
import type { Fix, Place } from '../../engine/circuit/problem.js';
import type { Block, Spec } from '../../language/generated/ast.js';
import { placeOf, toRange } from '../../language/places.js';
import { ITEMS } from '../../language/vocabulary.js';

/** Turns the fix of a problem at `at` into an edit. Undefined where its block is no longer there. */
export function editFor(fix: Fix, at: Place, documents: LangiumDocuments): WorkspaceEdit | undefined {
  const { file, line, column } = fix.kind === 'replace' ? at : fix.block;
  const document = documents.all.find(({ uri }) => uri.fsPath === file);
  if (!document) {
    return undefined;
  }
  const changing = (edits: TextEdit[]): WorkspaceEdit => ({ changes: { [document.textDocument.uri]: edits } });
  if (fix.kind === 'replace') {
    return changing([{ range: toRange(at), newText: fix.text }]);
  }
  const block = (document.parseResult.value as Spec).blocks.find((each) => {
    const name = placeOf(each, 'name');
    return name.line === line && name.column === column;
  });
  return block?.$cstNode && changing(rewriteItems(block, block.$cstNode, fix, document));
}

function rewriteItems(
  block: Block,
  source: CstNode,
  fix: Fix & { kind: 'items' },
  document: LangiumDocument,
): TextEdit[] {
  const text = document.textDocument.getText();
  const edit = (start: number, end: number, newText: string): TextEdit => ({
    range: { start: document.textDocument.positionAt(start), end: document.textDocument.positionAt(end) },
    newText,
  });
  const spaceBefore = (offset: number): number => text.slice(0, offset).trimEnd().length;
  const onOneLine = source.range.start.line === source.range.end.line;
  const separator = onOneLine ? '  ' : `\n${indentOf(block, document)}`;
  const items = fix.items.join(separator);
  const [first, ...others] = block.items.flatMap(
    (item) => (fix.remove.includes(ITEMS[item.$type].keyword) && item.$cstNode) || [],
  );
  if (first) {
    // The line end that closes a comment has to stay.
    const removalStart = (item: CstNode): number =>
      /\/\/.*$/.test(text.slice(0, spaceBefore(item.offset))) ? item.offset : spaceBefore(item.offset);
    return [edit(first.offset, first.end, items), ...others.map((item) => edit(removalStart(item), item.end, ''))];
  }
  if (!source.text.endsWith('}')) {
    return [edit(source.end, source.end, ` { ${items} }`)];
  }
  const end = spaceBefore(source.end - 1);
  if (onOneLine) {
    return [edit(end, source.end - 1, `${block.items.length > 0 ? separator : ' '}${items} `)];
  }
  return [edit(end, end, separator + items)];
}

function indentOf(block: Block, { textDocument }: LangiumDocument): string {
  const end = block.items.at(-1)?.$cstNode?.range.start;
  const lead = end && textDocument.getText({ start: { line: end.line, character: 0 }, end });
  return lead && lead.trim() === '' ? lead : '  ';
}
