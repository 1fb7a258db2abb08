import { Driver } from './circuit.js';
import type { Draft } from './draft.js';
import { InputError, listSome, refuse, type Problem } from './problem.js';

const MOST_REPORTED = 20;

/** Refuses undriven nets that a test would see. One that feeds only dead logic is tied to 0, with a warning. */
export function checkDrivers(draft: Draft): void {
  if (draft.outputs.length === 0 && draft.flipFlops.length === 0) {
    refuse(draft.at, `${draft.name} has no outputs and no flip-flops, so a test could see nothing. Declare an output.`);
  }
  const undriven = undrivenNets(draft);
  if (undriven.length === 0) {
    return;
  }
  const seen = observedNets(draft);
  const harmful = undriven.filter((net) => seen[net]);
  if (harmful.length > 0) {
    throw new InputError(harmful.slice(0, MOST_REPORTED).map((net) => undrivenError(draft, net)));
  }
  for (const net of undriven) {
    draft.drivers[net] = Driver.Zero;
    draft.internal[net] = true;
  }
  // Netlists are full of unused bits, which only other names lead on from. Those need no word.
  const read = new Uint8Array(draft.names.length);
  for (let net = 0; net < read.length; net++) {
    if (!draft.aliases.has(net)) {
      draft.fanins.of(net).forEach((fanin) => (read[fanin] = 1));
    }
  }
  const readAliases = [...draft.aliases].filter((net) => read[net]);
  const readThrough = reachedFrom(draft, readAliases, (net) => draft.aliases.has(net));
  const dead = undriven.filter((net) => read[net] || readThrough[net]);
  if (dead.length > 0) {
    warnOfDeadInputs(draft, dead);
  }
}

export function undrivenNets({ drivers }: Draft): number[] {
  const nets: number[] = [];
  for (let net = drivers.indexOf(undefined); net >= 0; net = drivers.indexOf(undefined, net + 1)) {
    nets.push(net);
  }
  return nets;
}

function warnOfDeadInputs(draft: Draft, undriven: number[]): void {
  const names = listSome(undriven.map((net) => draft.names[net]));
  draft.problems.push({
    severity: 'warning',
    message: `Nothing drives ${names}. No output or flip-flop depends on that, so it is tied to 0.`,
    at: draft.places.at(undriven[0]),
  });
}

function undrivenError(draft: Draft, net: number): Problem {
  const message = `Net ${draft.names[net]} is undriven. Drive it with a gate or a constant, or declare it as an input.`;
  return { severity: 'error', message, at: draft.places.at(net) };
}

function observedNets(draft: Draft): Uint8Array {
  const observed = [
    ...draft.outputs.map((output) => output.net),
    ...draft.flipFlops.map((flipFlop) => flipFlop.next),
    ...draft.overrides.map((override) => override.normal),
  ];
  return reachedFrom(draft, observed, () => true);
}

/** 1 for the `pending` nets, and for those behind them through drivers that `pass`. */
function reachedFrom(draft: Draft, pending: number[], pass: (net: number) => boolean): Uint8Array {
  const seen = new Uint8Array(draft.names.length);
  for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
    if (!seen[net] && pass(net)) {
      draft.fanins.of(net).forEach((fanin) => pending.push(fanin));
    }
    seen[net] = 1;
  }
  return seen;
}
