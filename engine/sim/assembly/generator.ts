// The gates of a pattern generator, on rows of their own.
import { inversion } from './network';
import { rowAt } from './row';

/** Row `target` becomes `ifOne` where `select` is true, and `ifZero` elsewhere. That can be an AND or an XOR too. */
class Choice {
  target: u32;
  select: u32;
  ifOne: u32;
  ifZero: u32;
}

/** Works out, in order, the `count` choices listed at `choices`. Their literals name the rows at `rows`. */
export function choose(rows: usize, choices: usize, count: u32): void {
  for (let index: u32 = 0; index < count; index++) {
    const choice = changetype<Choice>(choices + index * offsetof<Choice>());
    const select = rowAt(rows, choice.select >> 1);
    const one = rowAt(rows, choice.ifOne >> 1);
    const zero = rowAt(rows, choice.ifZero >> 1);
    const invertSelect = inversion(choice.select);
    const invertOne = inversion(choice.ifOne);
    const invertZero = inversion(choice.ifZero);
    rowAt(rows, choice.target).set(
      v128.bitselect(v128.xor(one.a, invertOne), v128.xor(zero.a, invertZero), v128.xor(select.a, invertSelect)),
      v128.bitselect(v128.xor(one.b, invertOne), v128.xor(zero.b, invertZero), v128.xor(select.b, invertSelect)),
      v128.bitselect(v128.xor(one.c, invertOne), v128.xor(zero.c, invertZero), v128.xor(select.c, invertSelect)),
      v128.bitselect(v128.xor(one.d, invertOne), v128.xor(zero.d, invertZero), v128.xor(select.d, invertSelect)),
    );
  }
}
