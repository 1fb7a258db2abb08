import type { CstNode, LangiumDocument } from 'langium';
import { AstUtils, CstUtils } from 'langium';
import * as ast from './generated/ast.js';
import { entryAround, entryOf } from './vocabulary.js';

/** New text for the white space between two offsets. */
export interface Gap {
  start: number;
  end: number;
  text: string;
}

/**
 * Lays a spec out. Only white space changes, so comments stay where they are. A block that was written on one line
 * stays so; in any other each item has a line. Blank lines, and line breaks inside a long item, are the author's.
 */
export function formatSpec(document: LangiumDocument, indent: string): Gap[] {
  const { value, lexerErrors, parserErrors } = document.parseResult;
  if (!value.$cstNode || lexerErrors.length > 0 || parserErrors.length > 0) {
    return [];
  }
  const text = value.$cstNode.root.fullText;
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  const leaves = CstUtils.flattenCst(value.$cstNode.root).toArray();
  const depths = depthsOf(leaves);
  const gaps = leaves.map((leaf, index): Gap => {
    if (index === 0) {
      return { start: 0, end: leaf.offset, text: '' };
    }
    const before = leaves[index - 1];
    const breaks = breaksBetween(before, leaf);
    const space = breaks > 0 ? lineEnd.repeat(breaks) + indent.repeat(depths[index]) : spaceBetween(before, leaf);
    return { start: before.end, end: leaf.offset, text: space };
  });
  if (leaves.length > 0) {
    gaps.push({ start: leaves[leaves.length - 1].end, end: text.length, text: lineEnd });
  }
  return gaps.filter((gap) => text.slice(gap.start, gap.end) !== gap.text);
}

function breaksBetween(before: CstNode, leaf: CstNode): number {
  const written = Math.min(leaf.range.start.line - before.range.end.line, 2);
  if (leaf.hidden) {
    return before.text === '{' ? Math.min(written, 1) : written;
  }
  if (leaf.text === '{') {
    return before.hidden ? Math.min(written, 1) : 0;
  }
  if (leaf.text === '}' || before.text === '{') {
    return isOnOneLine(leaf) ? 0 : 1;
  }
  if (startsEntry(leaf) && (ast.isSpec(leaf.astNode.$container) || !isOnOneLine(leaf))) {
    return Math.max(written, 1);
  }
  return Math.min(written, 1);
}

const NO_SPACE_BEFORE = new Set([',', '(', ')', ']', ':', '%', '^', '.']);
const NO_SPACE_AFTER = new Set(['(', '[', '^', '.']);

function spaceBetween(before: CstNode, leaf: CstNode): string {
  if (before.hidden || leaf.hidden) {
    return ' ';
  }
  if (NO_SPACE_BEFORE.has(leaf.text) || NO_SPACE_AFTER.has(before.text) || before.text + leaf.text === '{}') {
    return '';
  }
  // Two spaces set apart the items that share a line.
  return startsEntry(leaf) && before.text !== '{' ? '  ' : ' ';
}

/** How far each leaf is indented if it starts a line. A comment lines up with what follows it. */
function depthsOf(leaves: CstNode[]): number[] {
  const depths: number[] = [];
  let commentDepth = 0;
  for (let index = leaves.length - 1; index >= 0; index--) {
    const leaf = leaves[index];
    depths[index] = leaf.hidden ? commentDepth : depthOf(leaf);
    if (!leaf.hidden) {
      commentDepth = depths[index] + (['}', ']', ')'].includes(leaf.text) ? 1 : 0);
    }
  }
  return depths;
}

function depthOf(leaf: CstNode): number {
  const depth = ast.isSpec(entryAround(leaf.astNode)?.$container) ? 0 : 1;
  const continues = !startsEntry(leaf) && !['{', '}', ']', ')'].includes(leaf.text);
  return continues ? depth + 1 : depth;
}

/** Whether the leaf is the keyword that starts a declaration or an item. */
function startsEntry(leaf: CstNode): boolean {
  return entryOf(leaf.astNode.$type) !== undefined && leaf.astNode.$cstNode?.offset === leaf.offset;
}

function isOnOneLine(leaf: CstNode): boolean {
  const block = AstUtils.getContainerOfType(leaf.astNode, ast.isBlock)?.$cstNode;
  return block?.range.start.line === block?.range.end.line;
}
