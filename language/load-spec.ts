import path from 'node:path';
import type { URI } from 'langium';
import { EmptyFileSystemProvider } from 'langium';
import { startOfFile } from '../engine/circuit/problem.js';
import type { Spec } from './generated/ast.js';
import { explanationIn, whyUnreadable } from './imports.js';
import type { LoweredSpec } from './lower/spec.js';
import { lowerSpec } from './lower/spec.js';
import { createCoreServices } from './services.js';

/**
 * Reads a spec and what it imports. There is a plan unless a problem is an error.
 *
 * @param readText Gives the text at an absolute path, or throws.
 */
export async function loadSpec(file: string, readText: (path: string) => string): Promise<LoweredSpec> {
  return new SpecReader().read(file, readText);
}

/** Reads spec after spec with one parser, which takes longer to build than a spec does to read. */
export class SpecReader {
  private readonly files = new TextReader();
  private readonly services = createCoreServices(this.files);

  read(file: string, readText: (path: string) => string): LoweredSpec {
    const absolute = path.resolve(file);
    if (!absolute.endsWith('.bist')) {
      return refusal(absolute, 'A spec is a file that ends in .bist. `bistro init NETLIST` writes one for a netlist.');
    }
    const documents = this.services.shared.workspace.LangiumDocuments;
    documents.all.toArray().forEach(({ uri }) => documents.deleteDocument(uri));
    this.files.readText = readText;
    const imports = this.services.references.Imports;
    let spec: Spec;
    try {
      spec = imports.load(absolute).parseResult.value;
    } catch (error) {
      return refusal(absolute, explanationIn(error) ?? `Cannot read this spec: ${whyUnreadable(error)}.`);
    }
    return lowerSpec(spec, imports);
  }
}

function refusal(file: string, message: string): LoweredSpec {
  return { problems: [{ severity: 'error', message, at: startOfFile(file) }] };
}

class TextReader extends EmptyFileSystemProvider {
  readText: (path: string) => string = () => '';

  override readFileSync(uri?: URI): string {
    return this.readText(uri?.fsPath ?? '');
  }
}
