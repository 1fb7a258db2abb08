import { refuse } from '../circuit/problem.js';
import type { Call, Mode, Slot } from './declaration.js';
import type { Method } from './method.js';
import { stuckAt } from './stuck-at.js';

/** Every method that a spec can call. */
export const METHODS: Method[] = [stuckAt];

export function findMethod(name: string): Method | undefined {
  return METHODS.find((method) => method.name === name);
}

type MethodIn<S extends Slot> = Extract<Method, { slot: S }>;

/** The method of a checked call. Refuses one that does not fit how the scheme applies its patterns. */
export function methodOf<S extends Slot>(call: Call, slot: S, mode: Mode): MethodIn<S> {
  const method = METHODS.find((each): each is MethodIn<S> => each.name === call.method && each.slot === slot);
  if (!method) {
    throw new Error(`No ${slot} method is named ${call.method}.`);
  }
  if (!method.modes.includes(mode)) {
    const wayOut = method.modes.includes('test-per-scan')
      ? "Add 'scan' to the scheme"
      : "Take 'scan' out of the scheme";
    const cause = `${method.name} is for ${method.modes.join(' and ')}, but this scheme is ${mode}.`;
    refuse(call.at, `${cause} ${wayOut}, or choose another method.`);
  }
  return method;
}
