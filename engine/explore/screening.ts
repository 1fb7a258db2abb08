import { metric } from '../flow/metrics.js';
import type { Mode } from '../methods/declaration.js';
import type { Targets } from './choices.js';
import { choicesFor, variationsOf } from './choices.js';
import type { Judged } from './front.js';
import { isAsGood, shortfallOf, tradedCosts } from './front.js';
import type { Measured, Outcome } from './laboratory.js';
import { lfsrOfWidth } from './moves.js';
import { needOf } from './needs.js';
import type { GeneratorRecipe } from './recipe.js';

/** A generator after its short run. */
export interface Screened extends GeneratorRecipe {
  /** On the requirements on power, which neither more patterns nor a top-off will mend. */
  shortfall: number;
  /** The largest of those figures, as a share of its limit; 0 if there is none. */
  strain: number;
  coverage: number;
  costs: number[];
}

/** How many methods have their parameters varied at the start, if the defaults are enough. */
const METHODS_VARIED = 3;
/** A generator that misses the power limits by this much more than the best is not worth a full run. */
const TOLERANCE = 0.05;

/** Short runs, which tell the generators that are worth a full run from the rest. */
export class Screening {
  private readonly known = new Map<string, Screened | undefined>();

  constructor(
    private readonly runShort: (generator: GeneratorRecipe) => Promise<Outcome>,
    private readonly keyOf: (generator: GeneratorRecipe) => string,
  ) {}

  /** Those that no other beats and that come near the power limits. The nearest are first, then the best in coverage. */
  get shortlist(): Screened[] {
    const all = this.ranked;
    const isBeaten = (each: Screened, index: number): boolean =>
      all.some((other, at) => isAsGood(other.costs, each.costs) && (at < index || !isAsGood(each.costs, other.costs)));
    return all.filter((each, index) => each.shortfall <= all[0].shortfall + TOLERANCE && !isBeaten(each, index));
  }

  /** Tries every generator with its defaults, and then other parameters for the best and those that just miss. */
  async survey(own: GeneratorRecipe, mode: Mode, targets: Targets): Promise<void> {
    for (const generator of [own.generator, undefined, ...choicesFor('generator', mode, targets)]) {
      await this.screen({ generator });
    }
    const methods = this.ranked.filter(({ generator }) => generator);
    for (const [rank, { generator, lfsr, shortfall }] of methods.entries()) {
      const isNearMiss = shortfall > 0 && shortfall <= TOLERANCE;
      const isWorthIt = rank < METHODS_VARIED || isNearMiss || this.ranked[0].shortfall > 0;
      for (const variation of generator && isWorthIt ? variationsOf(generator, targets) : []) {
        await this.screen({ generator: variation, lfsr });
      }
    }
  }

  /** The generator, if its short run gives hope that it improves on `present`. It may have been given a wider LFSR. */
  async admit(generator: GeneratorRecipe, present: GeneratorRecipe): Promise<GeneratorRecipe | undefined> {
    const [next, last] = [await this.screen(generator), await this.screen(present)];
    if (!next || !last || next === last) {
      return next;
    }
    return next.shortfall > last.shortfall + TOLERANCE || isAsGood(last.costs, next.costs) ? undefined : next;
  }

  private get ranked(): Screened[] {
    const all = [...new Set(this.known.values())].filter((each) => each !== undefined);
    return all.sort((a, b) => a.shortfall - b.shortfall || b.coverage - a.coverage);
  }

  private async screen({ generator, lfsr }: GeneratorRecipe): Promise<Screened | undefined> {
    const key = this.keyOf({ generator, lfsr });
    if (!this.known.has(key)) {
      this.known.set(key, undefined);
      const outcome = await this.runShort({ generator, lfsr });
      const width = widthAskedFor(outcome);
      if (outcome.kind === 'ran') {
        this.known.set(key, { generator, lfsr, ...ratingOf(outcome) });
      } else if (width) {
        this.known.set(key, await this.screen({ generator, lfsr: lfsrOfWidth(width) }));
      }
    }
    return this.known.get(key);
  }
}

function ratingOf({ results, requirements }: Measured): Omit<Screened, keyof GeneratorRecipe> {
  // A sum over the whole test, such as `toggles`, says nothing after a part of it.
  const onPower = requirements.filter(
    ({ requirement }) => needOf(requirement) === 'power' && metric(requirement.metric).unit !== '',
  );
  const strain = Math.max(0, ...onPower.map(strainOf));
  return {
    shortfall: shortfallOf(onPower),
    strain,
    coverage: metric('coverage').read(results) ?? 0,
    costs: [strain, ...tradedCosts(results)],
  };
}

function strainOf({ requirement, verdict: { value, limit } }: Judged): number {
  if (!value || !limit) {
    return 0;
  }
  return requirement.comparison.startsWith('<') ? value / limit : limit / value;
}

/** A method that needs more cells says how many in its quick fix. */
function widthAskedFor(outcome: Outcome): number | undefined {
  const items =
    outcome.kind === 'refused' ? outcome.problems.flatMap(({ fix }) => (fix?.kind === 'items' ? fix.items : [])) : [];
  const item = items.find((each) => each.startsWith('width '));
  return item === undefined ? undefined : Number(item.slice('width '.length));
}
