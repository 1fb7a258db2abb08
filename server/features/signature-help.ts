import type { LangiumDocument } from 'langium';
import type { SignatureHelpProvider } from 'langium/lsp';
import type { ParameterInformation, SignatureHelp, SignatureHelpParams } from 'vscode-languageserver';
import type { MethodDeclaration } from '../../engine/methods/declaration.js';
import type { BistServices } from '../services.js';
import { readCursor } from './cursor.js';
import { markdown } from './markdown.js';
import { parameterHelp, parameterLabel, signatureOf } from './method-help.js';
import { openCallAt } from './open-call.js';

export class BistSignatureHelpProvider implements SignatureHelpProvider {
  readonly signatureHelpOptions = { triggerCharacters: ['(', ','], retriggerCharacters: [':', ')'] };

  constructor(private readonly services: BistServices) {}

  provideSignatureHelp(document: LangiumDocument, params: SignatureHelpParams): SignatureHelp | undefined {
    const cursor = readCursor(document, params.position, this.services.parser.LangiumParser);
    const call = cursor && openCallAt(cursor);
    if (!call) {
      return undefined;
    }
    const { method, active = call.unfilled[0] } = call;
    return {
      signatures: [{ label: signatureOf(method), documentation: method.summary, parameters: parametersOf(method) }],
      activeSignature: 0,
      activeParameter: active ? method.parameters.indexOf(active) : method.parameters.length,
    };
  }
}

function parametersOf(method: MethodDeclaration): ParameterInformation[] {
  let start = `${method.name}(`.length;
  return method.parameters.map((parameter) => {
    const label: [number, number] = [start, start + parameterLabel(parameter).length];
    start = label[1] + ', '.length;
    return { label, documentation: markdown(parameterHelp(parameter)) };
  });
}
