import { buildScanController } from '../hardware/controller.js';
import { HardwareBuilder } from '../hardware/hardware.js';
import type { Chain } from '../hardware/wrapper.js';
import type { TestSite } from '../methods/generator-site.js';
import { methodOf } from '../methods/registry.js';
import { GeneratorStimulus } from '../sim/generator-stimulus.js';
import { buildGenerator } from './generator.js';
import type { TestPlan } from './plan.js';

/** The chains in the order that the scan block's `order` finds for this scheme's patterns. */
export async function orderChains({ scan, generator }: TestPlan, site: TestSite, chains: Chain[]): Promise<Chain[]> {
  const { layout } = site;
  if (!scan?.order || !layout) {
    return chains;
  }
  // The generator is built once more for the final order, and says then what it has to say.
  const draft = new HardwareBuilder();
  const control = buildScanController(draft, site.patterns, layout);
  const { program } = await buildGenerator(generator, { ...site, problems: [] }, draft, control);
  const method = methodOf(scan.order, 'order', 'test-per-scan');
  const order = await method.order(scan.order, { ...site, layout, stimulus: new GeneratorStimulus(program) });
  return chains.map(({ name, cells }, chain) => ({ name, cells: order[chain].map((position) => cells[position]) }));
}
