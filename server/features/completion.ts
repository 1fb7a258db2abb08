import type { AstNode, CstNode, LangiumDocument } from 'langium';
import { AstUtils, GrammarAST } from 'langium';
import type { CompletionProvider, NextFeature } from 'langium/lsp';
import { findFirstFeatures, findNextFeatures } from 'langium/lsp';
import type { CompletionItem, CompletionList, CompletionParams } from 'vscode-languageserver';
import { InsertTextFormat } from 'vscode-languageserver';
import * as ast from '../../language/generated/ast.js';
import { entryOf } from '../../language/vocabulary.js';
import type { BistServices } from '../services.js';
import * as offer from './completion-items.js';
import type { Cursor } from './cursor.js';
import { readCursor } from './cursor.js';
import { cutOf } from './definition.js';
import { openCallAt } from './open-call.js';

type Element = GrammarAST.AbstractElement;

/** Asks the grammar what may come next, so a new item completes without a word here. */
export class BistCompletionProvider implements CompletionProvider {
  readonly completionOptions = { triggerCharacters: ['"', '/', '.', '(', '['] };
  private snippets = false;

  constructor(private readonly services: BistServices) {
    services.shared.lsp.LanguageServer.onInitialize(({ capabilities }) => {
      this.snippets = capabilities.textDocument?.completion?.completionItem?.snippetSupport ?? false;
    });
  }

  async getCompletion(document: LangiumDocument, params: CompletionParams): Promise<CompletionList> {
    const cursor = readCursor(document, params.position, this.services.parser.LangiumParser);
    if (!cursor) {
      return { isIncomplete: false, items: [] };
    }
    const spec = document.parseResult.value as ast.Spec;
    const next = this.nextElements(cursor);
    const offers = await Promise.all(next.map((element) => this.offersFor(element, next, cursor, spec)));
    const distinct = new Map(
      offers.flatMap((items) => items ?? []).map((item) => [`${item.kind} ${item.label}`, item]),
    );
    const items = [...distinct.values()].slice(0, offer.MOST_ITEMS);
    const isIncomplete = items.length === offer.MOST_ITEMS || offers.includes(undefined);
    return { isIncomplete, items: items.map((item) => this.finish(item, cursor)) };
  }

  private nextElements({ previous }: Cursor): Element[] {
    if (!previous) {
      const entry = this.services.Grammar.rules.filter(GrammarAST.isParserRule).filter((rule) => rule.entry);
      return findFirstFeatures(entry[0].definition).map((stack) => stack[stack.length - 1].feature);
    }
    const stack: NextFeature[] = [];
    for (let node: CstNode | undefined = previous; node; node = node.container) {
      if (node.grammarSource) {
        stack.unshift({ feature: node.grammarSource });
      }
    }
    return findNextFeatures([stack], []).map(({ feature }) => feature);
  }

  /** Nothing where they are not known yet. */
  private async offersFor(
    element: Element,
    siblings: Element[],
    cursor: Cursor,
    spec: ast.Spec,
  ): Promise<CompletionItem[] | undefined> {
    const rule = ruleOf(element);
    const blocks = this.services.references.Imports.blocksSeenFrom(spec);
    const holder = cursor.previous?.astNode ?? cursor.root;
    if (rule === 'Path') {
      // The grammar takes a path wherever it takes a value, but only some parameters do.
      const isValue = siblings.some((other) => ruleOf(other) === 'Word');
      return isValue && openCallAt(cursor)?.active?.type !== 'file' ? [] : offer.paths(cursor, spec, holder.$type);
    }
    if (rule === 'NetlistName') {
      const cut = cutAround(holder, blocks);
      const netlist = cut && (await this.services.shared.live.Netlists.atOnce(cut));
      return netlist === 'loading' ? undefined : offer.netlistNames(cursor, holder, netlist);
    }
    if (cursor.typed.startsWith('"')) {
      return [];
    }
    if (GrammarAST.isKeyword(element)) {
      return offer.keyword(element.value, rule, holder);
    }
    if (rule === 'Word') {
      return offer.values(cursor, entryOf(holder.$type)?.keyword, blocks);
    }
    if (GrammarAST.isCrossReference(element)) {
      const own = AstUtils.getContainerOfType(holder, ast.isScheme);
      const others = blocks.filter((block) => !ast.isScheme(block) || block.name !== own?.name);
      return offer.references(others, element.type.ref?.name);
    }
    if (rule === 'MetricName') {
      return offer.metrics();
    }
    return ast.isEmitItem(holder) && rule === holder.$type ? offer.emitKinds(holder.kinds) : [];
  }

  private finish({ insertText, ...item }: CompletionItem, cursor: Cursor): CompletionItem {
    const isSnippet = item.insertTextFormat === InsertTextFormat.Snippet;
    if (isSnippet && !this.snippets) {
      // A path is of no use without its quotes and folder; of any other snippet the label will do.
      const plain = insertText?.startsWith('"') ? insertText.replace(/\\(.)|\$0/g, '$1') : item.label;
      return this.finish({ ...item, insertText: plain, insertTextFormat: InsertTextFormat.PlainText }, cursor);
    }
    return { ...item, textEdit: { range: cursor.range, newText: insertText ?? item.label } };
  }
}

function ruleOf(element: Element): string {
  return AstUtils.getContainerOfType(element, GrammarAST.isParserRule)?.name ?? '';
}

/** The cut of the real document that a node of the cursor's own syntax tree speaks of. */
function cutAround(node: AstNode, blocks: ast.Block[]): ast.Cut | undefined {
  const block = AstUtils.getContainerOfType(node, ast.isBlock);
  const real = blocks.find(({ $type, name }) => $type === block?.$type && name === block.name);
  return real && cutOf(real);
}
