import type { Stimulus } from './stimulus.js';
import { BLOCK, WORDS } from './stimulus.js';

/** Applies the given patterns. Each holds a 0 or 1 for every row of the stimulus. */
export function storedStimulus(patterns: readonly ArrayLike<number>[]): Stimulus {
  return {
    fill(first, planes) {
      planes.fill(0);
      patterns.slice(first, first + BLOCK).forEach((bits, lane) => {
        for (let row = 0; row < bits.length; row++) {
          planes[row * WORDS + (lane >> 5)] |= bits[row] << (lane & 31);
        }
      });
    },
  };
}
