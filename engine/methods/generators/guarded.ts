import type { GeneratorMethod } from '../method.js';
import { SOURCE, sourceOf } from './source.js';

export const guarded: GeneratorMethod = {
  name: 'guarded',
  slot: 'generator',
  summary: 'Peak-power guard: withholds the captures that would pass a limit.',
  help:
    "Simulation finds the patterns whose capture, or launch by capture, weighs more than the limit, a top-off's among " +
    'them. A decoder on the pattern number keeps those clocks from the CUT, so capture.peak stays within the limit by ' +
    'construction. Such a pattern shifts out as it came in and detects nothing; Bistro says what that costs. Shift ' +
    'power stays, so it cannot guard launch-on-shift.',
  citation:
    'Our own, after the gating of patterns in J. Liu and X. Pan, "Multi-seed-encoding BIST Design with Low Power ' +
    'Consumption Based on the Folding Counter", 2010.',
  example: 'guarded(prpg, limit: 40%)',
  parameters: [
    { ...SOURCE, type: 'generator', help: 'The LFSR or generator to guard.' },
    { name: 'limit', type: 'percent', help: 'The most that a capture may weigh, as capture.peak measures it.' },
  ],
  modes: ['test-per-scan'],
  build: (call, site, channels) => site.source(sourceOf(call), channels),
  captureLimit: (call) => Number(call.arguments.limit),
};
