import path from 'node:path';
import { startLanguageServer } from 'langium/lsp';
import { createConnection, ProposedFeatures } from 'vscode-languageserver/node.js';
import { refreshOnChange } from './features/refresh.js';
import { answerRequests } from './features/requests.js';
import { createServices } from './services.js';

/** Serves one client, over the channel that the command line names: `--stdio` or `--node-ipc`. */
export function startServer(): void {
  const connection = createConnection(ProposedFeatures.all);
  const services = createServices(connection, path.join(__dirname, 'jobs.cjs'));
  const { lsp, live } = services.shared;
  lsp.LanguageServer.onInitialize((params) => live.Preferences.initialize(params));
  lsp.LanguageServer.onInitialized(() => live.Preferences.listen());
  refreshOnChange(services);
  answerRequests(services.shared);
  // One feature that fails must not end the others.
  process.on('unhandledRejection', (error) => connection.console.error(String(error)));
  process.on('exit', () => live.Jobs.stop());
  startLanguageServer(services.shared);
}
