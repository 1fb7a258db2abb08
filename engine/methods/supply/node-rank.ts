import type { Circuit } from '../../circuit/circuit.js';
import { Driver } from '../../circuit/circuit.js';
import { forEachSink } from '../../supply/instances.js';
import { viaNets } from '../../supply/placement.js';
import { M3D_OVERVIEW } from '../citations.js';
import type { TestPointMethod } from '../method.js';
import { chipFor } from './needs.js';

export const nodeRank: TestPointMethod = {
  name: 'node_rank',
  slot: 'testpoints',
  summary: 'Observation points on the vias that tell most about which tier has failed.',
  help:
    'Every gate starts with one unit of rank and hands it on in equal parts along its branches, until all of it rests ' +
    "at the tier's scan cells, outputs and vias. A via's rank is then the number of gates that it alone observes. The " +
    'highest vias get a scan cell on their driving tier. With stuck-at faults, localised.with_points and ' +
    'localised.without_points give the share of faults that are seen on their own tier. It needs a supply with two tiers.',
  citation: M3D_OVERVIEW,
  example: 'node_rank(count: 3)',
  parameters: [{ name: 'count', type: 'integer', min: 1, max: 10_000, help: 'The most observation points.' }],
  modes: ['test-per-scan'],
  choose(call, site) {
    const { placement } = chipFor(call, site, 2);
    const vias = viaNets(site.circuit, placement);
    const ranks = ranksOf(site.circuit, placement.tier);
    const best = vias.sort((a, b) => ranks[b] - ranks[a] || a - b).slice(0, call.arguments.count as number);
    return Promise.resolve(best.map((net) => ({ net })));
  },
};

/** The rank that each net sends along each of its branches. However many gates lie behind a via, it is one branch. */
export function ranksOf(circuit: Circuit, tier: Uint8Array): Float64Array {
  const { drivers, internal, faninStart, fanins } = circuit;
  const branches = new Int32Array(drivers.length);
  const crosses = new Uint8Array(drivers.length);
  circuit.outputs.forEach(({ net }) => branches[net]++);
  forEachSink(circuit, (net, reader) => {
    if (tier[net] === tier[reader]) {
      branches[net]++;
    } else {
      crosses[net] = 1;
    }
  });
  const ranks = new Float64Array(drivers.length);
  drivers.forEach((driver: Driver, gate) => {
    let rank = Number(driver !== Driver.Input && !internal[gate]);
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
      rank += tier[fanins[pin]] === tier[gate] ? ranks[fanins[pin]] : 0;
    }
    ranks[gate] = rank / Math.max(1, branches[gate] + crosses[gate]);
  });
  return ranks;
}
