/** The LFSR that a generator method stands on, and what a method may need of it. */
import { refuse } from '../../circuit/problem.js';
import { widthOf } from '../../math/lfsr.js';
import { tapsOf } from '../../math/polynomial.js';
import { MAX_WIDTH } from '../../math/primitive.js';
import type { Call, GeneratorPlan, Parameter, RegisterPlan } from '../declaration.js';
import { isCall } from '../declaration.js';
import { widen } from '../plain-lfsr.js';

export const SOURCE: Parameter = { name: 'source', type: 'lfsr', help: 'The LFSR that it works on.' };

export function sourceOf(call: Call): GeneratorPlan {
  return call.arguments.source as GeneratorPlan;
}

/** The LFSR at the bottom of a call. */
export function lfsrOf(call: Call): RegisterPlan {
  const source = sourceOf(call);
  return isCall(source) ? lfsrOf(source) : source;
}

/** No XOR network may follow a smoothing stage, so such a method needs cells of its own for its outputs. */
export function needCells(call: Call, cells: number, purpose: string): void {
  const lfsr = lfsrOf(call);
  if (widthOf(lfsr) < cells) {
    const wayOut = cells <= MAX_WIDTH ? 'Widen it.' : `No LFSR has more than ${MAX_WIDTH}: choose another method.`;
    const cause = `${call.method} needs ${cells} cells ${purpose}, but '${lfsr.name}' has ${widthOf(lfsr)}.`;
    refuse(call.at, `${cause} ${wayOut}`, widen(lfsr, cells));
  }
}

/** For a method that works on the cells of its LFSR, and was given the call `inner` in place of one. */
export function refuseInnerCall(inner: Call, message: string): never {
  const { name } = lfsrOf(inner);
  refuse(inner.at, message, { kind: 'replace', title: `Use '${name}' itself`, text: name });
}

export function refuseInternalForm(call: Call, reason: string): never {
  const lfsr = lfsrOf(call);
  const fix = {
    kind: 'items' as const,
    title: 'Use the external form',
    block: lfsr.at,
    remove: ['form'],
    items: ['form external'],
  };
  refuse(call.at, `${call.method} ${reason}, but '${lfsr.name}' is internal. Use the external form.`, fix);
}

/**
 * Cuts cells 1 to `last` into runs of the given sizes, as far as they go. Within a run each cell feeds the next with no
 * XOR between. Gives the first cell of each run.
 */
export function adjacentRuns(lfsr: RegisterPlan, last: number, sizeOf: (run: number) => number): number[] {
  const xorsAfter = lfsr.form === 'internal' ? tapsOf(lfsr.polynomial) : [];
  const firsts: number[] = [];
  let first = 1;
  while (first + sizeOf(firsts.length) - 1 <= last) {
    const end = first + sizeOf(firsts.length) - 1;
    if (xorsAfter.some((tap) => tap >= first && tap < end)) {
      first++;
    } else {
      firsts.push(first);
      first = end + 1;
    }
  }
  return firsts;
}
