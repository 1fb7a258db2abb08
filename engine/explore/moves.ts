import { MAX_PATTERNS } from '../flow/plan.js';
import type { Lfsr } from '../math/lfsr.js';
import { DEFAULT_WIDTH, defaultSeed, widthOf } from '../math/lfsr.js';
import { polynomialOf } from '../math/polynomial.js';
import { choosePolynomial, MAX_WIDTH, primitivity } from '../math/primitive.js';
import type { Random } from '../math/random.js';
import { choicesFor, variationsOf, wrappersOf } from './choices.js';
import type { Candidate } from './front.js';
import type { Need } from './needs.js';
import { faultsWanted, needOf, targetsOf } from './needs.js';
import type { Choice, GeneratorRecipe, Recipe, SearchedSlot } from './recipe.js';
import { registerOf } from './recipe.js';

/** One kind of change to a candidate. */
export interface Move {
  /** How often it is made, against the other moves, for a candidate with each need. */
  weights: Record<Need, number>;
  recipes(from: Candidate, setting: MoveSetting): Recipe[];
}

export interface MoveSetting {
  /** The scheme as the spec has it. */
  origin: Candidate;
  /** Those that did well in their short runs. */
  generators: GeneratorRecipe[];
  random: Random;
}

/** A test grows to this many times the scheme's own length, or to the floor if that is more. */
const MOST_GROWTH = 8;
const LONGEST_FLOOR = 32_000;
const WIDTH_STEP = 8;
const NARROWEST = 16;
const POLYNOMIAL_DRAWS = 200;

export const MOVES: Move[] = [
  { weights: { coverage: 2, power: 6, time: 1, size: 3 }, recipes: otherGenerators },
  { weights: { coverage: 1, power: 4, time: 1, size: 2 }, recipes: (from) => varied(from, 'generator') },
  { weights: { coverage: 0.2, power: 2, time: 0.2, size: 0.3 }, recipes: wrapped },
  { weights: { coverage: 1, power: 1, time: 1, size: 1.5 }, recipes: otherLfsrs },
  { weights: { coverage: 3, power: 2, time: 0, size: 3 }, recipes: longer },
  { weights: { coverage: 0, power: 0.5, time: 12, size: 2 }, recipes: shorter },
  { weights: { coverage: 0.1, power: 0.5, time: 0.1, size: 0.3 }, recipes: (from) => filled(from, 'order') },
  { weights: { coverage: 3, power: 0.3, time: 1, size: 2 }, recipes: (from) => filled(from, 'testpoints') },
  { weights: { coverage: 6, power: 1, time: 1, size: 3 }, recipes: (from) => replaced(from, 'topoff') },
  { weights: { coverage: 3, power: 1, time: 1, size: 2 }, recipes: (from) => varied(from, 'topoff') },
  { weights: { coverage: 0, power: 0.5, time: 0.5, size: 2 }, recipes: stripped },
  { weights: { coverage: 0, power: 1, time: 0, size: 2 }, recipes: pointsForTopoff },
];

/** Each method of the slot in place of the present one. */
export function replaced(from: Candidate, slot: SearchedSlot): Recipe[] {
  const choices = choicesFor(slot, from.results.outline.mode, targetsOf(from));
  const others = choices.filter(({ method }) => method !== from.recipe[slot]?.method);
  return others.map((choice) => withChoice(from, slot, choice));
}

/** Tests that keep a limit on time, or that stop once they have done their work. */
export function shorter(from: Candidate): Recipe[] {
  const { recipe, results, requirements } = from;
  const fitting = requirements.flatMap(({ requirement, verdict: { met, value, limit } }) => {
    const isOver = !met && needOf(requirement) === 'time' && value && limit && value > limit;
    return isOver ? [recipe.patterns - Math.ceil(results.outline.patterns * (1 - limit / value)) - 1] : [];
  });
  const { curve, detected } = results.grading;
  const wanted = Math.min(faultsWanted(from) ?? detected, detected);
  const enough = curve.find((point) => point.detected >= wanted)?.patterns ?? recipe.patterns;
  return [...fitting, enough, Math.floor(recipe.patterns / 2), Math.floor(recipe.patterns / 4)]
    .filter((patterns) => patterns >= 1 && patterns < recipe.patterns)
    .map((patterns) => ({ ...recipe, patterns }));
}

/** The LFSR that `width` stands for. */
export function lfsrOfWidth(width: number): Lfsr {
  return { polynomial: choosePolynomial(width), form: 'external', seed: defaultSeed(width) };
}

function longer({ recipe }: Candidate, { origin }: MoveSetting): Recipe[] {
  const most = Math.min(Math.max(MOST_GROWTH * origin.recipe.patterns, LONGEST_FLOOR), MAX_PATTERNS);
  return [2, 4].map((factor) => ({ ...recipe, patterns: Math.min(factor * Math.max(1, recipe.patterns), most) }));
}

function otherGenerators({ recipe }: Candidate, { generators }: MoveSetting): Recipe[] {
  return generators.map(({ generator, lfsr }) => ({ ...recipe, generator, lfsr }));
}

function wrapped(from: Candidate): Recipe[] {
  const { generator } = from.recipe;
  const wrappers = generator ? wrappersOf(generator, from.results.outline.mode, targetsOf(from)) : [];
  return wrappers.map((choice) => withChoice(from, 'generator', choice));
}

function varied(from: Candidate, slot: SearchedSlot): Recipe[] {
  const present = from.recipe[slot];
  return present ? variationsOf(present, targetsOf(from)).map((choice) => withChoice(from, slot, choice)) : [];
}

function filled(from: Candidate, slot: 'order' | 'testpoints'): Recipe[] {
  // The netlist has settled the order of chains that it already holds.
  const isSettled = slot === 'order' && from.scheme.test.scan?.existing;
  return isSettled ? [] : [...replaced(from, slot), ...varied(from, slot)];
}

/** Back to what the scheme itself has, since an item that is inherited cannot be taken out. */
function stripped(from: Candidate, { origin }: MoveSetting): Recipe[] {
  return (['topoff', 'testpoints', 'order'] as const).map((slot) => withChoice(from, slot, origin.recipe[slot]));
}

/** Test points and a longer test can do a top-off's work in less area, though neither gains much beside one. */
function pointsForTopoff(from: Candidate, setting: MoveSetting): Recipe[] {
  if (!from.recipe.topoff || setting.origin.recipe.topoff) {
    return [];
  }
  const { patterns } = longer(from, setting)[0];
  return filled(from, 'testpoints').map((recipe) => ({ ...recipe, patterns, topoff: undefined }));
}

function otherLfsrs({ recipe, scheme }: Candidate, { random }: MoveSetting): Recipe[] {
  const { polynomial, form, seed } = registerOf(scheme.test.generator) ?? lfsrOfWidth(DEFAULT_WIDTH);
  const present = { polynomial, form, seed };
  const width = widthOf(present);
  const widths = [width - WIDTH_STEP, width + WIDTH_STEP].filter((each) => each >= NARROWEST && each <= MAX_WIDTH);
  const lfsrs = [
    { ...present, seed: random.bits(width) || 1n },
    { ...present, polynomial: drawPolynomial(width, random) ?? polynomial },
    ...widths.map(lfsrOfWidth),
  ];
  return lfsrs.map((lfsr) => ({ ...recipe, lfsr }));
}

/** A primitive polynomial of five terms. Like the default it has a tap at C1, which the low-power generators need. */
function drawPolynomial(width: number, random: Random): bigint | undefined {
  if (width < NARROWEST / 2 || width > 4 * DEFAULT_WIDTH) {
    return undefined;
  }
  for (let draw = 0; draw < POLYNOMIAL_DRAWS; draw++) {
    const polynomial = polynomialOf([width, ...random.distinct(2, width - 2).map((tap) => tap + 2), 1]);
    if (primitivity(polynomial) === 'primitive') {
      return polynomial;
    }
  }
  return undefined;
}

function withChoice({ recipe }: Candidate, slot: SearchedSlot, choice: Choice | undefined): Recipe {
  return { ...recipe, [slot]: choice };
}
