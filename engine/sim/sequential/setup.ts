import type { Bit, Circuit } from '../../circuit/circuit.js';
import { flip } from '../../circuit/circuit.js';
import { declaredInputs } from '../../circuit/rules/declarations.js';
import type { Declarations } from '../../circuit/rules/declarations.js';
import { GoodMachine } from './good-machine.js';
import type { SequentialSetup, Start } from './sequence.js';
import { isKnown, UNKNOWN } from './sequence.js';

/** With `start reset` the CUT's own resets are used, and a clear for the flip-flops that one clock of them leaves unset. */
export function sequentialSetup(circuit: Circuit, start: Start, declared?: Declarations): SequentialSetup {
  const active = activeResets(circuit, declared);
  const resetVector = Uint8Array.from(circuit.inputs, (net) => active.get(net) ?? circuit.held.get(net) ?? UNKNOWN);
  const setup: SequentialSetup = { start, resetVector, cleared: [] };
  if (start === 'unknown') {
    return setup;
  }
  const { state } = new GoodMachine(circuit, setup).begin();
  return { ...setup, cleared: [...state.keys()].filter((flipFlop) => !isKnown(state[flipFlop])) };
}

/**
 * The circuit as a source of patterns sees it. With `start reset` all its resets are held inactive, since a reset on
 * every other clock would keep it from getting anywhere.
 */
export function withResetsHeld(circuit: Circuit, { start, resetVector }: SequentialSetup): Circuit {
  const held = new Map(circuit.held);
  circuit.inputs.forEach((net, input) => {
    const level = resetVector[input];
    if (start === 'reset' && isKnown(level) && !held.has(net)) {
      held.set(net, flip(level));
    }
  });
  return { ...circuit, held };
}

/** The inputs, as indexes, that reset flip-flops without a clock. */
export function asynchronousResets({ inputs, held }: Circuit, { resetVector }: SequentialSetup): number[] {
  return [...inputs.keys()].filter((input) => held.get(inputs[input]) === 1 - resetVector[input]);
}

/** An input that is held and not constrained is an asynchronous reset. */
function activeResets(circuit: Circuit, declared?: Declarations): Map<number, Bit> {
  const active = new Map([...circuit.held].map(([net, level]) => [net, flip(level)]));
  for (const reset of declared?.resets ?? []) {
    declaredInputs(circuit, reset).forEach((net) => active.set(net, reset.active === 'high' ? 1 : 0));
  }
  for (const constraint of declared?.constraints ?? []) {
    declaredInputs(circuit, constraint).forEach((net) => active.delete(net));
  }
  return active;
}
