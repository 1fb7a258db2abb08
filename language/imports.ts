import type { AstNode, LangiumDocument, LangiumSharedCoreServices } from 'langium';
import { AstUtils, DocumentState, URI } from 'langium';
import { InputError } from '../engine/circuit/problem.js';
import type { Block, Import, Spec } from './generated/ast.js';
import { resolvePath } from './places.js';

/** Follows `import` lines, reading the files that are not yet in the workspace. */
export class Imports {
  constructor(private readonly shared: LangiumSharedCoreServices) {}

  /** The spec that holds `node`, then all that it imports, directly or not. Each comes once, so circles do no harm. */
  specsSeenFrom(node: AstNode): Spec[] {
    const specs = new Set([AstUtils.findRootNode(node) as Spec]);
    for (const spec of specs) {
      for (const line of spec.imports) {
        const imported = this.open(line);
        if (typeof imported !== 'string') {
          specs.add(imported);
        }
      }
    }
    return [...specs];
  }

  blocksSeenFrom(node: AstNode): Block[] {
    return this.specsSeenFrom(node).flatMap((spec) => spec.blocks.filter((block) => block.name !== undefined));
  }

  /** The imported spec, or why there is none. */
  open(line: Import): Spec | string {
    if (!line.file?.text?.endsWith('.bist')) {
      return 'Only a .bist file can be imported. A netlist is named in a cut: cut alu from "alu.v".';
    }
    const file = resolvePath(line.file).path;
    try {
      return this.load(file).parseResult.value;
    } catch (error) {
      const cause = explanationIn(error) ?? `Cannot import "${line.file.text}": ${whyUnreadable(error)}.`;
      return `${cause} The path starts at this spec's folder.`;
    }
  }

  /** Throws what the file system throws. */
  load(file: string): LangiumDocument<Spec> {
    const { LangiumDocuments, FileSystemProvider } = this.shared.workspace;
    const uri = URI.file(file);
    let document = LangiumDocuments.getDocument(uri);
    if (!document) {
      document = LangiumDocuments.createDocument(uri, FileSystemProvider.readFileSync(uri));
      // Scopes are read straight from the syntax trees, so names can be looked up at once.
      document.state = DocumentState.ComputedScopes;
    }
    return document as LangiumDocument<Spec>;
  }
}

/** A reader that refuses a file has said why already. */
export function explanationIn(error: unknown): string | undefined {
  return error instanceof InputError ? error.problems[0].message : undefined;
}

export function whyUnreadable(error: unknown): string {
  const reasons: Record<string, string> = {
    ENOENT: 'there is no such file',
    ENOTDIR: 'there is no such file',
    EISDIR: 'it is a folder',
    EACCES: 'permission is denied',
  };
  const { code = '', message } = error as NodeJS.ErrnoException;
  return reasons[code] ?? message.replace(/\.$/, '');
}
