import type { ChildProcess } from 'node:child_process';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { URI } from 'langium';
import type {
  ClientCapabilities,
  CodeLens,
  Diagnostic,
  InitializeResult,
  InlayHint,
  Position,
  ProtocolConnection,
  Range,
  ServerCapabilities,
  TextEdit,
} from 'vscode-languageserver/node.js';
import lsp from 'vscode-languageserver/node.js';
import { COMMAND } from './paths.js';
import { until } from './until.js';

export interface ClientOptions {
  capabilities?: ClientCapabilities;
  initializationOptions?: object;
}

/** A small editor that talks to the built `bistro lsp --stdio`. Unless told otherwise it sends no settings. */
export class LspClient {
  readonly log: string[] = [];
  /** The notifications and requests that the server has sent, other than diagnostics and the log. */
  readonly received: { method: string; params: unknown }[] = [];
  readonly process: ChildProcess;
  /** What the server has said that it can do. */
  server: ServerCapabilities = {};
  private readonly connection: ProtocolConnection;
  private readonly published = new Map<string, Diagnostic[]>();
  private readonly texts = new Map<string, string>();
  private version = 0;

  private constructor(readonly folder: string) {
    const server = spawn(process.execPath, [COMMAND, 'lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
    const connection = lsp.createMessageConnection(server.stdout, server.stdin);
    connection.onRequest((method, params) => void this.received.push({ method, params }));
    connection.onNotification((method, params) => void this.received.push({ method, params }));
    connection.onUnhandledProgress((params) => this.received.push({ method: '$/progress', params }));
    connection.onNotification(lsp.LogMessageNotification.type, ({ message }) => void this.log.push(message));
    connection.onNotification(
      lsp.PublishDiagnosticsNotification.type,
      ({ uri, diagnostics }) => void this.published.set(uri, diagnostics),
    );
    connection.listen();
    this.process = server;
    this.connection = connection;
  }

  static async start(
    folder: string,
    { capabilities = {}, initializationOptions }: ClientOptions = {},
  ): Promise<LspClient> {
    const client = new LspClient(folder);
    const workspaceFolders = [{ name: 'test', uri: client.uri('.') }];
    const answer = await client.request<InitializeResult>('initialize', {
      processId: null,
      rootUri: null,
      workspaceFolders,
      capabilities,
      initializationOptions,
    });
    client.server = answer.capabilities;
    client.notify('initialized', {});
    return client;
  }

  async stop(): Promise<void> {
    const exited = once(this.process, 'exit');
    await this.connection.sendRequest('shutdown');
    await this.connection.sendNotification('exit');
    await exited;
    this.connection.dispose();
  }

  /** A file of the workspace; or any URI, as it is. */
  uri(file: string): string {
    return /^\w\w+:/.test(file) ? file : URI.file(path.resolve(this.folder, file)).toString();
  }

  request<T>(method: string, params: object): Promise<T> {
    return this.connection.sendRequest<T>(method, params);
  }

  notify(method: string, params: object): void {
    void this.connection.sendNotification(method, params);
  }

  /** Sends `textDocument/FEATURE` about a file. */
  ask<T>(feature: string, file: string, params: object = {}): Promise<T> {
    return this.request<T>(`textDocument/${feature}`, { textDocument: { uri: this.uri(file) }, ...params });
  }

  /** Opens a file, or edits it if it is open. */
  type(file: string, text = readFileSync(path.resolve(this.folder, file), 'utf8')): void {
    const textDocument = { uri: this.uri(file), version: ++this.version };
    if (this.texts.has(file)) {
      this.notify('textDocument/didChange', { textDocument, contentChanges: [{ text }] });
    } else {
      this.notify('textDocument/didOpen', { textDocument: { ...textDocument, languageId: 'bist', text } });
    }
    this.texts.set(file, text);
  }

  replace(file: string, old: string, text: string): void {
    this.positionOf(file, old);
    this.type(
      file,
      this.textOf(file).replace(old, () => text),
    );
  }

  apply(file: string, edits: TextEdit[]): void {
    const lines = this.textOf(file).split('\n');
    const offset = ({ line, character }: Position): number => lines.slice(0, line).join('').length + line + character;
    let text = this.textOf(file);
    for (const { range, newText } of edits.toSorted((a, b) => offset(b.range.start) - offset(a.range.start))) {
      text = text.slice(0, offset(range.start)) + newText + text.slice(offset(range.end));
    }
    this.type(file, text);
  }

  save(file: string): void {
    writeFileSync(path.resolve(this.folder, file), this.textOf(file));
    this.notify('textDocument/didSave', { textDocument: { uri: this.uri(file) } });
  }

  close(file: string): void {
    this.texts.delete(file);
    this.notify('textDocument/didClose', { textDocument: { uri: this.uri(file) } });
  }

  textOf(file: string): string {
    return this.texts.get(file) ?? '';
  }

  /** Where some text starts, or where the `|` in it stands. */
  positionOf(file: string, marked: string): Position {
    const start = this.textOf(file).indexOf(marked.replace('|', ''));
    if (start < 0) {
      throw new Error(`${file} does not hold ${marked}`);
    }
    const lines = this.textOf(file)
      .slice(0, start + Math.max(0, marked.indexOf('|')))
      .split('\n');
    return { line: lines.length - 1, character: lines[lines.length - 1].length };
  }

  rangeOf(file: string, text: string): Range {
    return { start: this.positionOf(file, text), end: this.positionOf(file, `${text}|`) };
  }

  diagnostics(file: string): Diagnostic[] {
    return this.published.get(this.uri(file)) ?? [];
  }

  /** The titles of all code lenses, in one line. */
  async lenses(file: string): Promise<string> {
    return (await this.ask<CodeLens[]>('codeLens', file)).map((lens) => lens.command?.title).join(' | ');
  }

  async hints(file: string): Promise<string[]> {
    const range = { start: { line: 0, character: 0 }, end: { line: 9999, character: 0 } };
    return (await this.ask<InlayHint[]>('inlayHint', file, { range })).map((hint) => hint.label as string);
  }

  async hover(file: string, marked: string): Promise<string> {
    const position = this.positionOf(file, marked);
    return (await this.ask<{ contents: { value: string } } | null>('hover', file, { position }))?.contents.value ?? '';
  }

  /** Waits until every scheme has all its figures and none is old, and returns the lenses. */
  finished(file: string): Promise<string> {
    return until(
      () => this.lenses(file),
      (lenses) =>
        lenses
          .split('Report')
          .slice(0, -1)
          .every((scheme) => scheme.includes('peak')) && /^(?!.*(old|Cancel)).+/.test(lenses),
    );
  }

  /** The process that the server simulates in at present. */
  get simulatorId(): number {
    return Number(this.log.findLast((line) => line.includes('in process'))?.match(/\d+/)?.[0]);
  }
}
