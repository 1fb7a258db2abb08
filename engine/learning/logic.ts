import type { Expression } from '../hardware/expression.js';
import { and, mux, not, ONE, or, ZERO } from '../hardware/expression.js';
import type { Diagrams } from './diagrams.js';

/**
 * A multiplexer for each node of the diagrams, or less where a branch is constant. `variables` are the input bits and then
 * the state bits, and `wire` names the value of the node with a number.
 */
export function diagramLogic(
  { nodes, next, outputs }: Diagrams,
  variables: Expression[],
  wire: (node: number, value: Expression) => Expression,
): Record<'next' | 'outputs', Expression[]> {
  const values = [ZERO, ONE];
  nodes.forEach(({ variable, ifZero, ifOne }, index) => {
    values.push(wire(index, choice(variables[variable], values[ifOne], values[ifZero])));
  });
  return { next: next.map((node) => values[node]), outputs: outputs.map((node) => values[node]) };
}

function choice(select: Expression, ifOne: Expression, ifZero: Expression): Expression {
  if (ifZero === ZERO) {
    return ifOne === ONE ? select : and(select, ifOne);
  }
  if (ifZero === ONE) {
    return ifOne === ZERO ? not(select) : or(not(select), ifOne);
  }
  if (ifOne === ZERO || ifOne === ONE) {
    return ifOne === ZERO ? and(not(select), ifZero) : or(select, ifZero);
  }
  return mux(select, ifOne, ifZero);
}
