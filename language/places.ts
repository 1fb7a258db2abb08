import path from 'node:path';
import type { AstNode, CstNode } from 'langium';
import { AstUtils, GrammarUtils } from 'langium';
import type { FileReference } from '../engine/circuit/cut-plan.js';
import type { Place } from '../engine/circuit/problem.js';
import { startOfFile } from '../engine/circuit/problem.js';
import type { Path } from './generated/ast.js';

type Range = CstNode['range'];

/** Where a node stands, or one of its properties. */
export function placeOf<T extends AstNode>(node: T, property?: keyof T & string, index?: number): Place {
  const part = property && GrammarUtils.findNodeForProperty(node.$cstNode, property, index);
  const range = (part || node.$cstNode)?.range;
  return range ? toPlace(fileOf(node), range) : startOfFile(fileOf(node));
}

export function fileOf(node: AstNode): string {
  return AstUtils.getDocument(node).uri.fsPath;
}

export function toPlace(file: string, { start, end }: Range): Place {
  return {
    file,
    line: start.line + 1,
    column: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
  };
}

export function toRange({ line, column, endLine = line, endColumn = column }: Place): Range {
  return { start: { line: line - 1, character: column - 1 }, end: { line: endLine - 1, character: endColumn - 1 } };
}

/** A path is absolute, or relative to the spec that it stands in. */
export function resolvePath(node: Path): FileReference {
  return { path: path.resolve(path.dirname(fileOf(node)), node.text ?? ''), at: placeOf(node) };
}
