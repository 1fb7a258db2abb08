import { addCell } from '../../circuit/add-cell.js';
import { LATCHES } from '../../circuit/built-in-cells.js';
import { Driver, type Bit, type Signal } from '../../circuit/circuit.js';
import { evaluate, truthOf } from './expressions.js';
import type { Scope } from './scope.js';
import { CLOCKLESS } from './standard-modules.js';
import { needsSynthesis, type Process } from './syntax.js';
import { combine, mux, not, ONE, Wiring, ZERO, type Value } from './values.js';

/** Adds the flip-flops, latches or logic of an `always` block. */
export function addProcess(scope: Scope, process: Process): void {
  const { builder } = scope;
  const targets = scope.targets(process.target);
  const branches = process.branches.map(({ condition, value }) => ({
    when: condition ? truthOf(scope, condition) : ONE,
    bits: evaluate(scope, value, targets.length),
  }));
  const edges = process.edges.map(({ signal, rising }): Signal => {
    const [bit] = evaluate(scope, signal, 1);
    return { net: new Wiring(builder, `${scope.path}clock`).netOf(bit), active: rising ? 1 : 0 };
  });
  targets.forEach((target, bit) => {
    const wiring = new Wiring(builder, builder.names[target]);
    const choices = branches.map(({ when, bits }) => ({ when, value: bits[bit] }));
    if (edges.length > 0) {
      addFlipFlop(scope, wiring, target, edges, choices);
    } else if (process.attributes === CLOCKLESS) {
      builder.addRegister({ kind: 'flipFlop', state: target, data: wiring.netOf(choose(choices, target)), resets: [] });
    } else if (choices.some(({ when }) => when === ONE)) {
      wiring.drive(target, choose(choices, ZERO));
    } else {
      addLatch(scope, wiring, target, choices);
    }
  });
}

interface Choice {
  when: Value;
  value: Value;
}

function choose(choices: Choice[], otherwise: Value): Value {
  return choices.reduceRight((rest, { when, value }) => mux(when, rest, value), otherwise);
}

/** The first branches test the asynchronous resets, and the edge that none of them tests is the clock. */
export function addFlipFlop(
  { builder }: Scope,
  wiring: Wiring,
  state: number,
  edges: Signal[],
  choices: Choice[],
): void {
  const unused = new Set(edges);
  const resets = choices.slice(0, edges.length - 1).map(({ when, value }) => {
    const edge = [...unused].find(({ net, active }) => (active ? when : not(when)) === net);
    if (!edge || (value !== ZERO && value !== ONE)) {
      needsSynthesis(builder.at, 'This always block');
    }
    unused.delete(edge);
    return { ...edge, value: value === ONE ? 1 : 0 } as const;
  });
  if (unused.size > 1) {
    needsSynthesis(builder.at, 'This always block');
  }
  const data = wiring.netOf(choose(choices.slice(resets.length), state));
  builder.addRegister({ kind: 'flipFlop', state, data, clock: { ...[...unused][0] }, resets });
}

export function addLatch({ builder }: Scope, wiring: Wiring, state: number, choices: Choice[]): void {
  const enable = combine(
    Driver.Or,
    choices.map(({ when }) => when),
  );
  const active: Bit = typeof not(enable) === 'number' ? 0 : 1;
  const data = choose(choices.slice(0, -1), choices[choices.length - 1].value);
  const nets = [wiring.netOf(data), wiring.netOf(active ? enable : not(enable)), state];
  addCell(builder, `${builder.names[state]}$latch`, LATCHES[active], nets);
}
