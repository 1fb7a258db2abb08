// `npm run docs` writes docs/methods.md from the registry. A test keeps the two equal.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { format, resolveConfig } from 'prettier';
import type { MethodDeclaration, Parameter } from '../engine/methods/declaration.js';
import { METHODS } from '../engine/methods/registry.js';
import { describeType } from '../language/calls.js';

export const METHODS_PAGE = path.resolve(import.meta.dirname, '../docs/methods.md');

export async function methodsPage(): Promise<string> {
  const slots = [...new Set(METHODS.map(({ slot }) => slot))];
  const parts = [
    '# Methods',
    'Every method that a spec can call, by the item that takes it. `bistro methods NAME` and the hovers show the same ' +
      'text, and `npm run docs` writes this page from it.',
    ['| Method | Item | What it does |', '|---|---|---|', ...METHODS.map(overviewRow)].join('\n'),
    ...slots.flatMap((slot) => [`## \`${slot}\``, ...METHODS.filter((method) => method.slot === slot).flatMap(entry)]),
  ];
  return format(parts.join('\n\n'), { ...(await resolveConfig(METHODS_PAGE)), filepath: METHODS_PAGE });
}

function overviewRow({ name, slot, summary }: MethodDeclaration): string {
  return `| [\`${name}\`](#${name}) | \`${slot}\` | ${summary} |`;
}

function entry({ name, example, help, parameters, modes, citation }: MethodDeclaration): string[] {
  const table = ['| Parameter | Takes | Default | Meaning |', '|---|---|---|---|', ...parameters.map(parameterRow)];
  return [
    `### ${name}`,
    `\`${example}\`, for ${modes.join(', ')}.`,
    help,
    ...(parameters.length > 0 ? [table.join('\n')] : []),
    `Source: ${citation}`,
  ];
}

function parameterRow(parameter: Parameter): string {
  const standard = 'default' in parameter ? `${parameter.default}${parameter.type === 'percent' ? '%' : ''}` : '';
  return `| \`${parameter.name}\` | ${describeType(parameter)} | ${standard} | ${parameter.help} |`;
}

if (process.argv[1] === import.meta.filename) {
  writeFileSync(METHODS_PAGE, await methodsPage());
}
