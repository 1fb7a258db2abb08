import { BLOCK, WORDS } from './stimulus.js';
import type { Stimulus } from './stimulus.js';

/** Patterns that take over from another stimulus. Each holds a 0 or 1 for every row. */
export interface Continuation {
  /** How many patterns the other stimulus gives first. */
  after: number;
  patterns: Uint8Array[];
}

export function continuedStimulus(start: Stimulus, { after, patterns }: Continuation): Stimulus {
  return {
    fill(first, planes) {
      start.fill(first, planes);
      const end = Math.min(BLOCK, after + patterns.length - first);
      for (let lane = Math.max(0, after - first); lane < end; lane++) {
        const bits = patterns[first + lane - after];
        const others = ~(1 << (lane & 31));
        for (let row = 0, word = lane >> 5; row < bits.length; row++, word += WORDS) {
          planes[word] = (planes[word] & others) | (bits[row] << (lane & 31));
        }
      }
    },
  };
}
