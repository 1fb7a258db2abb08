import type { Place } from '../../engine/circuit/problem.js';
import type {
  Argument,
  Call,
  GeneratorPlan,
  MethodDeclaration,
  Parameter,
  RegisterPlan,
  Slot,
} from '../../engine/methods/declaration.js';
import { findMethod, METHODS } from '../../engine/methods/registry.js';
import { describeType, parameterOf } from '../calls.js';
import * as ast from '../generated/ast.js';
import { placeOf, resolvePath } from '../places.js';
import { changeTo, either, unknownWord } from '../spelling.js';
import type { Lowering } from './lowering.js';
import { lowerDecimal, lowerInteger } from './numbers.js';
import { lowerRegister } from './register.js';

/** A call of a method for `slot`, checked against the registry. A bare name is a call without arguments. */
export function lowerCall(value: ast.Value, slot: Slot, lowering: Lowering): Call | undefined {
  const method = resolveMethod(value, slot, lowering);
  if (!method) {
    return undefined;
  }
  const given = ast.isMethodCall(value) ? bindArguments(value, method, lowering) : new Map<Parameter, ast.Value>();
  const call: Call = { method: method.name, arguments: {}, at: placeOf(value) };
  for (const parameter of method.parameters) {
    const node = given.get(parameter);
    const argument = node ? lowerArgument(node, parameter, lowering) : defaultOf(parameter, method, call.at, lowering);
    if (argument !== undefined) {
      call.arguments[parameter.name] = argument;
    }
  }
  return call;
}

export function lowerGenerator(value: ast.Value, lowering: Lowering): GeneratorPlan | undefined {
  if (!ast.isWord(value)) {
    return lowerCall(value, 'generator', lowering);
  }
  const method = value.target.ref ? undefined : findMethod(value.target.$refText);
  if (method?.slot === 'generator') {
    lowering.error(placeOf(value), `'${method.name}' is a method. Call it, as in: ${method.example}`);
    return undefined;
  }
  return lowerLfsr(value, lowering);
}

function lowerLfsr(word: ast.Word, lowering: Lowering): RegisterPlan | undefined {
  const lfsr = lowering.resolve(word, word.target, 'Lfsr');
  return lfsr && lowerRegister(lfsr, lowering);
}

function resolveMethod(value: ast.Value, slot: Slot, lowering: Lowering): MethodDeclaration | undefined {
  const known = METHODS.filter((method) => method.slot === slot).map((method) => method.name);
  const choices = slot === 'generator' ? ['the name of an LFSR', ...known] : known;
  const advice = `${slot} takes ${either(choices)}.`;
  if (ast.isQuantity(value) || ast.isFileName(value)) {
    lowering.error(placeOf(value), `A ${ast.isQuantity(value) ? 'number' : 'file name'} cannot stand here: ${advice}`);
    return undefined;
  }
  const name = ast.isWord(value) ? value.target.$refText : value.method;
  const at = ast.isWord(value) ? placeOf(value) : placeOf(value, 'method');
  const method = findMethod(name);
  if (method?.slot === slot) {
    return method;
  }
  const cause = method ? `'${name}' is a method for ${method.slot}.` : `No method is named '${name}'.`;
  lowering.report(unknownWord(at, name, known, cause, `Here ${advice}`));
  return undefined;
}

function bindArguments(call: ast.MethodCall, method: MethodDeclaration, lowering: Lowering): Map<Parameter, ast.Value> {
  const given = new Map<Parameter, ast.Value>();
  const names = method.parameters.map((parameter) => parameter.name);
  const advice = names.length > 0 ? `Its parameters are: ${names.join(', ')}.` : 'It takes none.';
  let named = false;
  for (const argument of call.arguments) {
    const parameter = parameterOf(argument);
    if (argument.parameter === undefined && named) {
      lowering.error(placeOf(argument), `After a named argument each needs its name. ${advice}`);
    } else if (parameter && given.has(parameter)) {
      lowering.error(placeOf(argument), `'${parameter.name}' is given twice. Remove one.`);
    } else if (parameter) {
      given.set(parameter, argument.value);
    } else if (argument.parameter === undefined) {
      lowering.error(placeOf(argument), `This is one argument too many for ${method.name}. ${advice}`);
    } else {
      const cause = `${method.name} has no parameter '${argument.parameter}'.`;
      lowering.report(unknownWord(placeOf(argument, 'parameter'), argument.parameter, names, cause, advice));
    }
    named ||= argument.parameter !== undefined;
  }
  return given;
}

function defaultOf(
  parameter: Parameter,
  method: MethodDeclaration,
  at: Place,
  lowering: Lowering,
): Argument | undefined {
  const standard = 'default' in parameter ? parameter.default : undefined;
  if (standard === undefined && !parameter.optional) {
    lowering.error(
      at,
      `${method.name} needs '${parameter.name}', ${describeType(parameter)}, as in: ${method.example}`,
    );
  }
  return standard;
}

function lowerArgument(value: ast.Value, parameter: Parameter, lowering: Lowering): Argument | undefined {
  const word = ast.isWord(value) ? value.target.$refText : '';
  if (parameter.type === 'generator') {
    return lowerGenerator(value, lowering);
  }
  if (parameter.type === 'lfsr' && ast.isWord(value)) {
    return lowerLfsr(value, lowering);
  }
  if (parameter.type === 'file' && ast.isFileName(value)) {
    return resolvePath(value.file);
  }
  if (parameter.type === 'net' && (word || ast.isFileName(value))) {
    return ast.isFileName(value) ? value.file.text : word;
  }
  if (parameter.type === 'integer' && ast.isQuantity(value) && !value.percent) {
    return lowerInteger(value.amount, `'${parameter.name}'`, parameter.min, parameter.max, lowering);
  }
  if (parameter.type === 'percent' && ast.isQuantity(value)) {
    return lowerPercent(value, parameter, lowering);
  }
  if (parameter.type === 'boolean' && (word === 'true' || word === 'false')) {
    return word === 'true';
  }
  if (parameter.type === 'choice' && parameter.choices.includes(word)) {
    return word;
  }
  lowering.error(placeOf(value), `'${parameter.name}' takes ${describeType(parameter)}.`);
  return undefined;
}

function lowerPercent(value: ast.Quantity, parameter: Parameter, lowering: Lowering): number {
  const percent = lowerDecimal(value.amount, lowering);
  if (!value.percent || percent > 100) {
    const fix = percent > 100 ? undefined : changeTo(`${value.amount.text}%`);
    lowering.error(placeOf(value), `'${parameter.name}' takes ${describeType(parameter)}.`, fix);
  }
  return percent;
}
