import { listSome } from '../circuit/problem.js';
import { withMaskingPairs } from '../faults/masking-pairs.js';
import { faultName } from '../faults/stuck-at.js';
import { range } from '../math/bits.js';
import { LOW_TRANSITION_TESTS } from './citations.js';
import type { FaultMethod } from './method.js';
import { stuckAt } from './stuck-at.js';

export const doubleStuckAt: FaultMethod = {
  name: 'double_stuck_at',
  slot: 'faults',
  summary: 'Single stuck-at faults, and the pairs of them that mask each other.',
  help:
    'A test that detects a fault may miss it once a second fault is there too. This model lists the single stuck-at ' +
    "faults, and every pair of them that passes all the generator's patterns although one of the two alone fails. " +
    'Such a pair counts against the coverage until a top-off pattern detects it.',
  citation: LOW_TRANSITION_TESTS,
  example: 'double_stuck_at()',
  parameters: stuckAt.parameters,
  modes: ['test-per-clock', 'test-per-scan'],
  list: stuckAt.list,
  async complete(call, site, stimulus) {
    const faults = await withMaskingPairs({ ...site, stimulus });
    const names = range(faults.count - site.faults.count).map((pair) =>
      faultName(site.circuit, faults, site.faults.count + pair),
    );
    const message =
      names.length > 0
        ? `The generator's patterns miss these pairs, in which one fault masks the other: ${listSome(names, 4)}.`
        : "No fault masks another under all the generator's patterns.";
    site.problems.push({ severity: 'info', message, at: call.at });
    return faults;
  },
};
