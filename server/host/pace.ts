import { setImmediate } from 'node:timers/promises';
import type { Pace } from '../../engine/sim/pace.js';

/** How long work may keep its thread before messages and other work get a turn, in milliseconds. */
const TURN = 20;

export function paceOf(signal?: AbortSignal, report: Pace['report'] = () => undefined): Pace {
  let turnStarted = performance.now();
  return {
    report,
    async breathe() {
      if (performance.now() - turnStarted >= TURN) {
        await setImmediate();
        turnStarted = performance.now();
      }
      signal?.throwIfAborted();
    },
  };
}
