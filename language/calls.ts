import type { Parameter, Slot } from '../engine/methods/declaration.js';
import { findMethod } from '../engine/methods/registry.js';
import * as ast from './generated/ast.js';
import { ITEMS } from './vocabulary.js';

/** The parameter that an argument fills, by its name or else by its position. */
export function parameterOf(argument: ast.MethodArgument): Parameter | undefined {
  const parameters = findMethod(argument.$container.method)?.parameters ?? [];
  if (argument.parameter === undefined) {
    return parameters[argument.$container.arguments.indexOf(argument)];
  }
  return parameters.find((parameter) => parameter.name === argument.parameter);
}

/** The kind of method that may stand where `value` does. A slot goes by the keyword of the item that takes it. */
export function slotOf(value: ast.Value): Slot | undefined {
  const holder = value.$container;
  if (ast.isMethodArgument(holder)) {
    return parameterOf(holder)?.type === 'generator' ? 'generator' : undefined;
  }
  return ITEMS[holder.$type].keyword as Slot;
}

/** Whether a bare word names an LFSR here, and not a choice or a method. */
export function expectsRegister(word: ast.Word): boolean {
  const holder = word.$container;
  return slotOf(word) === 'generator' || (ast.isMethodArgument(holder) && parameterOf(holder)?.type === 'lfsr');
}

/** What a parameter takes, in words: `a whole number from 1 to 8`. */
export function describeType(parameter: Parameter): string {
  switch (parameter.type) {
    case 'generator':
      return 'an LFSR or a generator method';
    case 'lfsr':
      return 'the name of an LFSR';
    case 'file':
      return 'a file name in quotes';
    case 'net':
      return 'the name of a net';
    case 'integer':
      return `a whole number from ${parameter.min} to ${parameter.max}`;
    case 'percent':
      return 'a percentage from 0% to 100%';
    case 'boolean':
      return 'true or false';
    case 'choice':
      return parameter.choices.join(' or ');
  }
}
