import * as vscode from 'vscode';
import { frontPage } from '../engine/emit/report-page.js';
import type { FrontRequest, FrontView } from '../engine/explore/view.js';
import { COMMANDS } from '../server/protocol.js';

/** One plot for each spec, of its latest search. */
export class FrontPanels implements vscode.Disposable {
  private readonly panels = new Map<string, vscode.WebviewPanel>();
  private readonly fronts = new Map<string, FrontView>();

  constructor(private readonly extension: vscode.Uri) {}

  /** A plot comes into view when its search starts and when it ends, so closing it in between loses nothing. */
  async update(uri: string, front: FrontView): Promise<void> {
    const starts = front.running && front.points.length === 0;
    const ends = !front.running && this.fronts.get(uri)?.running;
    this.fronts.set(uri, front);
    if (starts || ends) {
      const panel = this.panels.get(uri) ?? this.open(uri);
      panel.title = `Schemes for ${front.scheme}`;
      panel.reveal(undefined, true);
    }
    await this.panels.get(uri)?.webview.postMessage(front);
  }

  dispose(): void {
    this.panels.forEach((panel) => void panel.dispose());
  }

  private open(uri: string): vscode.WebviewPanel {
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const options = { enableScripts: true, localResourceRoots: [], retainContextWhenHidden: true };
    const panel = vscode.window.createWebviewPanel('bistro.front', 'Schemes', beside, options);
    panel.iconPath = vscode.Uri.joinPath(this.extension, 'media/icon.svg');
    panel.webview.html = frontPage();
    panel.webview.onDidReceiveMessage((request: FrontRequest) => this.answer(request, uri, panel));
    panel.onDidDispose(() => this.panels.delete(uri));
    this.panels.set(uri, panel);
    return panel;
  }

  private async answer(request: FrontRequest, uri: string, panel: vscode.WebviewPanel): Promise<void> {
    const front = this.fronts.get(uri);
    if (request.kind === 'ready') {
      await panel.webview.postMessage(front);
    } else if (request.kind === 'cancel') {
      await vscode.commands.executeCommand(COMMANDS.stopExploring, uri);
    } else {
      const viewColumn = panel.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
      const editor = await vscode.window.showTextDocument(vscode.Uri.parse(uri), { viewColumn, preserveFocus: true });
      if (await vscode.commands.executeCommand(COMMANDS.choose, uri, request.name)) {
        editor.revealRange(editor.document.lineAt(editor.document.lineCount - 1).range);
      }
    }
  }
}
