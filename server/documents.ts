import { existsSync } from 'node:fs';
import type { DocumentState, LangiumDocument, TextDocument } from 'langium';
import { DefaultDocumentBuilder, URI } from 'langium';
import { DefaultDocumentUpdateHandler } from 'langium/lsp';
import type {
  CancellationToken,
  DidChangeWatchedFilesParams,
  FileSystemWatcher,
  TextDocumentChangeEvent,
} from 'vscode-languageserver';
import type { Spec } from '../language/generated/ast.js';
import type { BistSharedServices } from './services.js';

export class BistDocumentBuilder extends DefaultDocumentBuilder {
  constructor(private readonly services: BistSharedServices) {
    super(services);
  }

  /** Resolves when every edit received so far is built. That takes milliseconds, since no build simulates. */
  async idle(): Promise<void> {
    const { WorkspaceManager, WorkspaceLock } = this.services.workspace;
    await WorkspaceManager.ready;
    await WorkspaceLock.read(() => undefined);
  }

  /** A request that follows hard on an edit must see that edit, and not the state that the last build left. */
  override waitUntil(state: DocumentState, cancelToken?: CancellationToken): Promise<void>;
  override waitUntil(state: DocumentState, uri?: URI, cancelToken?: CancellationToken): Promise<URI>;
  override async waitUntil(_: DocumentState, subject?: URI | CancellationToken): Promise<unknown> {
    await this.idle();
    return subject;
  }

  /** Any change in an imported file may change a plan, whether or not it touches a name. */
  protected override shouldRelink(document: LangiumDocument, changed: Set<string>): boolean {
    return changed.size > 0 && (document.parseResult.value as Partial<Spec>).imports?.length !== 0;
  }
}

export class BistDocumentUpdateHandler extends DefaultDocumentUpdateHandler {
  constructor(private readonly services: BistSharedServices) {
    super(services);
  }

  didSaveDocument({ document }: TextDocumentChangeEvent<TextDocument>): void {
    void this.generate(document.uri);
  }

  /** Edits that were not saved are gone, so the file on disk counts again. */
  didCloseDocument({ document }: TextDocumentChangeEvent<TextDocument>): void {
    const uri = URI.parse(document.uri);
    this.services.live.Sessions.close(document.uri);
    if (uri.scheme === 'file' && uri.path.endsWith('.bist') && existsSync(uri.fsPath)) {
      this.fireDocumentUpdate([uri], []);
    } else {
      this.fireDocumentUpdate([], [uri]);
    }
  }

  /** Of an open spec only the editor's text counts. */
  override didChangeWatchedFiles({ changes }: DidChangeWatchedFilesParams): void {
    const closed = changes.filter(({ uri }) => !this.services.workspace.TextDocuments.get(uri));
    if (closed.length > 0) {
      super.didChangeWatchedFiles({ changes: closed });
    }
  }

  /** Langium would watch every file, the generated ones too. */
  protected override getWatchers(): FileSystemWatcher[] {
    return [{ globPattern: '**/*.bist' }];
  }

  private async generate(uri: string): Promise<void> {
    await this.services.workspace.DocumentBuilder.idle();
    const session = this.services.live.Sessions.get(uri);
    if (session) {
      await this.services.live.Generation.onSave(session);
    }
  }
}
