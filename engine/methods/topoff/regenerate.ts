import { cubeOf } from './cubes.js';
import type { Demand, Need, Shape, TopoffSite } from './site.js';

/** Those of some care bits that keep a decoder from putting them all out. None, if it can. */
export type Obstacles = (care: Int32Array) => number[];

const SEARCHES_PER_NEED = 100;

/**
 * The needs, with another cube in place of each that cannot be encoded. One for which none is found is left out, and so
 * is reported unless a pattern meets it by chance.
 */
export async function encodableNeeds(
  demand: Demand,
  obstacles: Obstacles,
  { shape, pace }: TopoffSite,
): Promise<Need[]> {
  const needs: Need[] = [];
  for (const [index, need] of demand.needs.entries()) {
    pace.report('Fitting cubes to the decoder', index / demand.needs.length);
    await pace.breathe();
    const found = await new Regeneration(demand, obstacles, shape).encodable(need, []);
    if (found) {
      needs.push(found);
    }
  }
  return needs;
}

/** Runs test generation again with the first obstacle inverted; then with that one kept and the second inverted; and so on. */
class Regeneration {
  private searches = 0;

  constructor(
    private readonly demand: Demand,
    private readonly obstacles: Obstacles,
    private readonly shape: Shape,
  ) {}

  /** `fixed` holds the care bits that led to this cube. */
  async encodable(need: Need, fixed: number[]): Promise<Need | undefined> {
    const inTheWay = this.obstacles(need.care);
    if (inTheWay.length === 0) {
      return need;
    }
    const open = inTheWay.filter((bit) => !fixed.includes(bit));
    for (const [index, bit] of open.entries()) {
      const found = await this.tryWith(need, [...fixed, ...open.slice(0, index), bit ^ 1]);
      if (found) {
        return found;
      }
    }
    return undefined;
  }

  private async tryWith(need: Need, fixed: number[]): Promise<Need | undefined> {
    const care = Int32Array.from(fixed).sort();
    if (this.searches === SEARCHES_PER_NEED || this.obstacles(care).length > 0) {
      return undefined;
    }
    this.searches++;
    const other = await this.demand.regenerate(need, cubeOf(care, this.shape));
    return other && this.encodable(other, fixed);
  }
}
