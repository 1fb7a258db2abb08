import { evaluate, firstGate, goodRow, inversion, nodeAt, nodeCount } from './network';
import { rowAt, wordAt } from './row';

/** Computes every gate's good row from the rows of the inputs. */
export function simulate(): void {
  const end = nodeCount;
  for (let index = firstGate; index < end; index++) {
    evaluate(nodeAt(index), goodRow(index));
  }
}

/** Fills `count` rows at `target` from the rows at `source`, picking and inverting them as the `literals` say. */
export function gather(source: usize, literals: usize, count: u32, target: usize): void {
  for (let index: u32 = 0; index < count; index++) {
    const literal = wordAt(literals, index);
    const from = rowAt(source, literal >> 1);
    const invert = inversion(literal);
    const to = rowAt(target, index);
    to.set(v128.xor(from.a, invert), v128.xor(from.b, invert), v128.xor(from.c, invert), v128.xor(from.d, invert));
  }
}
