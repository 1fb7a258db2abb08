import type { Module } from 'langium';
import { inject } from 'langium';
import type {
  LangiumServices,
  LangiumSharedServices,
  PartialLangiumServices,
  PartialLangiumSharedServices,
} from 'langium/lsp';
import { createDefaultModule, createDefaultSharedModule } from 'langium/lsp';
import { NodeFileSystem } from 'langium/node';
import type { Connection } from 'vscode-languageserver';
import { BistGeneratedModule, BistGeneratedSharedModule } from '../language/generated/module.js';
import type { BistAddedServices } from '../language/services.js';
import { BistCoreModule } from '../language/services.js';
import { BistDocumentBuilder, BistDocumentUpdateHandler } from './documents.js';
import { BistCodeActionProvider } from './features/code-actions.js';
import { BistCodeLensProvider } from './features/code-lenses.js';
import { BistCommandHandler } from './features/commands.js';
import { BistCompletionProvider } from './features/completion.js';
import { BistDefinitionProvider } from './features/definition.js';
import { BistValidator } from './features/diagnostics.js';
import { Explorations } from './features/explorations.js';
import { BistFormatter } from './features/formatting.js';
import { Generation } from './features/generation.js';
import { BistHoverProvider } from './features/hover.js';
import { BistInlayHintProvider } from './features/inlay-hints.js';
import { BistNodeKindProvider, BistOutlineProvider } from './features/outline.js';
import { BistRenameProvider } from './features/rename.js';
import { BistSemanticTokenProvider } from './features/semantic-tokens.js';
import { BistSignatureHelpProvider } from './features/signature-help.js';
import { JobClient } from './live/job-client.js';
import { Netlists } from './live/netlists.js';
import { Preferences } from './live/preferences.js';
import { Sessions } from './live/sessions.js';

interface AddedSharedServices {
  workspace: { DocumentBuilder: BistDocumentBuilder };
  live: {
    Preferences: Preferences;
    Jobs: JobClient;
    Netlists: Netlists;
    Sessions: Sessions;
    Generation: Generation;
    Explorations: Explorations;
  };
}

interface AddedServices {
  validation: { DocumentValidator: BistValidator };
}

export type BistSharedServices = AddedSharedServices & LangiumSharedServices;
export type BistServices = { shared: BistSharedServices } & AddedServices & BistAddedServices & LangiumServices;

/** Wires the language server together. `jobProgram` is the bundle of live/job-process.ts. */
export function createServices(connection: Connection, jobProgram: string): BistServices {
  const defaults = createDefaultSharedModule({ connection, ...NodeFileSystem });
  const shared = inject(defaults, BistGeneratedSharedModule, sharedModule(connection, jobProgram));
  const services = inject(
    createDefaultModule({ shared }),
    BistGeneratedModule,
    BistCoreModule,
    FEATURES,
  ) as BistServices;
  shared.ServiceRegistry.register(services);
  return services;
}

function sharedModule(
  connection: Connection,
  jobProgram: string,
): Module<BistSharedServices, PartialLangiumSharedServices & AddedSharedServices> {
  return {
    workspace: { DocumentBuilder: (shared) => new BistDocumentBuilder(shared) },
    lsp: {
      DocumentUpdateHandler: (shared) => new BistDocumentUpdateHandler(shared),
      ExecuteCommandHandler: (shared) => new BistCommandHandler(shared),
      NodeKindProvider: () => new BistNodeKindProvider(),
    },
    live: {
      Preferences: () => new Preferences(connection),
      Jobs: ({ live }) => new JobClient(jobProgram, live.Preferences, (message) => connection.console.log(message)),
      Netlists: ({ live }) => new Netlists(live.Jobs),
      Sessions: (shared) => new Sessions(shared),
      Generation: (shared) => new Generation(shared),
      Explorations: (shared) => new Explorations(shared),
    },
  };
}

/** References, highlights, folding and workspace symbols are Langium's own. */
const FEATURES: Module<BistServices, PartialLangiumServices & AddedServices> = {
  validation: { DocumentValidator: (services) => new BistValidator(services) },
  lsp: {
    CodeActionProvider: (services) => new BistCodeActionProvider(services),
    CodeLensProvider: (services) => new BistCodeLensProvider(services.shared),
    CompletionProvider: (services) => new BistCompletionProvider(services),
    DefinitionProvider: (services) => new BistDefinitionProvider(services),
    DocumentSymbolProvider: () => new BistOutlineProvider(),
    Formatter: () => new BistFormatter(),
    HoverProvider: (services) => new BistHoverProvider(services),
    InlayHintProvider: (services) => new BistInlayHintProvider(services.shared.live.Sessions),
    RenameProvider: (services) => new BistRenameProvider(services),
    SemanticTokenProvider: (services) => new BistSemanticTokenProvider(services),
    SignatureHelp: (services) => new BistSignatureHelpProvider(services),
  },
};
