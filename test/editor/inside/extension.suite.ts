import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { until } from '../../support/until.js';

const { executeCommand } = vscode.commands;
const inWorkspace = (file: string) =>
  vscode.Uri.file(path.join(vscode.workspace.workspaceFolders![0].uri.fsPath, file));
const active = () => vscode.window.activeTextEditor!.document;

function rangeOf(text: string) {
  const offset = active().getText().indexOf(text);
  assert.ok(offset >= 0, text);
  return new vscode.Range(active().positionAt(offset), active().positionAt(offset + text.length));
}

async function replace(old: string, text: string) {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(active().uri, rangeOf(old), text);
  assert.ok(await vscode.workspace.applyEdit(edit));
}

async function lenses() {
  const found = await executeCommand<vscode.CodeLens[]>('vscode.executeCodeLensProvider', active().uri);
  return found.map((lens) => lens.command?.title).join(' | ');
}

const finished = () => until(lenses, (text) => /peak/.test(text) && !/old|Cancel/.test(text), 100);

describe('the packaged extension', () => {
  beforeEach(() => vscode.window.showTextDocument(inWorkspace('main.bist')));
  afterEach(() => executeCommand('workbench.action.revertAndCloseActiveEditor'));

  it('starts with a spec and shows the figures of each scheme', async () => {
    assert.equal(active().languageId, 'bist');
    assert.match(
      await finished(),
      /^(coverage [\d.]+% · peak [\d.]+% · cycles [\d,]+ · area [\d,.]+ \| Emit Verilog \| Report( \| )?){2}$/,
    );
  });

  it('has every command that its manifest names, and every file', async () => {
    const { packageJSON, extensionPath } = vscode.extensions.getExtension('bistro.bistro')!;
    const commands = await vscode.commands.getCommands();
    assert.deepEqual(
      packageJSON.contributes.commands.filter(({ command }) => !commands.includes(command)),
      [],
    );
    const files = JSON.stringify(packageJSON.contributes).match(/(client|media|syntaxes)\/[\w./-]+/g)!;
    assert.deepEqual(
      files.filter((file) => !existsSync(path.join(extensionPath, file))),
      [],
    );
  });

  it('warns of an unmet requirement, with its value beside it', async () => {
    const [warning] = await until(
      () => vscode.languages.getDiagnostics(active().uri),
      (found) => found.length === 1,
    );
    assert.ok(warning.range.isEqual(rangeOf('require power.peak <= 20%')));
    const hints = await executeCommand<vscode.InlayHint[]>(
      'vscode.executeInlayHintProvider',
      active().uri,
      warning.range,
    );
    assert.ok(warning.message.includes(String(hints[0].label).replace('✗', 'is')), warning.message);
  });

  it('counts transitions in a hover, in the spec and in the netlist', async () => {
    await finished();
    const hoverAt = async (text: string) => {
      const [hover] = await executeCommand<vscode.Hover[]>(
        'vscode.executeHoverProvider',
        active().uri,
        rangeOf(text).start,
      );
      return (hover.contents[0] as vscode.MarkdownString).value;
    };
    assert.match(await hoverAt('first'), /scan-in.*weighted/);
    await vscode.window.showTextDocument(inWorkspace('core.bench'), { viewColumn: vscode.ViewColumn.Beside });
    assert.match(await hoverAt('never ='), /probability of 1[^]*never \/0/);
  });

  it('mends a polynomial by a quick fix', async () => {
    await replace('x^20 + x^3 + 1', 'x^20 + 1');
    const fixes = () =>
      executeCommand<vscode.CodeAction[]>('vscode.executeCodeActionProvider', active().uri, rangeOf('x^20'));
    const [fix] = await until(fixes, (found) => found.length > 0);
    await vscode.workspace.applyEdit(fix.edit!);
    assert.match(active().getText(), /polynomial x\^20( \+ x\^\d+)+ \+ x \+ 1/);
  });

  it('generates on save, unless the setting says not to', async () => {
    const settings = vscode.workspace.getConfiguration('bistro');
    await settings.update('generateOnSave', false, vscode.ConfigurationTarget.Workspace);
    await replace('patterns 100', 'patterns 30');
    await finished();
    await active().save();
    await replace('patterns 30', 'patterns 40');
    await finished();
    assert.ok(!existsSync(inWorkspace('generated').fsPath));
    await settings.update('generateOnSave', undefined, vscode.ConfigurationTarget.Workspace);
    await replace('patterns 40', 'patterns 50');
    await finished();
    await active().save();
    const vectors = inWorkspace('generated/plain/plain.pat').fsPath;
    await until(() => existsSync(vectors));
    assert.equal(readFileSync(vectors, 'utf8').match(/^ *\d+:/gm)!.length, 50);
  });

  it('starts a spec for RTL, which it synthesizes, and writes its Verilog', async () => {
    await executeCommand('bistro.newSpec', inWorkspace('counter.v'));
    assert.equal(path.basename(active().fileName), 'counter.bist');
    await replace('bist plain', 'bist from_rtl');
    await finished();
    await active().save();
    const written = (part: string) => inWorkspace(`generated/from_rtl/from_rtl_${part}.v`).fsPath;
    await until(() => existsSync(written('bist')));
    assert.match(readFileSync(written('cut'), 'utf8'), /output \w+ \[3:0\] count/);
  });

  it('opens an example', async () => {
    await executeCommand('bistro.openExample');
    assert.match(active().fileName, /bistro-examples/);
    await finished();
  });
});
