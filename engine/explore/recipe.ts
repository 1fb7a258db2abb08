import type { TestPlan } from '../flow/plan.js';
import { DEFAULT_PATTERNS } from '../flow/plan.js';
import type { Lfsr } from '../math/lfsr.js';
import type { Argument, Call, GeneratorPlan, RegisterPlan } from '../methods/declaration.js';
import { isCall } from '../methods/declaration.js';
import { findMethod } from '../methods/registry.js';

/** All that the search may change in a scheme. */
export interface Recipe {
  /** Without one, the LFSR stands alone. */
  generator?: Choice;
  /** Takes the place of the scheme's own. */
  lfsr?: Lfsr;
  patterns: number;
  order?: Choice;
  testpoints?: Choice;
  topoff?: Choice;
}

export type GeneratorRecipe = Pick<Recipe, 'generator' | 'lfsr'>;

export const SEARCHED_SLOTS = ['generator', 'order', 'testpoints', 'topoff'] as const;
export type SearchedSlot = (typeof SEARCHED_SLOTS)[number];

/** A call. A parameter that is left out takes its default, or the recipe's LFSR if it takes one. */
export interface Choice {
  method: string;
  arguments: Record<string, Setting | undefined>;
}

/** A string is written as it stands. */
export type Setting = number | boolean | string | Choice;

/** The recipe that changes nothing. */
export function recipeOf({ generator, patterns, scan, testPoints, topoff }: TestPlan): Recipe {
  return {
    generator: generator && isCall(generator) ? choiceOf(generator) : undefined,
    patterns: patterns?.count ?? DEFAULT_PATTERNS,
    order: scan?.order && choiceOf(scan.order),
    testpoints: testPoints && 'method' in testPoints ? choiceOf(testPoints) : undefined,
    topoff: topoff && choiceOf(topoff),
  };
}

/** The LFSR at the bottom of a generator, if the spec declares one. */
export function registerOf(generator: GeneratorPlan | undefined): RegisterPlan | undefined {
  if (!generator || !isCall(generator)) {
    return generator;
  }
  const source = findMethod(generator.method)?.parameters.find(({ type }) => type === 'generator' || type === 'lfsr');
  return source && registerOf(generator.arguments[source.name] as GeneratorPlan | undefined);
}

/** The names of the methods that a recipe calls. */
export function methodsOf(recipe: Recipe): string[] {
  const namesIn = (setting: Setting | undefined): string[] =>
    typeof setting === 'object' ? [setting.method, ...Object.values(setting.arguments).flatMap(namesIn)] : [];
  return SEARCHED_SLOTS.flatMap((slot) => namesIn(recipe[slot]));
}

function choiceOf(call: Call): Choice {
  const settings = Object.entries(call.arguments).map(([name, argument]) => [name, settingOf(argument)] as const);
  return { method: call.method, arguments: Object.fromEntries(settings) };
}

function settingOf(argument: Argument): Setting | undefined {
  if (typeof argument !== 'object') {
    return argument;
  }
  if ('path' in argument) {
    return `"${argument.path}"`;
  }
  return isCall(argument) ? choiceOf(argument) : undefined;
}
