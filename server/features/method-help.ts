import type { MarkupContent } from 'vscode-languageserver';
import type { MethodDeclaration, Parameter } from '../../engine/methods/declaration.js';
import { describeType } from '../../language/calls.js';
import { codeBlock, literal, markdown } from './markdown.js';

/** What a method's declaration says, for hovers and completion. */
export function methodHelp(method: MethodDeclaration, measured?: string | false): MarkupContent {
  return markdown(
    codeBlock(signatureOf(method)),
    measured,
    literal(method.help),
    method.parameters.map((parameter) => `- ${parameterHelp(parameter)}`).join('\n'),
    `Applies to ${method.modes.join(', ')}.`,
    method.citation && `*${literal(method.citation)}*`,
  );
}

export function signatureOf(method: MethodDeclaration): string {
  return `${method.name}(${method.parameters.map(parameterLabel).join(', ')})`;
}

/** `repeat: 1` for a parameter with a default, else its name. */
export function parameterLabel(parameter: Parameter): string {
  if (!('default' in parameter) || parameter.default === undefined) {
    return parameter.name;
  }
  return `${parameter.name}: ${parameter.default}${parameter.type === 'percent' ? '%' : ''}`;
}

export function parameterHelp(parameter: Parameter): string {
  return `\`${parameter.name}\`, ${describeType(parameter)}. ${literal(parameter.help)}`;
}
