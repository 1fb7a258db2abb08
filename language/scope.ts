import type { ReferenceInfo, Scope, ScopeProvider } from 'langium';
import { EMPTY_SCOPE, MapScope } from 'langium';
import { expectsRegister } from './calls.js';
import { isWord } from './generated/ast.js';
import type { BistCoreServices } from './services.js';

/** A name is looked up among the blocks of its own kind, in the file and in what the file imports. */
export class BistScopeProvider implements ScopeProvider {
  constructor(private readonly services: BistCoreServices) {}

  getScope(reference: ReferenceInfo): Scope {
    if (isWord(reference.container) && !expectsRegister(reference.container)) {
      return EMPTY_SCOPE;
    }
    const { shared, references, workspace } = this.services;
    const type = shared.AstReflection.getReferenceType(reference);
    const blocks = references.Imports.blocksSeenFrom(reference.container).filter((block) => block.$type === type);
    // The last of two equal names wins in a map, and the nearest should.
    const nearestLast = blocks.toReversed();
    return new MapScope(
      nearestLast.map((block) => workspace.AstNodeDescriptionProvider.createDescription(block, block.name)),
    );
  }
}
