import { InputError } from '../circuit/problem.js';
import type { Verdict } from '../flow/requirements.js';
import { sumOf } from '../math/lists.js';
import { Random } from '../math/random.js';
import type { Binding, Candidate } from './front.js';
import { bindingOf, meetsAll, missOf, withCandidate } from './front.js';
import type { Effort, Laboratory } from './laboratory.js';
import type { MoveSetting } from './moves.js';
import { MOVES, replaced, shorter } from './moves.js';
import { needsOf, targetsOf } from './needs.js';
import type { GeneratorRecipe, Recipe } from './recipe.js';
import { methodsOf, recipeOf } from './recipe.js';
import { Screening } from './screening.js';
import { draftOf, namesOf } from './source.js';

/** What a search has found so far. */
export interface Found {
  /** The front, the best first. */
  candidates: Candidate[];
  binding?: Binding;
  /** Full runs that were begun. */
  trials: number;
  shortRuns: number;
}

const SEED = 1;
/** How often a step starts from the best candidate, and from the nearest that is smaller. Else it starts from any. */
const FROM_THE_BEST = 0.55;
const FROM_A_SMALLER = 0.3;
/** The most generators of the shortlist that are run in full before the steps begin. */
const OPENERS = 3;
/** The search ends after so many steps in a row that lead to no full run. */
const MOST_IDLE_STEPS = 200;

/**
 * Looks for schemes that meet the requirements of the laboratory's. Short runs pick the generators; the best of them are
 * run in full and mended; from there on each step changes one thing in a candidate. It reads no clock, so a laboratory
 * that finds nothing too slow always gets the same drafts.
 */
export class Search {
  private front: Candidate[] = [];
  private closest: Verdict[] = [];
  private trials = 0;
  private shortRuns = 0;
  private lastNumber = 0;
  private readonly tried = new Set<string>();
  private readonly uses = new Map<string, number>();
  private readonly slowMethods = new Set<string>();
  private readonly random = new Random(SEED);
  private readonly screening: Screening;
  private readonly inherited: Recipe;

  constructor(
    private readonly laboratory: Laboratory,
    private readonly mostTrials: number,
    private readonly onChange: () => void,
  ) {
    this.inherited = recipeOf(laboratory.parent.test);
    const alone = (generator: GeneratorRecipe): Recipe => ({ ...this.inherited, ...generator });
    this.screening = new Screening(
      async (generator) => {
        const outcome = await laboratory.run(draftOf(alone(generator), this.nextName(), laboratory.parent), 'short');
        this.shortRuns++;
        this.onChange();
        return outcome;
      },
      (generator) => this.keyOf(alone(generator)),
    );
  }

  /** Holds at any moment, so also after the laboratory has stopped the search. */
  get found(): Found {
    const { front, trials, shortRuns } = this;
    return { candidates: front, binding: front[0] && bindingOf(front[0], this.closest), trials, shortRuns };
  }

  async run(): Promise<void> {
    const origin = await this.attempt(this.inherited, 'origin');
    if (!origin || this.isOver) {
      return;
    }
    await this.screening.survey(this.inherited, origin.results.outline.mode, targetsOf(origin));
    await this.open(origin);
    // The first top-off was taken for its speed. The next may be far smaller, and is given the time that it needs.
    const [best] = this.front;
    if (best.recipe.topoff) {
      await this.attemptFirst(replaced(best, 'topoff'), best);
    }
    for (let idle = 0; idle < MOST_IDLE_STEPS && !this.isOver;) {
      const before = this.trials;
      await this.step({ origin, generators: this.screening.shortlist, random: this.random });
      idle = this.trials > before ? 0 : idle + 1;
    }
  }

  private get isOver(): boolean {
    return this.trials >= this.mostTrials;
  }

  /** The direct way to a scheme that meets all. A top-off adds power, so each generator is calmer than the last. */
  private async open(origin: Candidate): Promise<void> {
    let strain = Infinity;
    for (let opened = 0; opened < OPENERS && !meetsAll(this.front[0]); opened++) {
      const next = this.screening.shortlist.find((each) => each.strain < strain);
      if (!next) {
        return;
      }
      const recipe = { ...origin.recipe, generator: next.generator, lfsr: next.lfsr };
      const isOrigin = this.keyOf(recipe) === this.keyOf(origin.recipe);
      await this.mend(isOrigin ? origin : await this.attempt(recipe, 'promising'));
      strain = 0.95 * next.strain;
    }
  }

  private async mend(candidate: Candidate | undefined): Promise<void> {
    let present = candidate;
    if (present && needsOf(present).includes('time')) {
      present = await this.attemptFirst(shorter(present), present);
    }
    if (present && needsOf(present).includes('coverage') && !present.recipe.topoff) {
      present = await this.attemptFirst(replaced(present, 'topoff'), present);
    }
    if (present && needsOf(present).includes('time')) {
      await this.attemptFirst(shorter(present), present);
    }
  }

  private async attemptFirst(recipes: Recipe[], from: Candidate): Promise<Candidate | undefined> {
    const recipe = recipes.find((each) => this.isOpen(each));
    return recipe && this.attempt(recipe, 'promising', from);
  }

  private async step(setting: MoveSetting): Promise<void> {
    const { random } = this;
    const from = this.pickStart();
    const needs = needsOf(from);
    const move = pickWeighted(MOVES, ({ weights }) => sumOf(needs.map((need) => weights[need])), random);
    const open = move.recipes(from, setting).filter((recipe) => this.isOpen(recipe));
    if (open.length === 0) {
      return;
    }
    // A method that has had few turns comes first.
    const turns = (recipe: Recipe): number => sumOf(newMethods(recipe, from).map((name) => this.uses.get(name) ?? 0));
    const recipe = pickWeighted(open, (each) => 1 / (1 + turns(each)) ** 2, random);
    const keepsGenerator = recipe.generator === from.recipe.generator && recipe.lfsr === from.recipe.lfsr;
    const admitted = keepsGenerator ? recipe : await this.screening.admit(recipe, from.recipe);
    if (admitted) {
      await this.attempt({ ...recipe, generator: admitted.generator, lfsr: admitted.lfsr }, 'ordinary', from);
    }
    this.tried.add(this.keyOf(recipe));
  }

  private pickStart(): Candidate {
    const { front, random } = this;
    const [best] = front;
    const draw = random.fraction();
    if (draw >= FROM_THE_BEST + FROM_A_SMALLER) {
      return front[random.below(front.length)];
    }
    const smaller = front.find(({ results }) => results.outline.area < best.results.outline.area);
    return draw >= FROM_THE_BEST && smaller && meetsAll(best) ? smaller : best;
  }

  private async attempt(recipe: Recipe, effort: Effort, from?: Candidate): Promise<Candidate | undefined> {
    if (this.isOver || !this.isOpen(recipe)) {
      return undefined;
    }
    const draft = draftOf(recipe, this.nextName(), this.laboratory.parent);
    this.lastNumber++;
    this.trials++;
    this.tried.add(this.keyOf(recipe));
    methodsOf(recipe).forEach((name) => this.uses.set(name, (this.uses.get(name) ?? 0) + 1));
    const outcome = await this.laboratory.run(draft, effort);
    if (outcome.kind === 'refused' && effort === 'origin') {
      throw new InputError(outcome.problems);
    }
    if (outcome.kind === 'slow' && from) {
      const blamed = newMethods(recipe, from).filter((name) => this.uses.get(name) === 1);
      blamed.forEach((name) => this.slowMethods.add(name));
    }
    const candidate = outcome.kind === 'ran' ? { ...draft, ...outcome, recipe } : undefined;
    if (candidate) {
      this.record(candidate);
    }
    this.onChange();
    return candidate;
  }

  private record(candidate: Candidate): void {
    this.front = withCandidate(this.front, candidate);
    this.closest = candidate.requirements.map(({ verdict }, index) => {
      const best = this.closest.at(index);
      return best && missOf(best) <= missOf(verdict) ? best : verdict;
    });
  }

  private isOpen(recipe: Recipe): boolean {
    return !this.tried.has(this.keyOf(recipe)) && !methodsOf(recipe).some((name) => this.slowMethods.has(name));
  }

  private keyOf(recipe: Recipe): string {
    return draftOf(recipe, 'key', this.laboratory.parent).source;
  }

  /** The name of the next full run. */
  private nextName(): string {
    const name = (): string => `${this.laboratory.parent.name}_${this.lastNumber + 1}`;
    while (!namesOf(name()).every((each) => this.laboratory.isFree(each))) {
      this.lastNumber++;
    }
    return name();
  }
}

function newMethods(recipe: Recipe, from: Candidate): string[] {
  const before = methodsOf(from.recipe);
  return methodsOf(recipe).filter((name) => !before.includes(name));
}

function pickWeighted<Item>(items: Item[], weightOf: (item: Item) => number, random: Random): Item {
  return items[random.weighted(items.map(weightOf))];
}
