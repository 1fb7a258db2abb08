import type { AstNode, AstNodeDescription, LangiumDocument } from 'langium';
import { GrammarUtils, isAstNode } from 'langium';
import type { DocumentSymbolProvider } from 'langium/lsp';
import { DefaultNodeKindProvider } from 'langium/lsp';
import type { DocumentSymbol } from 'vscode-languageserver';
import { SymbolKind } from 'vscode-languageserver';
import * as ast from '../../language/generated/ast.js';
import { requirementText } from '../../language/lower/requirement.js';
import { entryOf } from '../../language/vocabulary.js';

/** The blocks of a spec, with their chains and requirements under them. */
export class BistOutlineProvider implements DocumentSymbolProvider {
  getSymbols(document: LangiumDocument): DocumentSymbol[] {
    const { blocks } = document.parseResult.value as ast.Spec;
    return blocks.flatMap((block) => symbolOf(block, block.name, block.items.flatMap(symbolOfItem)));
  }
}

/** Gives the search for symbols in the workspace the outline's icons. */
export class BistNodeKindProvider extends DefaultNodeKindProvider {
  override getSymbolKind(node: AstNode | AstNodeDescription): SymbolKind {
    return kindOf(isAstNode(node) ? node.$type : node.type);
  }
}

function symbolOfItem(item: AstNode): DocumentSymbol[] {
  if (ast.isRequireItem(item) && item.limit) {
    return symbolOf(item, requirementText(item));
  }
  return ast.isChainItem(item) ? symbolOf(item, item.name) : [];
}

function symbolOf(node: AstNode, name: string | undefined, children?: DocumentSymbol[]): DocumentSymbol[] {
  if (!name || !node.$cstNode) {
    return [];
  }
  const { range } = node.$cstNode;
  const selectionRange = GrammarUtils.findNodeForProperty(node.$cstNode, 'name')?.range ?? range;
  return [{ name, detail: entryOf(node.$type)?.keyword, kind: kindOf(node.$type), range, selectionRange, children }];
}

function kindOf(type: string): SymbolKind {
  const kinds: Record<string, SymbolKind> = {
    Cut: SymbolKind.Module,
    Scan: SymbolKind.Struct,
    Supply: SymbolKind.Struct,
    Scheme: SymbolKind.Class,
    ChainItem: SymbolKind.Array,
    RequireItem: SymbolKind.Property,
  };
  return kinds[type] ?? SymbolKind.Variable;
}
