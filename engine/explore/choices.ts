/** The calls that the search can make. All of them follow from the registry's declarations. */
import type { MethodDeclaration, Mode, Parameter } from '../methods/declaration.js';
import { findMethod, METHODS } from '../methods/registry.js';
import type { Choice, SearchedSlot, Setting } from './recipe.js';

/** What the requirements ask for, in percent. These are the telling values of a percent parameter. */
export interface Targets {
  /** For a parameter named `coverage`. */
  coverage?: number;
  /** For any other without a default: the limits on peak power, or else a little under the present peak. */
  power: number[];
}

/** Where a whole number with no default starts, as far as its range allows. */
const FIRST_INTEGER = 8;

/** One call of each method of a slot, with its defaults, the quick ones first. A method that needs a file is left out. */
export function choicesFor(slot: SearchedSlot, mode: Mode, targets: Targets): Choice[] {
  const methods = METHODS.filter((method) => method.slot === slot && method.modes.includes(mode));
  const quickFirst = methods.sort((a, b) => Number(b.quick ?? false) - Number(a.quick ?? false));
  return quickFirst.flatMap((method) => firstChoice(method, targets) ?? []);
}

/** The generators that take `inner` for their source. */
export function wrappersOf(inner: Choice, mode: Mode, targets: Targets): Choice[] {
  return choicesFor('generator', mode, targets).flatMap((outer) => {
    const source = parametersOf(outer).find(({ type }) => type === 'generator');
    const isNested = Object.values(inner.arguments).some((setting) => isCallOf(setting, outer.method));
    return source && !isNested && outer.method !== inner.method ? [withSetting(outer, source, inner)] : [];
  });
}

/** The calls that differ from `choice` by one step of one parameter, be it of a call inside. */
export function variationsOf(choice: Choice, targets: Targets): Choice[] {
  return parametersOf(choice)
    .filter(({ fixed }) => !fixed)
    .flatMap((parameter) => {
      const present = choice.arguments[parameter.name] ?? ('default' in parameter ? parameter.default : undefined);
      const others = [...new Set(stepsFrom(present, parameter, targets))].filter((setting) => setting !== present);
      return others.map((setting) => withSetting(choice, parameter, setting));
    });
}

function firstChoice({ name, parameters }: MethodDeclaration, targets: Targets): Choice | undefined {
  const choice: Choice = { method: name, arguments: {} };
  for (const parameter of parameters) {
    const hasDefault = 'default' in parameter && parameter.default !== undefined;
    const isNeeded = !hasDefault && !parameter.optional && parameter.type !== 'generator' && parameter.type !== 'lfsr';
    if (isNeeded || (parameter.type === 'percent' && parameter.name === 'coverage')) {
      const [setting] = stepsFrom(undefined, parameter, targets);
      if (isNeeded && setting === undefined) {
        return undefined;
      }
      choice.arguments[parameter.name] = setting;
    }
  }
  return choice;
}

/** Undefined among them leaves the parameter out. */
function stepsFrom(present: Setting | undefined, parameter: Parameter, targets: Targets): (Setting | undefined)[] {
  const omitted = parameter.optional ? [undefined] : [];
  const number = typeof present === 'number' ? present : undefined;
  switch (parameter.type) {
    case 'generator':
      return typeof present === 'object' ? [...variationsOf(present, targets), undefined] : [];
    case 'integer': {
      const steps = number === undefined ? [FIRST_INTEGER] : integersAround(number);
      return [...steps.map((step) => Math.min(Math.max(step, parameter.min), parameter.max)), ...omitted];
    }
    case 'percent':
      return [...percentSteps(number, parameter, targets), ...omitted];
    case 'boolean':
      return [true, false];
    case 'choice':
      return parameter.choices;
    case 'lfsr':
    case 'file':
    case 'net':
      return [];
  }
}

function integersAround(value: number): number[] {
  const neighbours = value < FIRST_INTEGER ? [value - 1, value + 1] : [];
  return [2 * value, Math.ceil(value / 2), ...neighbours];
}

function percentSteps(
  present: number | undefined,
  parameter: Parameter & { type: 'percent' },
  targets: Targets,
): number[] {
  if (parameter.name === 'coverage') {
    return targets.coverage === undefined ? [] : [targets.coverage];
  }
  const scaled = present === undefined ? [] : [0.5, 0.75, 1.25, 1.5].map((factor) => present * factor);
  const steps = parameter.default === undefined ? targets.power : scaled;
  return steps.map((percent) => Math.floor(100 * percent + 1e-9) / 100).filter((percent) => percent <= 100);
}

function parametersOf({ method }: Choice): Parameter[] {
  return findMethod(method)?.parameters ?? [];
}

function withSetting(choice: Choice, { name }: Parameter, setting: Setting | undefined): Choice {
  return { ...choice, arguments: { ...choice.arguments, [name]: setting } };
}

function isCallOf(setting: Setting | undefined, method: string): boolean {
  return typeof setting === 'object' && setting.method === method;
}
