import { combine, firstGate, goodRows, inversion, nodeAt, nodeCount } from './network';
import { rowAt, wordAt } from './row';

/** Computes every gate's good row from the rows of the inputs. */
export function simulate(): void {
  const end = nodeCount;
  const rows = goodRows;
  for (let index = firstGate; index < end; index++) {
    const node = nodeAt(index);
    combine(node, rowAt(rows, node.left >> 1), rowAt(rows, node.right >> 1), rowAt(rows, index));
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
