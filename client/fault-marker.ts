import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { listSome } from '../engine/circuit/problem.js';
import type { FaultMarks, GradedScheme } from '../server/protocol.js';
import { GetFaultMarks, GetGradedSchemes } from '../server/protocol.js';

/** Marks one scheme's undetected faults on their lines in the netlist, and follows the scheme as it is edited. */
export class FaultMarker implements vscode.Disposable {
  private marked?: GradedScheme;
  private marks: FaultMarks | null = null;
  private readonly status = vscode.window.createStatusBarItem('bistro.faultMarks', vscode.StatusBarAlignment.Right);
  private readonly listener = vscode.window.onDidChangeVisibleTextEditors(() => this.draw());
  private readonly style = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor('bistro.undetectedBackground'),
    overviewRulerColor: new vscode.ThemeColor('editorOverviewRuler.warningForeground'),
    overviewRulerLane: vscode.OverviewRulerLane.Right,
    after: { color: new vscode.ThemeColor('editorWarning.foreground'), margin: '0 0 0 2em', fontStyle: 'italic' },
  });

  constructor(private readonly client: LanguageClient) {
    this.status.name = 'Undetected faults';
    this.status.command = 'bistro.toggleFaultMarks';
    this.status.tooltip = 'Hide the undetected faults';
  }

  async toggle(): Promise<void> {
    this.marked = this.marked ? undefined : await this.chooseScheme();
    if (!this.marked) {
      this.marks = null;
      this.draw();
      return;
    }
    const { uri, netlist } = this.marked;
    await this.refresh(uri);
    const line = this.linesIn(netlist)[0]?.line ?? 0;
    const shown = vscode.window.visibleTextEditors.find((editor) => editor.document.uri.toString() === netlist);
    const viewColumn = shown?.viewColumn ?? vscode.ViewColumn.Beside;
    await vscode.window.showTextDocument(vscode.Uri.parse(netlist), {
      selection: new vscode.Range(line, 0, line, 0),
      viewColumn,
    });
  }

  async refresh(spec: string): Promise<void> {
    const marked = this.marked;
    if (marked?.uri !== spec) {
      return;
    }
    const marks = await this.client.sendRequest(GetFaultMarks, { uri: marked.uri, scheme: marked.scheme });
    if (this.marked === marked) {
      // Once the spec is closed or the scheme gone, the last marks stay, as old ones.
      this.marks = marks ?? (this.marks && { ...this.marks, old: true });
      this.draw();
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.status, this.listener, this.style).dispose();
  }

  private async chooseScheme(): Promise<GradedScheme | undefined> {
    const all = await this.client.sendRequest(GetGradedSchemes, {});
    const active = vscode.window.activeTextEditor?.document.uri.toString();
    const near = all.filter(({ uri, netlist }) => uri === active || netlist === active);
    const schemes = near.length > 0 ? near : all;
    if (schemes.length === 0) {
      void vscode.window.showInformationMessage('No scheme has been graded yet. Open a spec that tests this netlist.');
    }
    if (schemes.length < 2) {
      return schemes[0];
    }
    const choices = schemes.map((graded) => ({
      graded,
      label: graded.scheme,
      description: `${graded.undetected} undetected, ${vscode.workspace.asRelativePath(vscode.Uri.parse(graded.uri))}`,
    }));
    return (await vscode.window.showQuickPick(choices, { title: 'Mark the faults that which scheme misses?' }))?.graded;
  }

  private linesIn(uri: string): FaultMarks['files'][number]['lines'] {
    return this.marks?.files.find((file) => file.uri === uri)?.lines ?? [];
  }

  private draw(): void {
    const label = this.marks?.old ? 'undetected (old)' : 'undetected';
    for (const editor of vscode.window.visibleTextEditors) {
      const decorations = this.linesIn(editor.document.uri.toString()).map(({ line, faults }) => ({
        range: new vscode.Range(line, 0, line, 0),
        renderOptions: { after: { contentText: `${label}: ${listSome(faults, 4)}` } },
      }));
      editor.setDecorations(this.style, decorations);
    }
    if (this.marks) {
      const count = this.marks.files.flatMap((file) => file.lines).reduce((sum, line) => sum + line.faults.length, 0);
      this.status.text = `$(eye) ${this.marked?.scheme}: ${count} ${label}`;
      this.status.show();
    } else {
      this.status.hide();
    }
  }
}
