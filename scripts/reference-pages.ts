// `npm run docs` writes the pages that list what the code declares. A test keeps them up to date.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { format, resolveConfig } from 'prettier';
import type { MetricName } from '../engine/flow/metrics.js';
import { metric, METRICS } from '../engine/flow/metrics.js';
import type { MethodDeclaration, Parameter } from '../engine/methods/declaration.js';
import { METHODS } from '../engine/methods/registry.js';
import { describeType } from '../language/calls.js';

/** The text of each page, by its absolute path. */
export async function referencePages(): Promise<Map<string, string>> {
  const pages = new Map<string, string>();
  for (const [name, parts] of Object.entries({ 'methods.md': methodsPage(), 'metrics.md': metricsPage() })) {
    const filepath = path.resolve(import.meta.dirname, '../docs', name);
    pages.set(filepath, await format(parts.join('\n\n'), { ...(await resolveConfig(filepath)), filepath }));
  }
  return pages;
}

function metricsPage(): string[] {
  const rows = (Object.keys(METRICS) as MetricName[]).map((name) => {
    const { unit, help, wants = '' } = metric(name);
    return `| \`${name}\` | ${unit} | ${help} | ${wants} |`;
  });
  return [
    '# Metrics',
    'Every figure of a scheme, under the name that `require`, the hovers and the JSON use for it. In the weighted ' +
      'switching activity, a net that toggles counts once, and once more for each of its loads. ' +
      '`npm run docs` writes this page.',
    ['| Metric | Unit | Meaning | Only with |', '|---|---|---|---|', ...rows].join('\n'),
  ];
}

function methodsPage(): string[] {
  const slots = [...new Set(METHODS.map(({ slot }) => slot))];
  return [
    '# Methods',
    'Every method that a spec can call, by the item that takes it. `bistro methods NAME` and the hovers show the same ' +
      'text, and `npm run docs` writes this page from it.',
    ['| Method | Item | What it does |', '|---|---|---|', ...METHODS.map(overviewRow)].join('\n'),
    ...slots.flatMap((slot) => [`## \`${slot}\``, ...METHODS.filter((method) => method.slot === slot).flatMap(entry)]),
  ];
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
  (await referencePages()).forEach((text, file) => writeFileSync(file, text));
}
