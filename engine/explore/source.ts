import { quoteName } from '../circuit/cut-plan.js';
import { formatNumeral } from '../circuit/wording.js';
import type { ScanPlan, SchemePlan } from '../flow/plan.js';
import { hexDigits } from '../math/bits.js';
import type { Lfsr } from '../math/lfsr.js';
import { DEFAULT_WIDTH, defaultSeed, widthOf } from '../math/lfsr.js';
import { formatPolynomial } from '../math/polynomial.js';
import { choosePolynomial } from '../math/primitive.js';
import type { Parameter } from '../methods/declaration.js';
import { findMethod } from '../methods/registry.js';
import type { Choice, Recipe, SearchedSlot, Setting } from './recipe.js';
import { recipeOf, registerOf } from './recipe.js';

/** A recipe as text. */
export interface Draft {
  name: string;
  /** To append to the spec. It starts with a line end, so that a comment at the end of the spec cannot swallow it. */
  source: string;
  /** What it changes, on one line. */
  summary: string;
}

/** Writes a scheme that extends `parent` by what the recipe changes, after the blocks that it refers to. */
export function draftOf(recipe: Recipe, name: string, parent: SchemePlan): Draft {
  const { scan, generator } = parent.test;
  const inherited = recipeOf(parent.test);
  const [, ownLfsr, ownScan] = namesOf(name);
  const declared = registerOf(generator)?.name;
  const lfsr = recipe.lfsr || !declared ? ownLfsr : declared;
  const changed = (slot: SearchedSlot): boolean => callText(recipe[slot], lfsr) !== callText(inherited[slot], lfsr);

  const hasGenerator = changed('generator') || recipe.lfsr !== undefined;
  const order = changed('order') && `order ${callText(recipe.order, lfsr)}`;
  const items = present([
    hasGenerator && `generator ${callText(recipe.generator, lfsr)}`,
    recipe.patterns !== inherited.patterns && `patterns ${formatNumeral(recipe.patterns)}`,
    changed('testpoints') && `testpoints ${callText(recipe.testpoints, lfsr)}`,
    changed('topoff') && `topoff ${callText(recipe.topoff, lfsr)}`,
  ]);
  const blocks = present([
    hasGenerator && lfsr === ownLfsr && block(`lfsr ${ownLfsr}`, lfsrItems(recipe.lfsr)),
    order && scan && block(`scan ${ownScan} for ${scan.cut.name}`, [...scanItems(scan), order]),
    block(`bist ${name} extends ${parent.name}`, present([order && `scan ${ownScan}`, ...items])),
  ]);
  const register = recipe.lfsr && `lfsr { ${lfsrItems(recipe.lfsr).join(' ')} }`;
  return {
    name,
    source: `\n${blocks.join('\n\n')}\n`,
    summary: present([...items, order, register]).join('  ') || `${parent.name} as it is`,
  };
}

/** The names that a draft may declare: its scheme, LFSR and chains. */
export function namesOf(name: string): string[] {
  return [name, `${name}_prpg`, `${name}_chains`];
}

function block(head: string, items: string[]): string {
  if (items.length <= 1) {
    return items.length === 0 ? `${head} {}` : `${head} { ${items[0]} }`;
  }
  return [`${head} {`, ...items.map((item) => `  ${item}`), '}'].join('\n');
}

/** Without a choice, the LFSR's name. Defaults are left out. */
function callText(choice: Choice | undefined, lfsr: string): string {
  if (!choice) {
    return lfsr;
  }
  const parameters = findMethod(choice.method)?.parameters ?? [];
  const written = parameters.flatMap((parameter, index) => {
    const text = settingText(choice.arguments[parameter.name], parameter, lfsr);
    if (text === undefined) {
      return [];
    }
    return index === 0 && takesSource(parameter) ? [text] : [`${parameter.name}: ${text}`];
  });
  return `${choice.method}(${written.join(', ')})`;
}

function settingText(setting: Setting | undefined, parameter: Parameter, lfsr: string): string | undefined {
  if (typeof setting === 'object') {
    return callText(setting, lfsr);
  }
  if (takesSource(parameter)) {
    return lfsr;
  }
  if (setting === undefined || ('default' in parameter && setting === parameter.default)) {
    return undefined;
  }
  return parameter.type === 'percent' ? `${setting}%` : String(setting);
}

function takesSource({ type }: Parameter): boolean {
  return type === 'generator' || type === 'lfsr';
}

function lfsrItems(lfsr: Lfsr | undefined): string[] {
  if (!lfsr) {
    return [`width ${DEFAULT_WIDTH}`];
  }
  const width = widthOf(lfsr);
  return present([
    lfsr.polynomial === choosePolynomial(width) ? `width ${width}` : `polynomial ${formatPolynomial(lfsr.polynomial)}`,
    lfsr.seed !== defaultSeed(width) && `seed 0x${hexDigits(lfsr.seed, width).toUpperCase()}`,
    lfsr.form === 'internal' && 'form internal',
  ]);
}

function scanItems({ count, length, chains }: ScanPlan): string[] {
  return present([
    count && `count ${count.value}`,
    length && `length ${length.value}`,
    ...chains.map(({ name, cells }) => `chain ${name} = [${cells.map((cell) => quoteName(cell.name)).join(', ')}]`),
  ]);
}

function present(texts: (string | false | undefined)[]): string[] {
  return texts.filter((text) => typeof text === 'string');
}
