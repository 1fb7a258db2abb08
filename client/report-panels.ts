import path from 'node:path';
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { PageRequest, PageUpdate } from '../engine/emit/report-data.js';
import { reportPage } from '../engine/emit/report-page.js';
import { GetReport } from '../server/protocol.js';
import { activeSpec, mayWrite } from './active-spec.js';

interface View {
  panel: vscode.WebviewPanel;
  /** The netlists of the report in view. The page names one by its number, so it can open no other file. */
  files: string[];
  /** The scheme to bring to the front with the next update. */
  select?: string;
  /** The page has loaded, and listens. */
  ready: boolean;
  /** Results have changed since the page last got them. */
  behind: boolean;
}

/** One live report for each spec. */
export class ReportPanels implements vscode.Disposable {
  private readonly views = new Map<string, View>();

  constructor(
    private readonly client: LanguageClient,
    private readonly extension: vscode.Uri,
  ) {}

  async show(spec: unknown, scheme: unknown): Promise<void> {
    const uri = activeSpec(spec);
    if (uri) {
      const view = this.views.get(uri) ?? this.open(uri);
      view.select = typeof scheme === 'string' ? scheme : undefined;
      view.panel.reveal(undefined, true);
      await this.refresh(uri);
    }
  }

  async refresh(uri: string): Promise<void> {
    const view = this.views.get(uri);
    if (view) {
      view.behind = true;
      await this.catchUp(uri, view);
    }
  }

  dispose(): void {
    this.views.forEach(({ panel }) => void panel.dispose());
  }

  private open(uri: string): View {
    const title = `Report: ${path.posix.basename(vscode.Uri.parse(uri).path)}`;
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const options = { enableScripts: true, localResourceRoots: [], retainContextWhenHidden: true };
    const panel = vscode.window.createWebviewPanel('bistro.report', title, beside, options);
    const view: View = { panel, files: [], ready: false, behind: true };
    panel.iconPath = vscode.Uri.joinPath(this.extension, 'media/icon.svg');
    panel.webview.html = reportPage();
    panel.webview.onDidReceiveMessage((request: PageRequest) => this.answer(request, uri, view));
    panel.onDidChangeViewState(() => this.catchUp(uri, view));
    panel.onDidDispose(() => this.views.delete(uri));
    this.views.set(uri, view);
    return view;
  }

  /** A report can be megabytes, so it is fetched only for a page in view. */
  private async catchUp(uri: string, view: View): Promise<void> {
    if (!view.ready || !view.behind || !view.panel.visible) {
      return;
    }
    view.behind = false;
    const report = await this.client.sendRequest(GetReport, { uri });
    if (report && this.views.get(uri) === view) {
      const update: PageUpdate = { report, select: view.select };
      view.files = report.files;
      view.select = undefined;
      await view.panel.webview.postMessage(update);
    }
  }

  private async answer(request: PageRequest, uri: string, view: View): Promise<void> {
    if (request.kind === 'ready') {
      view.ready = true;
      await this.refresh(uri);
    } else if (request.kind === 'open') {
      const selection = new vscode.Range(request.line - 1, 0, request.line - 1, 0);
      const viewColumn =
        view.panel.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
      await vscode.window.showTextDocument(vscode.Uri.file(view.files[request.file]), {
        selection,
        viewColumn,
        preview: false,
      });
    } else if (mayWrite()) {
      const defaultUri = vscode.Uri.joinPath(vscode.Uri.parse(uri), '..', path.basename(request.name));
      const target = await vscode.window.showSaveDialog({ defaultUri, filters: { CSV: ['csv'] } });
      if (target) {
        await vscode.workspace.fs.writeFile(target, Buffer.from(request.text));
      }
    }
  }
}
