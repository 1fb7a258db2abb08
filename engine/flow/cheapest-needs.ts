import type { Workbench } from '../atpg/workbench.js';
import { cubeOf } from '../methods/topoff/cubes.js';
import type { Need } from '../methods/topoff/site.js';
import { WORDS } from '../sim/stimulus.js';
import type { SliceOrder } from './slice-order.js';

interface Tools {
  bench: Workbench;
  order: SliceOrder;
}

interface Offer {
  need: Need;
  faults: number[];
}

/**
 * Takes the cube that detects the most new faults for each care bit, and so on until `enough` of the `faults` are
 * detected. Returns those cubes, and the faults that they were taken for.
 */
export async function cheapestNeeds(
  needs: Need[],
  faults: number[],
  enough: number,
  tools: Tools,
): Promise<{ needs: Need[]; faults: number[] }> {
  const offers = enough > 0 ? await offersOf(needs, faults, tools) : [];
  const worth = ({ need, faults }: Offer): number => faults.length / Math.max(1, need.care.length);
  const taken: Need[] = [];
  const detected = new Set<number>();
  offers.sort((a, b) => worth(a) - worth(b));
  // An offer's worth only falls, so just the best one needs to be brought up to date.
  for (let offer = offers.pop(); offer && detected.size < enough; offer = offers.pop()) {
    const fresh = { need: offer.need, faults: offer.faults.filter((fault) => !detected.has(fault)) };
    const place = offers.findLastIndex((other) => worth(other) <= worth(fresh)) + 1;
    if (fresh.faults.length > 0 && place === offers.length) {
      taken.push(fresh.need);
      fresh.faults.forEach((fault) => detected.add(fault));
    } else if (fresh.faults.length > 0) {
      offers.splice(place, 0, fresh);
    }
  }
  return { needs: taken, faults: [...detected] };
}

/** A cube is credited with the faults that all of 32 random fills detect. */
async function offersOf(needs: Need[], faults: number[], { bench, order }: Tools): Promise<Offer[]> {
  const offers = needs.map((need): Offer => ({ need, faults: [] }));
  for (let first = 0; first < offers.length; first += WORDS) {
    bench.pace.report('Choosing the cheapest cubes', first / offers.length);
    await bench.pace.breathe();
    const batch = offers.slice(first, first + WORDS);
    bench.simulator.applyFills(...batch.map(({ need }) => order.toInputs(cubeOf(need.care, order.shape))));
    bench.simulator.detect(faults, (fault, lanes) => {
      batch.forEach((offer, word) => {
        if (lanes[word] === ~0) {
          offer.faults.push(fault);
        }
      });
    });
  }
  return offers;
}
