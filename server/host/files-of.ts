import type { FileReference } from '../../engine/circuit/cut-plan.js';

/** Every file that a piece of plan names, however deep: netlists, libraries and whatever a method reads. */
export function filesNamedIn(plan: unknown): FileReference[] {
  if (typeof plan !== 'object' || plan === null) {
    return [];
  }
  if ('path' in plan && 'at' in plan) {
    return [plan as FileReference];
  }
  return Object.entries(plan).flatMap(([key, part]) => (key === 'at' ? [] : filesNamedIn(part)));
}
