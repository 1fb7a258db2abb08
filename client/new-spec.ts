import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { GetStarterSpec } from '../server/protocol.js';
import { mayWrite } from './active-spec.js';

/** Writes a first spec beside a netlist and opens it. A spec that is there already is opened as it is. */
export async function newSpec(client: LanguageClient, given?: vscode.Uri): Promise<void> {
  const netlist = given ?? (await chooseNetlist());
  if (!netlist) {
    return;
  }
  const { uri, text } = await client.sendRequest(GetStarterSpec, { netlist: netlist.toString() });
  const spec = vscode.Uri.parse(uri);
  if (!(await exists(spec))) {
    if (!mayWrite()) {
      return;
    }
    await vscode.workspace.fs.writeFile(spec, Buffer.from(text));
  }
  await vscode.window.showTextDocument(spec);
}

/** Copies the examples to a folder of the user's, where saving can generate, and opens the first. */
export async function openExample(extension: vscode.Uri): Promise<void> {
  const parent = mayWrite() ? (vscode.workspace.workspaceFolders?.[0].uri ?? (await chooseFolder())) : undefined;
  if (!parent) {
    return;
  }
  const folder = vscode.Uri.joinPath(parent, 'bistro-examples');
  if (!(await exists(folder))) {
    await vscode.workspace.fs.copy(vscode.Uri.joinPath(extension, 'examples'), folder);
  }
  await vscode.window.showTextDocument(vscode.Uri.joinPath(folder, FIRST_EXAMPLE));
}

const FIRST_EXAMPLE = 'alu/alu.bist';

async function chooseNetlist(): Promise<vscode.Uri | undefined> {
  return (await vscode.window.showOpenDialog({ title: 'Choose a netlist', openLabel: 'New BIST spec' }))?.[0];
}

async function chooseFolder(): Promise<vscode.Uri | undefined> {
  const options = { title: 'Choose where to put the examples', canSelectFiles: false, canSelectFolders: true };
  return (await vscode.window.showOpenDialog(options))?.[0];
}

async function exists(uri: vscode.Uri): Promise<boolean> {
  return vscode.workspace.fs.stat(uri).then(
    () => true,
    () => false,
  );
}
