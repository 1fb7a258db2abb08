import type { LangiumDocument } from 'langium';
import { CstUtils } from 'langium';
import { DefaultRenameProvider } from 'langium/lsp';
import type { RenameParams, WorkspaceEdit } from 'vscode-languageserver';
import { LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import { isBlock } from '../../language/generated/ast.js';
import { isPlainWord } from '../../language/tokens.js';
import { DECLARATIONS } from '../../language/vocabulary.js';
import type { BistServices } from '../services.js';

/** Refuses a new name that would break the spec. */
export class BistRenameProvider extends DefaultRenameProvider {
  constructor(private readonly services: BistServices) {
    super(services);
  }

  override async rename(document: LangiumDocument, params: RenameParams): Promise<WorkspaceEdit | undefined> {
    if (!isPlainWord(params.newName)) {
      refuse('A name is made of letters, digits and _, and does not start with a digit.');
    }
    const root = document.parseResult.value;
    const leaf = CstUtils.findDeclarationNodeAtOffset(root.$cstNode, document.textDocument.offsetAt(params.position));
    const [target] = leaf ? this.references.findDeclarations(leaf) : [];
    if (isBlock(target) && target.name !== params.newName) {
      const blocks = this.services.references.Imports.blocksSeenFrom(root);
      if (blocks.some((block) => block.$type === target.$type && block.name === params.newName)) {
        refuse(`Another ${DECLARATIONS[target.$type].keyword} is already named '${params.newName}'.`);
      }
    }
    return super.rename(document, params);
  }
}

function refuse(message: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, message);
}
