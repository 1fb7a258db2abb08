import type { LangiumDocument } from 'langium';
import type { Formatter } from 'langium/lsp';
import type { DocumentFormattingParams, DocumentRangeFormattingParams, TextEdit } from 'vscode-languageserver';
import { formatSpec } from '../../language/formatter.js';

export class BistFormatter implements Formatter {
  readonly formatOnTypeOptions = undefined;

  formatDocument(document: LangiumDocument, { options }: DocumentFormattingParams): TextEdit[] {
    const text = document.textDocument;
    return formatSpec(document, options.insertSpaces ? ' '.repeat(options.tabSize) : '\t').map((gap) => ({
      range: { start: text.positionAt(gap.start), end: text.positionAt(gap.end) },
      newText: gap.text,
    }));
  }

  formatDocumentRange(document: LangiumDocument, params: DocumentRangeFormattingParams): TextEdit[] {
    const { start, end } = params.range;
    const edits = this.formatDocument(document, params);
    return edits.filter(({ range }) => range.end.line >= start.line && range.end.line <= end.line);
  }

  formatDocumentOnType(): TextEdit[] {
    return [];
  }
}
