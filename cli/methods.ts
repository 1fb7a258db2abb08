import type { Command } from 'commander';
import type { MethodDeclaration, Parameter } from '../engine/methods/declaration.js';
import { findMethod, METHODS } from '../engine/methods/registry.js';
import type { CommonOptions } from './options.js';
import { jsonOption } from './options.js';
import { print, printJson } from './output.js';

export function addMethods(program: Command): void {
  program
    .command('methods')
    .description('list the methods that a spec can call, or explain one')
    .argument('[name]', 'a method')
    .addOption(jsonOption())
    .action(methods);
}

async function methods(name: string | undefined, options: CommonOptions, command: Command): Promise<void> {
  const method = name === undefined ? undefined : findMethod(name);
  if (name !== undefined && !method) {
    command.error(`error: no method is named '${name}'; 'bistro methods' lists them`);
  }
  if (options.json) {
    printJson({ methods: (method ? [method] : METHODS).map(methodJson) });
  } else {
    print(...(method ? await explanation(method) : listing()));
  }
}

function methodJson({ name, slot, summary, help, citation, example, parameters, modes }: MethodDeclaration): object {
  return { name, slot, summary, help, citation, example, parameters, modes };
}

function listing(): string[] {
  const width = Math.max(...METHODS.map(({ name }) => name.length));
  const slots = [...new Set(METHODS.map(({ slot }) => slot))];
  const groups = slots.flatMap((slot) => [
    `${slot}:`,
    ...METHODS.filter((method) => method.slot === slot).map(
      ({ name, summary }) => `  ${name.padEnd(width)}  ${summary}`,
    ),
    '',
  ]);
  return [...groups, "'bistro methods NAME' explains one."];
}

async function explanation(method: MethodDeclaration): Promise<string[]> {
  const { describeType } = await import('../language/calls.js');
  const describe = (parameter: Parameter): string => {
    const standard = 'default' in parameter ? ` Default: ${parameter.default}.` : '';
    return `  ${parameter.name} (${describeType(parameter)}): ${parameter.help}${standard}`;
  };
  return [
    `${method.slot} ${method.example}`,
    '',
    method.help,
    '',
    ...method.parameters.map(describe),
    `For ${method.modes.join(', ')}.`,
    method.citation,
  ];
}
