import * as vscode from 'vscode';
import type { LanguageClientOptions } from 'vscode-languageclient/node';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { counted } from '../engine/circuit/wording.js';
import type { InitializationOptions } from '../server/protocol.js';
import {
  FrontChanged,
  Generated,
  GetSignalHelp,
  ResultsChanged,
  SHOW_REPORT,
  TrustGranted,
} from '../server/protocol.js';
import { activeSpec } from './active-spec.js';
import { FaultMarker } from './fault-marker.js';
import { FrontPanels } from './front-panels.js';
import { newSpec, openExample } from './new-spec.js';
import { ReportPanels } from './report-panels.js';

let client: LanguageClient | undefined;

/** Starts the language server, and adds what the protocol has no words for. */
export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = { module: context.asAbsolutePath('dist/server-process.cjs'), transport: TransportKind.ipc };
  const started = new LanguageClient('bistro', 'Bistro', server, clientOptions());
  const reports = new ReportPanels(started, context.extensionUri);
  const fronts = new FrontPanels(context.extensionUri);
  const marker = new FaultMarker(started);
  client = started;
  context.subscriptions.push(
    reports,
    fronts,
    marker,
    vscode.commands.registerCommand(SHOW_REPORT, (uri?: unknown, scheme?: unknown) => reports.show(uri, scheme)),
    vscode.commands.registerCommand('bistro.toggleFaultMarks', () => marker.toggle()),
    vscode.commands.registerCommand('bistro.newSpec', (netlist?: vscode.Uri) => newSpec(started, netlist)),
    vscode.commands.registerCommand('bistro.openExample', () => openExample(context.extensionUri)),
    vscode.languages.registerHoverProvider({ scheme: 'file' }, signalHovers(started)),
    vscode.workspace.onDidGrantWorkspaceTrust(() => started.sendNotification(TrustGranted, {})),
    started.onNotification(ResultsChanged, ({ uri }) => void Promise.all([reports.refresh(uri), marker.refresh(uri)])),
    started.onNotification(FrontChanged, ({ uri, front }) => void fronts.update(uri, front)),
    started.onNotification(Generated, ({ files }) => {
      vscode.window.setStatusBarMessage(`$(check) Bistro generated ${counted(files.length, 'file')}`, 5000);
    }),
  );
  await started.start();
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}

function clientOptions(): LanguageClientOptions {
  return {
    documentSelector: ['file', 'untitled'].map((scheme) => ({ scheme, language: 'bist' })),
    initializationOptions: (): InitializationOptions => {
      const settings = vscode.workspace.getConfiguration('bistro');
      return {
        generateOnSave: settings.get('generateOnSave'),
        threads: settings.get('threads'),
        liveBudget: settings.get('liveBudget'),
        trusted: vscode.workspace.isTrusted,
        showsReport: true,
      };
    },
    middleware: {
      // From the command palette a command comes without arguments.
      executeCommand: (command, args, next): unknown => {
        const uri = activeSpec(args[0]);
        return uri && next(command, [uri, ...(args as unknown[]).slice(1)]);
      },
    },
  };
}

/** A netlist belongs to no language of ours, so the server is asked about any file. */
function signalHovers(server: LanguageClient): vscode.HoverProvider {
  return {
    async provideHover(document, { line, character }) {
      if (document.languageId === 'bist' || !server.isRunning()) {
        return undefined;
      }
      const query = { uri: document.uri.toString(), lineText: document.lineAt(line).text, character };
      const help = await server.sendRequest(GetSignalHelp, query);
      return help === null ? undefined : new vscode.Hover(new vscode.MarkdownString(help));
    },
  };
}
