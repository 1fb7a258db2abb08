import * as vscode from 'vscode';

/** The URI of the spec that a command is meant for: the one that it was given, or else the one in view. */
export function activeSpec(given: unknown): string | undefined {
  if (typeof given === 'string' || given instanceof vscode.Uri) {
    return given.toString();
  }
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const uri = editors.find((editor) => editor?.document.languageId === 'bist')?.document.uri;
  if (!uri) {
    void vscode.window.showInformationMessage('Open a .bist spec first.');
  }
  return uri?.toString();
}

/** Whether files may be written. If not, the user is told why. */
export function mayWrite(): boolean {
  if (!vscode.workspace.isTrusted) {
    void vscode.window.showWarningMessage('Bistro writes no files in a workspace that is not trusted.');
  }
  return vscode.workspace.isTrusted;
}
