import { cubeOf } from './cubes.js';
import type { Demand, Need, TopoffSite } from './site.js';

const TRIES = 24;

/**
 * The needs, with another cube in place of each that cannot be encoded. `obstacles` gives the care bits that stand in
 * the way, or none. Test generation runs again with one of those inverted, and so on from each cube that it finds.
 * A need for which that leads nowhere is left out, and so is reported unless a pattern meets it by chance.
 */
export async function encodableNeeds(
  demand: Demand,
  obstacles: (care: Int32Array) => number[],
  { shape, pace }: TopoffSite,
): Promise<Need[]> {
  async function encodable(need: Need): Promise<Need | undefined> {
    const inverted = (care: Int32Array, fixed: number[]): number[][] =>
      obstacles(care).flatMap((bit) => (fixed.includes(bit) ? [] : [[...fixed, bit ^ 1]]));
    if (obstacles(need.care).length === 0) {
      return need;
    }
    const queue = inverted(need.care, []);
    for (let tried = 0; tried < Math.min(queue.length, TRIES); tried++) {
      const other = await demand.regenerate(need, cubeOf(Int32Array.from(queue[tried]), shape));
      if (other && obstacles(other.care).length === 0) {
        return other;
      }
      queue.splice(tried + 1, 0, ...(other ? inverted(other.care, queue[tried]) : []));
    }
    return undefined;
  }

  const needs: Need[] = [];
  for (const [index, need] of demand.needs.entries()) {
    pace.report('Fitting cubes to the decoder', index / demand.needs.length);
    await pace.breathe();
    const found = await encodable(need);
    needs.push(...(found ? [found] : []));
  }
  return needs;
}
