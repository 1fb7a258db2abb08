import type { Bit, Circuit } from '../../../circuit/circuit.js';
import { Driver, inverts, netCount } from '../../../circuit/circuit.js';
import { range } from '../../../math/bits.js';

/** The chances of steady 0, steady 1, rise and fall over a launch, taking the inputs of a gate to be independent. */
export type Chances = readonly [number, number, number, number];

const STEADY: Chances[] = [
  [1, 0, 0, 0],
  [0, 1, 0, 0],
];
const LOADED: Chances = [0.5, 0.5, 0, 0];

/** The signal-transition probabilities of every net under launch-on-capture. */
export function launchChances(circuit: Circuit): Chances[] {
  const all = range(netCount(circuit));
  const chances = all.map((net) => STEADY[circuit.held.get(net) ?? -1] ?? LOADED);
  propagate(circuit, chances, all, new Map());
  // A flip-flop goes from a random bit to what it captures.
  const captured = circuit.flipFlops.map(({ next }) => chances[next][1]);
  circuit.flipFlops.forEach(({ q }, index) => {
    const one = captured[index];
    chances[q] = [(1 - one) / 2, one / 2, one / 2, (1 - one) / 2];
  });
  propagate(circuit, chances, all, new Map());
  return chances;
}

/** Works out the gates among `nets`, which are in rising order. `controls` holds what each control point forces. */
export function propagate(
  circuit: Circuit,
  chances: Chances[],
  nets: Iterable<number>,
  controls: Map<number, Bit>,
): void {
  const { drivers, faninStart, fanins } = circuit;
  for (const net of nets) {
    const driver: Driver = drivers[net];
    if (driver < Driver.Zero) {
      continue;
    }
    let own =
      faninStart[net] < faninStart[net + 1] ? chances[fanins[faninStart[net]]] : STEADY[Number(driver === Driver.One)];
    for (let pin = faninStart[net] + 1; pin < faninStart[net + 1]; pin++) {
      own = combine(driver, own, chances[fanins[pin]]);
    }
    own = inverts(driver) ? not(own) : own;
    const forced = controls.get(net);
    chances[net] = forced === undefined ? own : controlled(own, forced);
  }
}

export function activityOf([, , rise, fall]: Chances): number {
  return rise + fall;
}

/** A control point is on in half of the patterns. */
export function controlled([zero, one, rise, fall]: Chances, forced: Bit): Chances {
  return [(zero + 1 - forced) / 2, (one + forced) / 2, rise / 2, fall / 2];
}

/** Two inputs of a gate, before any inversion of its output. */
export function combine(driver: Driver, a: Chances, b: Chances): Chances {
  if (driver === Driver.Or || driver === Driver.Nor) {
    return not(and(not(a), not(b)));
  }
  if (driver === Driver.Xor || driver === Driver.Xnor) {
    // The four states are numbered so that the XOR of two is the XOR of their numbers.
    const chanceOf = (state: number): number =>
      a[0] * b[state] + a[1] * b[state ^ 1] + a[2] * b[state ^ 2] + a[3] * b[state ^ 3];
    return [chanceOf(0), chanceOf(1), chanceOf(2), chanceOf(3)];
  }
  return and(a, b);
}

function and(a: Chances, b: Chances): Chances {
  const one = a[1] * b[1];
  const rise = a[2] * b[2] + a[2] * b[1] + a[1] * b[2];
  const fall = a[3] * b[3] + a[3] * b[1] + a[1] * b[3];
  return [1 - one - rise - fall, one, rise, fall];
}

function not(chances: Chances): Chances {
  return [chances[1], chances[0], chances[3], chances[2]];
}
