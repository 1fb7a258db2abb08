import type { Chain } from '../hardware/wrapper.js';
import type { TestSite } from '../methods/generator-site.js';
import { methodOf } from '../methods/registry.js';
import { trialStimulus } from './assembly.js';
import type { TestPlan } from './plan.js';

/** The chains in the order that the scan block's `order` finds for this scheme's patterns. */
export async function orderChains(test: TestPlan, site: TestSite, chains: Chain[]): Promise<Chain[]> {
  const { scan } = test;
  const { layout } = site;
  if (!scan?.order || !layout) {
    return chains;
  }
  // The generator is built once more for the final order, and says then what it has to say.
  const stimulus = await trialStimulus(test, site);
  const method = methodOf(scan.order, 'order', 'test-per-scan');
  const order = await method.order(scan.order, { ...site, layout, stimulus });
  return chains.map(({ name, cells }, chain) => ({ name, cells: order[chain].map((position) => cells[position]) }));
}
