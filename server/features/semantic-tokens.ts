import type { AstNode, CstNode } from 'langium';
import { CstUtils, GrammarAST, GrammarUtils, isLeafCstNode } from 'langium';
import type { SemanticTokenAcceptor } from 'langium/lsp';
import { AbstractSemanticTokenProvider } from 'langium/lsp';
import { SemanticTokenModifiers, SemanticTokenTypes } from 'vscode-languageserver';
import { expectsRegister, slotOf } from '../../language/calls.js';
import * as ast from '../../language/generated/ast.js';
import { isBlockType } from '../../language/vocabulary.js';

/** Colours each word by its part in the spec, which the TextMate grammar cannot: a keyword may also be a name. */
export class BistSemanticTokenProvider extends AbstractSemanticTokenProvider {
  protected override highlightElement(node: AstNode, accept: SemanticTokenAcceptor): 'prune' {
    const leaves = node.$cstNode ? CstUtils.streamCst(node.$cstNode).filter(isLeafCstNode) : [];
    for (const leaf of leaves) {
      const type = leaf.hidden ? undefined : typeOf(leaf);
      if (type) {
        const modifier = propertyOf(leaf) === 'name' ? SemanticTokenModifiers.declaration : [];
        accept({ cst: leaf, type, modifier });
      }
    }
    return 'prune';
  }
}

function typeOf(leaf: CstNode): SemanticTokenTypes | undefined {
  const node = leaf.astNode;
  const source = leaf.grammarSource;
  if (ast.isNumeral(node) || (ast.isTerm(node) && leaf.text === 'x') || leaf.text === '%') {
    return SemanticTokenTypes.number;
  }
  if (GrammarAST.isKeyword(source)) {
    const isChoice = propertyOf(leaf) !== undefined && /^\w/.test(leaf.text);
    return isChoice ? SemanticTokenTypes.enumMember : undefined;
  }
  if (ast.isWord(node)) {
    return typeOfWord(node);
  }
  if (GrammarAST.isCrossReference(source) || isBlockType(node.$type)) {
    return SemanticTokenTypes.type;
  }
  return leaf.text.startsWith('"') ? undefined : TYPE_BY_NODE[node.$type];
}

const TYPE_BY_NODE: Record<string, SemanticTokenTypes | undefined> = {
  MethodCall: SemanticTokenTypes.function,
  MethodArgument: SemanticTokenTypes.parameter,
  RequireItem: SemanticTokenTypes.property,
  EmitItem: SemanticTokenTypes.enumMember,
  NetlistName: SemanticTokenTypes.variable,
  ChainItem: SemanticTokenTypes.type,
};

function typeOfWord(word: ast.Word): SemanticTokenTypes {
  if (expectsRegister(word)) {
    return SemanticTokenTypes.type;
  }
  return slotOf(word) ? SemanticTokenTypes.function : SemanticTokenTypes.enumMember;
}

function propertyOf(leaf: CstNode): string | undefined {
  return GrammarUtils.findAssignment(leaf)?.feature;
}
