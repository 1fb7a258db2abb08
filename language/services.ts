import type { FileSystemProvider, LangiumCoreServices, Module, PartialLangiumCoreServices } from 'langium';
import { createDefaultCoreModule, createDefaultSharedCoreModule, inject } from 'langium';
import { BistGeneratedModule, BistGeneratedSharedModule } from './generated/module.js';
import { Imports } from './imports.js';
import { BistScopeProvider } from './scope.js';
import { ExpectationProvider } from './syntax-errors.js';
import { BistLexer, BistTokenBuilder, BistValueConverter } from './tokens.js';

export interface BistAddedServices {
  references: { Imports: Imports };
}

export type BistCoreServices = LangiumCoreServices & BistAddedServices;

/** What the language changes in Langium. The language server adds the editor's features on top. */
export const BistCoreModule: Module<BistCoreServices, PartialLangiumCoreServices & BistAddedServices> = {
  parser: {
    TokenBuilder: () => new BistTokenBuilder(),
    Lexer: (services) => new BistLexer(services),
    ValueConverter: () => new BistValueConverter(),
    ParserErrorMessageProvider: () => new ExpectationProvider(),
  },
  references: {
    Imports: (services) => new Imports(services.shared),
    ScopeProvider: (services) => new BistScopeProvider(services),
  },
};

/** The language without an editor. */
export function createCoreServices(files: FileSystemProvider): BistCoreServices {
  const shared = inject(createDefaultSharedCoreModule({ fileSystemProvider: () => files }), BistGeneratedSharedModule);
  const services = inject(createDefaultCoreModule({ shared }), BistGeneratedModule, BistCoreModule);
  shared.ServiceRegistry.register(services);
  return services;
}
